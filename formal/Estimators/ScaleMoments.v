(* The mean and variance of the statistic of Theorem 9, exactly and then uniformly in the assumed θ.
   The exact moments are products of traces, which Lemmas A.5 and A.7 expand. *)
From Loh Require Import Model Dominant Matrices Column LemmaA5 LemmaA7.
From Loh Require Import Expectation Quadratic Kronecker OverAxes Correlation Likelihood.
From Loh Require Import Observations Divergence.
From Coq Require Import ssreflect ssrfun ssrbool.
From mathcomp Require Import eqtype ssrnat seq fintype bigop ssralg matrix zify Rstruct.
Import GRing.Theory.
Local Open Scope R_scope.

Definition ratio n θ' θ := (invmx (correlation n θ') *m correlation n θ)%R.
Definition mean_factor n θ' θ := (θ' / θ) ^ 3 * ((\tr (ratio n θ' θ))%R / INR n).
Definition variance_factor n θ' θ :=
  (θ' / θ) ^ 6 * ((\tr (ratio n θ' θ *m ratio n θ' θ))%R / INR n).

(* The display before (27), and (27). *)
Lemma statistic_moments {d φ θ} (X : @observations d φ θ) n θ' :
  0 < INR n -> all_positive θ -> all_positive θ' ->
  has_variance (law X n) (fun ω => scale_statistic n θ' (data X n ω))
    (φ ^ d * ∏ t, mean_factor n (θ' t) (θ t))
    (2 * ((φ ^ 2 / INR n) ^ d * ∏ t, variance_factor n (θ' t) (θ t))).
Proof.
  move=> n_pos θ_pos θ'_pos; have pi_pos := PI_RGT_0.
  pose c := ∏ t, (2 / (PI * INR n) * θ' t ^ 3); pose A := invmx (grid_correlation n θ').
  have A_sym : ((c *: A)^T = c *: A)%R by rewrite linearZ /= trmx_inv grid_correlation_sym.
  have := quad_variance (data_moments X n) (Sigma_sym _ _ _) A_sym.
  rewrite /Sigma -scalemxAl -scalemxAr scalerA -scalemxAl -scalemxAr scalerA !mxtraceZ.
  rewrite {2 3 4}/A grid_inverse // !kron_mul !kron_trace variance_by_axes // -!product_scale.
  congr has_variance.
  - apply: FunctionalExtensionality.functional_extensionality => ω.
    by rewrite quadZ statistic_by_axes.
  - rewrite -!RmultE -!big_split; apply: eq_bigr => t _; rewrite /mean_factor /ratio.
    by move: (θ_pos t) (\tr _)%R => /= ? x; field; lra.
  - rewrite RIneq.double mulr2n; congr (_ + _); rewrite -!RmultE -!big_split.
    all: apply: eq_bigr => t _; rewrite /variance_factor /ratio.
    all: by move: (θ_pos t) (\tr _)%R => /= ? x; field; lra.
Qed.

Section Interval.
Variables β0 β1 : R.
Hypothesis β0_pos : 0 < β0.
Let B := β1 / β0.

Lemma ratio_power {x y} k : β0 <= x <= β1 -> β0 <= y <= β1 -> 0 < (x / y) ^ k <= B ^ k.
Proof.
  move=> ? ?; have [? ?] : x / y * y = x /\ B * β0 = β1 by rewrite /B; split; field; lra.
  have ? : 0 < x / y by nra.
  by split; [apply: pow_lt | apply: pow_incr; nra].
Qed.

Lemma mean_factor_expansion : exists C, 0 <= C /\ for_large_n (fun n =>
  forall θ θ', β0 <= θ <= β1 -> β0 <= θ' <= β1 -> Rabs (h θ θ') <= C /\
  Rabs (mean_factor n θ' θ - 1 - h θ θ' * / INR n) <= C * (/ INR n * / INR n)).
Proof.
  have [C [N A5]] := lemma_A5 β0 β1 β0_pos.
  exists (Rmax 0 (Rmax (B ^ 3 + B ^ 1 + 2 + β1 + β1 * B ^ 1 + β1 * B ^ 3) (B ^ 3 * C))).
  split; first exact: Rmax_l.
  exists (Z.to_nat (Z.max 1 N)) => n large θ θ' θ_in θ'_in.
  have n_large : 1 <= INR n by apply: (le_INR 1); lia.
  have first := ratio_power 1 θ'_in θ_in; have third := ratio_power 3 θ'_in θ_in; split.
  - apply: Rle_trans (Rle_trans _ _ _ (Rmax_l _ _) (Rmax_r _ _)).
    move: first third; rewrite /h !pow_1.
    by move: ((θ' / θ) ^ 3) (θ' / θ) (B ^ 3) => *; apply/abs_le; nra.
  - have := A5 θ' θ (Z.of_nat n) θ'_in θ_in ltac:(lia).
    rewrite block_trace block_times block_inverse -!/(correlation _ _) -/(ratio _ _ _).
    rewrite /mean_factor /trace_expansions.lemma_a5 /trace_expansions.interior_entry -INR_IZR_INZ.
    set x := (\tr _)%R; clearbody x.
    move/(abs_mult_le ((θ' / θ) ^ 3) _ (B ^ 3) _ ltac:(apply/abs_le; lra)) => near.
    apply: Rle_trans (Rle_trans _ _ _ near _); first by right; congr Rabs; rewrite /h; field; lra.
    rewrite (_ : B ^ 3 * _ = B ^ 3 * C * (/ INR n * / INR n)); last by field; lra.
    by apply: Rmult_le_compat_r (Rle_trans _ _ _ (Rmax_r _ _) (Rmax_r _ _)); nra.
Qed.

Lemma variance_factor_bounded : exists C, for_large_n (fun n =>
  forall θ θ', β0 <= θ <= β1 -> β0 <= θ' <= β1 -> Rabs (variance_factor n θ' θ) <= C).
Proof.
  have [C [N A7]] := lemma_A7 β0 β1 β0_pos.
  exists (B ^ 6 * C), (Z.to_nat N) => n large θ θ' θ_in θ'_in.
  apply: abs_mult_le; first by apply/abs_le; have := ratio_power 6 θ'_in θ_in; lra.
  have := A7 θ' θ (Z.of_nat n) θ'_in θ_in ltac:(lia); cbv zeta.
  by rewrite block_trace !block_times block_inverse -INR_IZR_INZ.
Qed.

Context {d : nat} {φ : R} {θ : 'I_d -> R} (X : observations φ θ).
Hypothesis θ_in : forall t, β0 <= θ t <= β1.

(* The mean is φ^d P, where P = 1 + Σ h / n + O(1/n²). *)
Lemma scale_moments : exists C, 0 <= C /\ for_large_n (fun n => 1 <= INR n /\
  forall θ', (forall t, β0 <= θ' t <= β1) -> Rabs (∑ t, h (θ t) (θ' t)) <= C /\
  exists P v, has_variance (law X n) (fun ω => scale_statistic n θ' (data X n ω)) (φ ^ d * P) v /\
    Rabs (P - 1 - (∑ t, h (θ t) (θ' t)) * / INR n) <= C * (/ INR n * / INR n) /\
    v <= C / INR n ^ d).
Proof.
  have [C1 [C1_pos means]] := mean_factor_expansion; have [C2 variances] := variance_factor_bounded.
  have [K [K_pos product]] := product_expansion d _ C1_pos.
  pose V := 2 * ((φ ^ 2) ^ d * C2 ^ d); have := Rmax_l K V; have := Rmax_r K V.
  move: (Rmax K V) => C above_V above_K; exists C; split; first lra.
  apply: (large_mono (large_and (large_above 1) (large_and means variances))).
  move=> n [/Rlt_le n_large [{}means {}variances]]; split=> // θ' θ'_in.
  have inverse := inverse_small n_large.
  have [sum_size near] := product _ _ _ inverse (fun t => means _ _ (θ_in t) (θ'_in t)).
  split; first lra.
  do 2 eexists; split; [|split].
  - by apply: statistic_moments => [|t|t]; [|have := θ_in t|have := θ'_in t]; lra.
  - by apply: Rle_trans near _; apply: Rmult_le_compat_r; nra.
  - have /abs_le [_] := product_small _ _ _ (fun t => variances _ _ (θ_in t) (θ'_in t)).
    move: (∏ t, _) => p /(Rmult_le_compat_l _ _ _ (pow_le _ d (pow2_ge_0 φ))) p_small.
    rewrite /Rdiv Rpow_mult_distr -pow_inv; have := pow_lt _ d (proj1 inverse).
    by move: above_V; rewrite /V; clear -p_small; nra.
Qed.
End Interval.
