(* The sieve of Section 7 and the events of Theorem 10. The sieve is finite, it has a point of
   comparison, and the likelihood has a maximum on it. *)
From Coq Require Import FunctionalExtensionality Classical_Prop.
From Loh Require Import Model OverAxes Likelihood Divergence Limits ExpectedLoss.
From Coq Require Import ssreflect ssrfun ssrbool.
From mathcomp Require Import eqtype ssrnat seq choice fintype finfun zify.
Local Open Scope R_scope.

(* The known bounds: the paper's β_{0,0} and β_{1,0} for φ, and β_{0,t} and β_{1,t} for each θ_t. *)
Record box (d : nat) := { φ_low : R; φ_high : R; θ_low : 'I_d -> R; θ_high : 'I_d -> R }.
Arguments φ_low {d}.
Arguments φ_high {d}.
Arguments θ_low {d}.
Arguments θ_high {d}.

(* The bounds are positive, and (φ, θ) lies strictly between them. *)
Definition encloses {d} (B : box d) (φ : R) (θ : 'I_d -> R) : Prop :=
  0 < φ_low B /\ φ_low B < φ < φ_high B /\
  forall t, 0 < θ_low B t /\ θ_low B t < θ t < θ_high B t.

(* x is a multiple of n^(-ν) between the two bounds. Coq proves that these x are the ones that
   paper/ lists. *)
Definition on_sieve (ν : R) (n : nat) (low high x : R) : Prop :=
  low <= x <= high /\ exists i : Z, x = IZR i / Rpower (INR n) ν.

(* (φ', θ') is a point of the sieve Ω_n. *)
Definition in_sieve {d} (B : box d) ν n φ' (θ' : 'I_d -> R) : Prop :=
  on_sieve ν n (φ_low B) (φ_high B) φ' /\ forall t, on_sieve ν n (θ_low B t) (θ_high B t) (θ' t).

(* (φ', θ') misses (φ, θ) by ε or more in some coordinate. Such sieve points make up Ω_{n,ε}. *)
Definition misses {d} ε φ (θ : 'I_d -> R) φ' θ' : Prop :=
  sieve.is_far φ' φ ε \/ exists t, sieve.is_far (θ' t) (θ t) ε.

(* What the printed theorem asks of its point of comparison (φb, θb). *)
Definition comparison_point {d} (B : box d) ν n φ (θ : 'I_d -> R) φb θb : Prop :=
  in_sieve B ν n φb θb /\ sieve.is_near φb φ (Z.of_nat n) ν /\
  forall t, sieve.is_near (θb t) (θ t) (Z.of_nat n) ν.

(* What the repair adds: among the sieve's values of φ, φb minimises f (φ^d / φb^d). Coq
   proves that this is the choice that paper/ makes, up to ties. *)
Definition minimises_f {d} (B : box d) ν n φ φb : Prop :=
  forall φ', on_sieve ν n (φ_low B) (φ_high B) φ' ->
  divergence.f ((φ / φb) ^ d) <= divergence.f ((φ / φ') ^ d).

(* L_n(φ, θ) for the data x. *)
Definition likelihood {d} n φ (θ : 'I_d -> R) (x : grid_values d n) : R :=
  exp (log_likelihood n φ θ x).

(* The opposite of the event in Theorem 10's display: the supremum of L_n over Ω_{n,ε}, divided by
   L_n(φb, θb), exceeds ε. *)
Definition ratio_exceeds {d} (B : box d) ν n ε φ θ φb θb (x : grid_values d n) : Prop :=
  exists φ' θ', in_sieve B ν n φ' θ' /\ misses ε φ θ φ' θ' /\
  ε < likelihood n φ' θ' x / likelihood n φb θb x.

(* (φ', θ') maximises the likelihood of x over the sieve. There may be ties. *)
Definition is_sieve_estimate {d} (B : box d) ν n (x : grid_values d n) φ' θ' : Prop :=
  in_sieve B ν n φ' θ' /\
  forall φ θ, in_sieve B ν n φ θ -> likelihood n φ θ x <= likelihood n φ' θ' x.

Lemma likelihood_pos {d} n φ (θ : 'I_d -> R) x : 0 < likelihood n φ θ x.
Proof. exact: exp_pos. Qed.

Lemma is_near_spacing x y n ν :
  sieve.is_near x y (Z.of_nat n) ν <-> Rabs (y - x) < / Rpower (INR n) ν.
Proof. by rewrite /sieve.is_near -INR_IZR_INZ Rpower_Ropp. Qed.

Lemma spacing_pos ν n : 0 < / Rpower (INR n) ν.
Proof. exact/Rinv_0_lt_compat/exp_pos. Qed.

(* The largest multiple of 1/m that is at most x. *)
Definition round_down m x := IZR (up (x * m) - 1) / m.

Lemma round_down_close m x : 0 < m -> round_down m x <= x < round_down m x + / m.
Proof.
  move=> m_pos; have := archimed (x * m); have := Rinv_r m ltac:(lra).
  have : round_down m x * m = IZR (up (x * m)) - 1 by rewrite /round_down minus_IZR; field; lra.
  by nra.
Qed.

Lemma rounded_is_near {ν low high x} : 0 < ν -> low < x < high -> for_large_n (fun n =>
  let y := round_down (Rpower (INR n) ν) x in
  on_sieve ν n low high y /\ sieve.is_near y x (Z.of_nat n) ν).
Proof.
  move=> ν_pos range; have room : 0 < x - low by lra.
  apply: (large_mono (small_power ν_pos room)) => n ? /=.
  have ? := round_down_close (Rpower (INR n) ν) x (exp_pos _).
  split; last by rewrite is_near_spacing Rabs_pos_eq; lra.
  by split; [lra | eexists].
Qed.

Section Box.
Context {d : nat} {B : box d} {ν φ : R} {θ : 'I_d -> R}.
Hypotheses (ν_pos : 0 < ν) (truth : encloses B φ θ).

Lemma box_interval : exists β0 β1, 0 < β0 /\ inside β0 β1 φ θ /\
  forall n φ' θ', in_sieve B ν n φ' θ' -> inside β0 β1 φ' θ'.
Proof.
  have [low_pos [φ_in θ_in]] := truth; have high_pos : 0 < φ_high B by lra.
  have highs t : 0 < θ_high B t by have := θ_in t; lra.
  have [β0 [β1 [? [? [? each]]]]] :=
    common_interval low_pos high_pos (fun t => proj1 (θ_in t)) highs.
  exists β0, β1; split=> //; split=> [|n φ' θ' [[? _] on]]; split=> [|t]; try lra.
  - by move: (θ_in t) (each t); lra.
  - by move: (proj1 (on t)) (each t); lra.
Qed.

Lemma rounded_truth_compares : for_large_n (fun n => let m := Rpower (INR n) ν in
  comparison_point B ν n φ θ (round_down m φ) (fun t => round_down m (θ t))).
Proof.
  have [_ [φ_in θ_in]] := truth; have axes t := rounded_is_near ν_pos (proj2 (θ_in t)).
  apply: (large_mono (large_and (rounded_is_near ν_pos φ_in) (large_all axes))).
  by move=> n [[? ?] each]; split; split=> // t; case: (each t).
Qed.

(* Each coordinate takes fewer than K values, where K is the integer just above β1 n^ν. *)
Lemma sieve_listed : exists C, 0 <= C /\ for_large_n (fun n => exists points,
  INR (length points) <= C * Rpower (INR n) ν ^ d.+1 /\
  forall φ' θ', in_sieve B ν n φ' θ' -> List.In (φ', θ') points).
Proof.
  have [β0 [β1 [β0_pos [[? _] bounded]]]] := box_interval.
  exists ((β1 + 1) ^ d.+1); split; first by apply: pow_le; lra.
  apply: (large_mono (large_power 1 ν_pos)) => n; set m := Rpower _ _ => m_large.
  have [up_big up_small] := archimed (β1 * m); pose K := Z.to_nat (up (β1 * m)).
  have K_is : INR K = IZR (up (β1 * m)) by rewrite INR_IZR_INZ Z2Nat.id //; apply: le_IZR; nra.
  have index x : β0 <= x <= β1 -> (exists i, x = IZR i / m) -> exists k : 'I_K, x = INR k / m.
  { move=> range [i x_is]; have ? : x * m = IZR i by rewrite x_is; field; lra.
    have [? ?] : (0 < i < up (β1 * m))%Z by split; apply: lt_IZR; nra.
    have k : (Z.to_nat i < K)%nat by rewrite /K; lia.
    by exists (Ordinal k); rewrite /= INR_IZR_INZ Z2Nat.id //; lia. }
  pose T := prod_finType (ordinal_finType K) [finType of {ffun 'I_d -> 'I_K}].
  exists [seq (INR k.1 / m, fun t => INR (k.2 t) / m) | k : T]; split.
  - rewrite -[length _]/(size _) size_map -cardE card_prod card_ffun !card_ord -expnS INR_expn.
    by rewrite -Rpow_mult_distr; apply: pow_incr; split; [apply: pos_INR | nra].
  - move=> φ' θ' /[dup] /bounded [φ_in θ_in] [[_ φ_on] θ_on]; have [k ->] := index _ φ_in φ_on.
    have [l θ_is] := fin_all_exists (fun t => index _ (θ_in t) (proj2 (θ_on t))).
    have : (k, finfun l) \in enum T by rewrite mem_enum.
    rewrite /image_mem; elim: (enum T) => //= x rest IH.
    rewrite inE => /orP [/eqP <-|/IH]; [left | by right].
    by congr pair; apply: functional_extensionality => t; rewrite ffunE.
Qed.

Lemma list_maximum T (P : T -> Prop) (F : T -> R) points start : P start ->
  exists best, P best /\ forall x, List.In x points -> P x -> F x <= F best.
Proof.
  move=> ?; elim: points => [|y rest [best [? top]]]; first by exists start.
  case: (classic (P y /\ F best < F y)) => [[? ?]|no_better].
  - by exists y; split=> // x [<-|/top/[apply]]; lra.
  - by exists best; split=> // x [<- ?|/top //]; apply: Rnot_lt_le; tauto.
Qed.

Lemma estimate_exists :
  for_large_n (fun n => forall x, exists φ' θ', is_sieve_estimate B ν n x φ' θ').
Proof.
  have [C [_ finite]] := sieve_listed.
  apply: (large_mono (large_and finite rounded_truth_compares)).
  move=> n [[points [_ all]] [some _]] x.
  have [[φ' θ'] [? top]] := list_maximum _ (fun p => in_sieve B ν n p.1 p.2)
    (fun p => likelihood n p.1 p.2 x) points (_, _) some.
  by exists φ', θ'; split=> // φ'' θ'' on; apply: (top (φ'', θ'')) => //; apply: all.
Qed.

Hypothesis d_pos : (1 <= d)%nat.
Local Notation F x := (f ((φ / x) ^ d)).

(* F falls strictly as x moves towards φ, from either side. *)
Lemma F_falls x y : 0 < x < y /\ y <= φ \/ φ <= y < x -> F y < F x.
Proof.
  have [? [? _]] := truth => order; apply: f_monotone.
  have strict u v : 0 < u < v -> 0 < u ^ d < v ^ d.
  { move=> ?; rewrite -(prednK d_pos) /=.
    by have := pow_incr u v d.-1 ltac:(lra); have := pow_lt u d.-1 ltac:(lra); nra. }
  have [? ?] : φ / x * x = φ /\ φ / y * y = φ by split; field; lra.
  have [? ?] : 0 < φ / x /\ 0 < φ / y by split; apply: Rdiv_lt_0_compat; lra.
  case: order => ?; [left | right]; split; try by apply strict; nra.
  - by apply: pow_R1_Rle; nra.
  - by rewrite -(pow1 d); apply: pow_incr; nra.
Qed.

(* A value a whole step or more from φ is beaten by the next one towards φ. *)
Lemma minimiser_is_near n φb : on_sieve ν n (φ_low B) (φ_high B) φb -> minimises_f B ν n φ φb ->
  sieve.is_near φb φ (Z.of_nat n) ν.
Proof.
  have [? [? _]] := truth; have := spacing_pos ν n; rewrite is_near_spacing /minimises_f /on_sieve.
  move: (Rpower _ _) => m ? [? [i φb_is]] best; apply: Rabs_def1; apply: Rnot_le_lt => far.
  - apply: (Rlt_not_le _ _ (F_falls φb (φb + / m) _)); first lra.
    by apply: best; split; [|exists (i + 1)%Z; rewrite plus_IZR]; lra.
  - apply: (Rlt_not_le _ _ (F_falls φb (φb - / m) _)); first lra.
    by apply: best; split; [|exists (i - 1)%Z; rewrite minus_IZR]; lra.
Qed.

Lemma repaired_point_exists :
  for_large_n (fun n => exists φb θb, comparison_point B ν n φ θ φb θb /\ minimises_f B ν n φ φb).
Proof.
  have [C [_ finite]] := sieve_listed.
  apply: (large_mono (large_and finite rounded_truth_compares)).
  move=> n [[points [_ all]] [[some θ_on] [_ θ_near]]].
  have [[φb _] [/= φ_on top]] := list_maximum _ (fun p => on_sieve ν n (φ_low B) (φ_high B) p.1)
    (fun p : R * ('I_d -> R) => - F p.1) points (_, θ) some.
  have best : minimises_f B ν n φ φb.
  { by move=> φ' on; have /= := top _ (all _ _ (conj on θ_on)) on; lra. }
  exists φb; eexists; split=> //; split; first exact: conj φ_on θ_on.
  by split; first exact: minimiser_is_near.
Qed.
End Box.
