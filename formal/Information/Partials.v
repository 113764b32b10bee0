(* The Fisher information, as minus the mean of a second partial derivative of log L_n, and its
   exact value for every n in terms of two traces for each axis. *)
From Coquelicot Require Import Coquelicot.
From Loh Require Import Model Matrices Derivatives Expectation Quadratic Kronecker OverAxes.
From Loh Require Import Correlation Likelihood Observations Jacobi AxisTraces AxisDerivatives.
From Coq Require Import ssreflect ssrfun ssrbool.
From mathcomp Require Import eqtype ssrnat seq fintype bigop ssralg matrix zify Rstruct.
Import GRing.Theory.
Local Open Scope R_scope.
Local Notation slope := derivable_pt_lim.

(* The parameter φ, or the parameter θ_t. *)
Inductive parameter (d : nat) := Phi | Theta (t : 'I_d).
Arguments Phi {d}.
Arguments Theta {d}.

(* The vector θ with y in place of its entry t. *)
Definition put {d T} (θ : 'I_d -> T) (t : 'I_d) (y : T) : 'I_d -> T :=
  fun s => if s == t then y else θ s.

(* At all positive φ and θ, F' is the partial derivative of F in the parameter k. *)
Definition is_partial {d} (k : parameter d) (F F' : R -> ('I_d -> R) -> R) : Prop :=
  forall φ θ, 0 < φ -> all_positive θ ->
  match k with
  | Phi => derivable_pt_lim (fun y => F y θ) φ (F' φ θ)
  | Theta t => derivable_pt_lim (fun y => F φ (put θ t y)) (θ t) (F' φ θ)
  end.

(* I = - E [∂² log L_n / ∂k ∂l] at the true parameters. The derivatives exist for all data x. *)
Definition is_information {d φ θ} (X : @observations d φ θ) n (k l : parameter d) (I : R) : Prop :=
  exists first second,
  (forall x, is_partial l (fun φ θ => log_likelihood n φ θ x) (first x)) /\
  (forall x, is_partial k (first x) (second x)) /\
  law X n (fun ω => - second (data X n ω) φ θ) I.

Lemma big_put {d T} {unit : R} (op : Monoid.com_law unit) (F : 'I_d -> T -> R) θ t y :
  \big[op/unit]_s F s (put θ t y s) = op (F t y) (\big[op/unit]_(s | s != t) F s (θ s)).
Proof.
  by rewrite (bigD1 t) // /put eqxx; congr (op _ _); apply: eq_bigr => s /negbTE ->.
Qed.

Section Rules.
Context {d : nat} {k : parameter d}.

Lemma partial_ext {F G F'} : is_partial k F F' ->
  (forall φ θ, 0 < φ -> all_positive θ -> F φ θ = G φ θ) -> is_partial k G F'.
Proof.
  move=> of_F same φ θ φ_pos θ_pos; move: (of_F φ θ φ_pos θ_pos).
  case: k => [|t]; apply: derivative_on_positives => // y y_pos; apply: same => // s.
  by rewrite /put; case: ifP.
Qed.

Lemma partial_of_sum c {F F' G G'} : is_partial k F F' -> is_partial k G G' ->
  is_partial k (fun φ θ => c * (F φ θ + G φ θ)) (fun φ θ => c * (F' φ θ + G' φ θ)).
Proof.
  move=> of_F of_G φ θ φ_pos θ_pos; move: (of_F φ θ φ_pos θ_pos) (of_G φ θ φ_pos θ_pos).
  by case: k => [|t] F_slope G_slope;
    exact: derivable_pt_lim_scal _ c _ _ (derivable_pt_lim_plus _ _ _ _ _ F_slope G_slope).
Qed.
End Rules.

Section Exact.
Context {d : nat} {φ : R} {θ : 'I_d -> R} (X : observations φ θ) (n : nat).
Hypotheses (n_pos : 0 < INR n) (φ_pos : 0 < φ) (θ_pos : all_positive θ).
Local Notation N := (Z.of_nat n).

(* The loss is a fixed part plus a quadratic form. First, the fixed part. *)
Definition fixed_part φ (θ : 'I_d -> R) := ln (2 * PI) + INR d * ln φ + ∑ t, axis_loss n (θ t).

Lemma fixed_by_φ : is_partial Phi fixed_part (fun φ _ => INR d / φ).
Proof.
  move=> φ' θ' ? _; rewrite /fixed_part; move: (∑ t, _) => L.
  by apply/is_derive_Reals; auto_derive; lra.
Qed.

Lemma fixed_by_θ t : is_partial (Theta t) fixed_part (fun _ θ => axis_slope n (θ t)).
Proof.
  move=> φ' θ' _ /(_ t)/(axis_loss_slope n n_pos) of_axis.
  pose L := \big[Rplus/0]_(s | s != t) axis_loss n (θ' s).
  apply: (derivable_pt_lim_ext (fun y => ln (2 * PI) + INR d * ln φ' + (axis_loss n y + L))).
  { by move=> y; rewrite /fixed_part (big_put _ (fun=> axis_loss n)). }
  clearbody L; move: (axis_loss n) of_axis => F /known_slope [? F'].
  by apply/is_derive_Reals; auto_derive; [tauto | rewrite F'; ring].
Qed.

(* The j-th derivative of φ^(-d). *)
Definition scale_factor j φ := match j with
  | 0 => / φ ^ d
  | 1 => - INR d / φ / φ ^ d
  | _ => INR d * (INR d + 1) / φ ^ 2 / φ ^ d
  end.

Lemma scale_factor_slope j y : (j < 2)%nat -> 0 < y ->
  slope (scale_factor j) y (scale_factor j.+1 y).
Proof.
  move=> order y_pos; have ? := pow_lt _ d y_pos.
  have lower : INR d * y ^ d.-1 = INR d * y ^ d / y.
  { by case: (d) => [|e]; rewrite ?S_INR /=; field; lra. }
  case: j order => [|[|//]] _; rewrite /scale_factor; apply/is_derive_Reals.
  all: by auto_derive; [repeat split; lra | rewrite lower; field; lra].
Qed.

Section Form.
Variable P : nat -> R -> entries.
Hypothesis P_is : forall y, P 0 y = scaled (2 / (PI * INR n) * y ^ 3) (inverse_entry N (Rmat y N)).
Hypothesis of_P : forall l, (l < 2)%nat -> is_derivative N (P l) (P l.+1).

(* The quadratic form of the loss, differentiated j times in φ and o t times in each θ t. *)
Definition form j (o : 'I_d -> nat) (x : grid_values d n) φ (θ : 'I_d -> R) :=
  scale_factor j φ * quad (kron (fun t => block n (P (o t) (θ t)))) x.

Lemma form_by_φ j o x : (j < 2)%nat -> is_partial Phi (form j o x) (form j.+1 o x).
Proof. by move=> ? φ' θ' ? _; apply/derivable_pt_lim_scal_right/scale_factor_slope. Qed.

Lemma form_by_θ t j o x : (o t < 2)%nat ->
  is_partial (Theta t) (form j o x) (form j (put o t (o t).+1) x).
Proof.
  move=> order φ' θ' _ θ'_pos; apply: derivable_pt_lim_scal.
  apply: slope_sum => a; apply: slope_sum => b; apply: derivable_pt_lim_scal_right.
  pose F s l y := block n (P l y) (position a s) (position b s).
  rewrite mxE (big_put _ (fun s l => F s l (θ' s))).
  pose rest := \big[Rmult/1]_(s | s != t) F s (o s) (θ' s).
  apply: (derivable_pt_lim_ext (fun y => F t (o t) y * rest)).
  { by move=> y; rewrite mxE (big_put _ (fun s => F s (o s))). }
  apply: derivable_pt_lim_scal_right; rewrite /F mxE.
  move: (position a t) (position b t) => [row ?] [column ?].
  by apply: derivable_pt_lim_ext => [y|]; [rewrite mxE | apply: of_P => //=; lia].
Qed.

Lemma form_mean j o : law X n (fun ω => form j o (data X n ω) φ θ)
  (scale_factor j φ * (φ ^ d * ∏ t, factor_mean n (P (o t) (θ t)) (θ t))).
Proof.
  apply/mean_scal/(mean_ext (quad_mean (data_moments X n) (Sigma_sym _ _ _) _)) => //.
  rewrite /Sigma -scalemxAr mxtraceZ kron_mul kron_trace variance_by_axes // -product_scale.
  rewrite -RmultE -big_split; apply: eq_bigr => t _.
  by rewrite /factor_mean block_trace block_times /correlation; move: (\tr _)%R => x /=; lra.
Qed.

Lemma log_likelihood_parts x φ' θ' : 0 < φ' -> all_positive θ' ->
  - INR n ^ d / 2 * (fixed_part φ' θ' + form 0 (fun=> 0%nat) x φ' θ') = log_likelihood n φ' θ' x.
Proof.
  move=> ? θ'_pos; have ? := pow_lt _ d n_pos.
  suff -> : fixed_part φ' θ' + form 0 (fun=> 0%nat) x φ' θ' = loss n φ' θ' x.
  { by rewrite /loss; field; lra. }
  rewrite loss_by_axes // statistic_by_axes // /inverse_form grid_inverse //; congr (_ + _ * _).
  rewrite RmultE -quadZ -kron_scale; congr quad; apply: kron_ext => t.
  by rewrite P_is -block_inverse; apply/matrixP => a b; rewrite !mxE.
Qed.

(* An entry of the information, from the derivatives of the two parts. *)
Lemma information_by_parts {k l A A' Q j o} I :
  is_partial l fixed_part A -> is_partial k A A' ->
  (forall x, is_partial l (form 0 (fun=> 0%nat) x) (Q x)) ->
  (forall x, is_partial k (Q x) (form j o x)) ->
  INR n ^ d / 2
    * (A' φ θ + scale_factor j φ * (φ ^ d * ∏ t, factor_mean n (P (o t) (θ t)) (θ t))) = I ->
  is_information X n k l I.
Proof.
  move=> of_fixed of_A of_form of_Q <-; do 2 eexists; split; [|split] => [x|x|].
  - exact: partial_ext (partial_of_sum _ of_fixed (of_form x)) (log_likelihood_parts x).
  - exact: partial_of_sum _ of_A (of_Q x).
  - apply: (mean_ext (mean_scal _ (mean_plus (mean_const _ _) (form_mean j o)))) => // ω.
    by lra.
Qed.
End Form.

Lemma exact_information :
  is_information X n Phi Phi (INR n ^ d / 2 * (INR d / φ) ^ 2) /\
  forall t,
  is_information X n (Theta t) (Theta t) (INR n ^ d / 2 * (second_trace N (θ t) / INR n)) /\
  is_information X n Phi (Theta t)
    (INR n ^ d / 2 * (- INR d / φ * (first_trace N (θ t) / INR n))) /\
  forall s, s <> t -> is_information X n (Theta s) (Theta t)
    (INR n ^ d / 2 * (first_trace N (θ s) / INR n * (first_trace N (θ t) / INR n))).
Proof.
  have [P [P_is [of_P means]]] := factor_derivatives n n_pos; have ? := pow_lt _ d φ_pos.
  have by_parts := information_by_parts P P_is; have by_θ := form_by_θ P of_P.
  have zeroth t := proj1 (means _ (θ_pos t)); have first t := proj1 (proj2 (means _ (θ_pos t))).
  have second t := proj2 (proj2 (means _ (θ_pos t))).
  have once (t s : 'I_d) : (put (fun=> 0) t 1 s < 2)%nat by rewrite /put; case: ifP.
  pose F t l := factor_mean n (P l (θ t)) (θ t); split=> [|t]; last split; last split.
  - apply: (by_parts _ _ _ (fun φ _ => - INR d / φ ^ 2) _ _ _ _ fixed_by_φ _
      (fun x => form_by_φ P 0 _ x isT) (fun x => form_by_φ P 1 _ x isT)).
    + by move=> y _ ? _; apply/is_derive_Reals; auto_derive; [lra | field; lra].
    + by rewrite big1 //=; field; lra.
  - apply: (by_parts _ _ _ (fun _ θ => axis_curvature n (θ t)) _ _ _ _ (fixed_by_θ t) _
      (fun x => by_θ t 0%nat (fun=> 0%nat) x isT) (fun x => by_θ t _ _ x (once t t))).
    + move=> _ θ' _ /(_ t)/(axis_slope_slope n n_pos).
      by apply: derivable_pt_lim_ext => y; rewrite /put eqxx.
    + rewrite (big_put _ F) big1 => [|s /negbTE other]; last by rewrite /F /put other.
      by rewrite -second /F /put eqxx /=; field; lra.
  - apply: (by_parts _ _ _ (fun _ _ => 0) _ _ _ _ (fixed_by_θ t) _
      (fun x => by_θ t 0%nat (fun=> 0%nat) x isT) (fun x => form_by_φ P 0 _ x isT)).
    + by move=> y θ' _ _; apply: derivable_pt_lim_const.
    + by rewrite (big_put _ F) big1 /F // first /=; field; lra.
  - move=> s /eqP/negbTE other.
    apply: (by_parts _ _ _ (fun _ _ => 0) _ _ _ _ (fixed_by_θ t) _
      (fun x => by_θ t 0%nat (fun=> 0%nat) x isT) (fun x => by_θ s _ _ x (once t s))).
    + move=> _ θ' _ _; apply: derivable_pt_lim_ext (derivable_pt_lim_const _ _) => y.
      by rewrite /put eq_sym other.
    + rewrite (big_put _ F) (bigD1 t) 1?eq_sym ?other // big1 => [|r /andP [_ /negbTE rest]].
      * by rewrite /F /put other eqxx !first /=; field; lra.
      * by rewrite /F /put rest.
Qed.
End Exact.
