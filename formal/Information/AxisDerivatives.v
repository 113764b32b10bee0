(* θ_t enters the loss twice: through [axis_loss], and through the factor 2θ³/(πn) R⁻¹ of the
   Kronecker product. Here both are differentiated twice. *)
From Coquelicot Require Import Coquelicot.
From Loh Require Import Model Matrices Cramer Derivatives LemmaA6.
From Loh Require Import Correlation Likelihood Jacobi AxisTraces.
From Coq Require Import ssreflect ssrfun ssrbool.
From mathcomp Require Import eqtype ssrnat seq fintype bigop ssralg matrix zify Rstruct.
Import GRing.Theory.
Local Open Scope R_scope.
Local Notation slope := derivable_pt_lim.

(* The form in which [auto_derive] uses a known derivative. *)
Lemma known_slope {F : R -> R} {y a} : slope F y a -> ex_derive F y /\ Derive (fun z => F z) y = a.
Proof. by move/is_derive_Reals=> ?; split; [exists a | apply: is_derive_unique]. Qed.

(* What the factor A of the quadratic form contributes to its mean. *)
Definition factor_mean n (A : entries) θ :=
  PI / (2 * θ ^ 3) * trace (Z.of_nat n) (times (Z.of_nat n) A (Rmat θ (Z.of_nat n))).

Section Axis.
Variable n : nat.
Hypothesis n_pos : 0 < INR n.
Local Notation N := (Z.of_nat n).
Local Notation inverse y := (inverse_entry N (Rmat y N)).

Let regular y : 0 < y -> det N (Rmat y N) <> 0.
Proof. by move=> ?; rewrite det_nat; apply/Rgt_not_eq/minors_positive. Qed.

Let of_R' : is_derivative N (Rmat_derivative 1 N) (Rmat_derivative 2 N).
Proof. by move=> ? ? ? *; apply: Rmat_derivative_next. Qed.

Definition slope_trace y := trace N (relative_slope N y).
Definition curvature_trace y := trace N (times N (inverse y) (Rmat_derivative 2 N y)).
Definition square_trace y := trace N (times N (relative_slope N y) (relative_slope N y)).

Lemma slope_trace_slope y : 0 < y -> slope slope_trace y (curvature_trace y - square_trace y).
Proof.
  move=> y_pos; have of_inverse := inverse_rule N (fun x => Rmat x N) _ (Rmat_slope N) regular.
  have rule := product_rule _ _ _ _ _ of_inverse of_R'.
  have diagonal k range := rule _ k k y_pos range range.
  apply: slope_ext (total_derivative _ _ _ 1 N diagonal) _ _ => //.
  rewrite -/(trace N _) trace_combination /inverse_slope -/(curvature_trace y).
  rewrite (trace_same _ _ _ (scaled_times _ _ _ _)) trace_scaled /square_trace /relative_slope.
  by rewrite !block_trace !block_times !mulmxA; set z := (\tr _)%R; lra.
Qed.

Definition axis_slope y := -3 / y + slope_trace y / INR n.
Definition axis_curvature y := 3 / y ^ 2 + (curvature_trace y - square_trace y) / INR n.

Lemma axis_loss_slope y : 0 < y -> slope (axis_loss n) y (axis_slope y).
Proof.
  move=> y_pos; pose l y := ln (\det (correlation n y))%R.
  have /known_slope [? l'] : slope l y (slope_trace y).
  { rewrite /slope_trace block_trace block_times block_inverse.
    apply: log_det_slope => [|i j]; first exact: minors_positive.
    by rewrite mxE; apply: derivable_pt_lim_ext (Rmat_slope _ _ _ _) => z; rewrite mxE. }
  change (axis_loss n) with (fun y => ln (PI / 2) - 3 * ln y + l y / INR n); clearbody l.
  apply/is_derive_Reals; auto_derive; first tauto.
  by rewrite l' /axis_slope; field; lra.
Qed.

Lemma axis_slope_slope y : 0 < y -> slope axis_slope y (axis_curvature y).
Proof.
  move=> y_pos; have /known_slope := slope_trace_slope y y_pos; rewrite /axis_slope.
  move: slope_trace => τ [? τ'].
  apply/is_derive_Reals; auto_derive; first by repeat split=> //; lra.
  by rewrite τ' /axis_curvature; field; lra.
Qed.

(* P l is the l-th derivative of the factor. The last line is where (24) and (26) meet. *)
Lemma factor_derivatives : exists P : nat -> R -> entries,
  (forall y, P 0%nat y = scaled (2 / (PI * INR n) * y ^ 3) (inverse y)) /\
  (forall l, (l < 2)%nat -> is_derivative N (P l) (P l.+1)) /\
  forall y, 0 < y -> factor_mean n (P 0%nat y) y = 1 /\
    factor_mean n (P 1%nat y) y = first_trace N y / INR n /\
    axis_curvature y + factor_mean n (P 2%nat y) y = second_trace N y / INR n.
Proof.
  have [D [D' [of_inverse [of_D traces]]]] :=
    inverse_derivative_traces N (fun x => Rmat x N) _ (Rmat_slope N) regular _ of_R'.
  have pi_pos := PI_RGT_0; pose c := 2 / (PI * INR n).
  exists (fun l y => match l with
    | 0 => scaled (c * y ^ 3) (inverse y)
    | 1 => combination (3 * c * y ^ 2) (inverse y) (c * y ^ 3) (D y)
    | _ => combination (6 * c * y) (inverse y) 1
             (combination (6 * c * y ^ 2) (D y) (c * y ^ 3) (D' y))
    end); split=> //; split.
  - move=> l order y i j y_pos row column.
    pose q y := inverse y i j; pose r y := D y i j.
    have [? q'] := @known_slope q _ _ (of_inverse y i j y_pos row column).
    have [? r'] := @known_slope r _ _ (of_D y i j y_pos row column).
    case: l order => [|[|//]] _; rewrite /scaled /combination -/(q y) -/(r y).
    + change (slope (fun x => c * x ^ 3 * q x) y (3 * c * y ^ 2 * q y + c * y ^ 3 * D y i j)).
      by clearbody q; apply/is_derive_Reals; auto_derive; [tauto | rewrite q'; ring].
    + apply: (derivable_pt_lim_ext (fun x => 3 * c * x ^ 2 * q x + c * x ^ 3 * r x)) => //.
      rewrite -/(r y) in q'; clearbody q r.
      by apply/is_derive_Reals; auto_derive; [tauto | rewrite q' r'; ring].
  - move=> y y_pos; have [first second] := traces y y_pos.
    have zeroth : trace N (times N (inverse y) (Rmat y N)) = INR n.
    { rewrite (trace_same _ _ _ (inverse_times _ _ (regular _ y_pos))) trace_identity; last lia.
      by rewrite INR_IZR_INZ. }
    rewrite /factor_mean (trace_same _ _ _ (scaled_times _ _ _ _)) trace_scaled.
    do 3 rewrite (trace_same _ _ _ (combination_times _ _ _ _ _ _)) trace_combination.
    rewrite zeroth first second /axis_curvature /first_trace /second_trace -INR_IZR_INZ.
    by rewrite /curvature_trace /square_trace /relative_slope /c; repeat split; field; lra.
Qed.
End Axis.
