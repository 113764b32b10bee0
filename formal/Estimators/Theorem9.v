(* Theorem 9: φ is estimated consistently with any assumed θ', right or wrong. *)
From Coquelicot Require Import Coquelicot.
From Loh Require Import Model Dominant Column Expectation OverAxes Likelihood Observations.
From Loh Require Import Limits ScaleMoments.
From Coq Require Import ssreflect ssrfun ssrbool.
From mathcomp Require Import ssrnat fintype bigop zify.
Local Open Scope R_scope.

Lemma both_moments {d φ θ θ'} (X : @observations d φ θ) : all_positive θ -> all_positive θ' ->
  exists C, for_large_n (fun n => 1 <= INR n /\
  exists m v, has_variance (law X n) (fun ω => scale_statistic n θ' (data X n ω)) m v /\
    Rabs (m - φ ^ d) <= C / INR n /\ v <= Rabs C / INR n ^ d).
Proof.
  move=> θ_pos θ'_pos.
  have [β0 [β1 [β0_pos [_ [_ inside]]]]] := common_interval Rlt_0_1 Rlt_0_1 θ_pos θ'_pos.
  have [C [C_pos moments]] := scale_moments β0 β1 β0_pos X (fun t => proj1 (inside t)).
  have ? := Rabs_pos (φ ^ d); exists (Rabs (φ ^ d) * (2 * C) + C).
  apply: (large_mono moments) => n [n_large /(_ θ' (fun t => proj2 (inside t)))].
  move: (∑ t, _) => H [/abs_le H_size [P [v [exact [/abs_le near v_small]]]]].
  have inverse := inverse_small n_large; split=> //; exists (φ ^ d * P), v; split=> //; split.
  - have close : Rabs (P - 1) <= 2 * C * / INR n.
    { have : C * / INR n * / INR n <= C * / INR n * 1 by apply: Rmult_le_compat_l; nra.
      by rewrite abs_le; clear -near H_size inverse; nra. }
    rewrite (_ : _ - _ = φ ^ d * (P - 1)); last ring.
    by apply: Rle_trans (abs_mult_le _ _ _ _ (Rle_refl _) close) _; nra.
  - apply: Rle_trans v_small _; apply: Rmult_le_compat_r; last by apply: Rle_trans (Rle_abs _); nra.
    by left; apply/Rinv_0_lt_compat/pow_lt; lra.
Qed.

(* claim: theorem-9/mean *)
Theorem theorem_9_mean d φ (θ θ' : 'I_d -> R) (X : observations φ θ) :
  all_positive θ -> all_positive θ' ->
  exists C, for_large_n (fun n =>
  exists m, law X n (fun ω => scale_statistic n θ' (data X n ω)) m /\
  Rabs (m - scale.limiting_mean φ (Z.of_nat d)) <= C / INR n).
Proof.
  move=> θ_pos θ'_pos; have [C moments] := both_moments X θ_pos θ'_pos; exists C.
  apply: (large_mono moments) => n [_ [m [v [[? _] [? _]]]]].
  by exists m; rewrite /scale.limiting_mean -pow_powerRZ.
Qed.

(* claim: theorem-9/variance *)
Theorem theorem_9_variance d φ (θ θ' : 'I_d -> R) (X : observations φ θ) :
  all_positive θ -> all_positive θ' ->
  exists C, for_large_n (fun n =>
  exists m v, has_variance (law X n) (fun ω => scale_statistic n θ' (data X n ω)) m v /\
  v <= C / Rpower (INR n) (scale.variance_order (Z.of_nat d))).
Proof.
  move=> θ_pos θ'_pos; have [C moments] := both_moments X θ_pos θ'_pos; exists (Rabs C).
  apply: (large_mono moments) => n [? [m [v [? [_ ?]]]]].
  by exists m, v; rewrite /scale.variance_order -INR_IZR_INZ Rpower_pow //; lra.
Qed.

(* After (27), the paper adds that one constant serves for all parameters between the bounds. *)
(* claim: theorem-9/variance *)
Theorem theorem_9_variance_uniform d β0 β1
    (X : forall φ (θ : 'I_d -> R), 0 < φ -> all_positive θ -> observations φ θ) :
  0 < β0 ->
  exists C, for_large_n (fun n => forall φ θ θ' (φ_pos : 0 < φ) (θ_pos : all_positive θ),
  φ <= β1 -> (forall t, β0 <= θ t <= β1 /\ β0 <= θ' t <= β1) ->
  let Y := X φ θ φ_pos θ_pos in
  exists m v, has_variance (law Y n) (fun ω => scale_statistic n θ' (data Y n ω)) m v /\
  v <= C / Rpower (INR n) (scale.variance_order (Z.of_nat d))).
Proof.
  move=> β0_pos; have [C factors] := variance_factor_bounded β0 β1 β0_pos.
  exists (2 * ((β1 ^ 2) ^ d * C ^ d)); apply: (large_mono (large_and (large_above 0) factors)).
  move=> n [n_pos {}factors] φ θ θ' φ_pos θ_pos φ_small inside Y; do 2 eexists; split.
  { by apply: statistic_moments => // t; have := inside t; lra. }
  rewrite /scale.variance_order -INR_IZR_INZ Rpower_pow // /Rdiv Rpow_mult_distr pow_inv.
  have of_θ := product_small _ _ _ (fun t => factors _ _ (proj1 (inside t)) (proj2 (inside t))).
  have of_φ : Rabs ((φ ^ 2) ^ d) <= (β1 ^ 2) ^ d.
  { by rewrite Rabs_pos_eq; [apply: pow_incr | apply: pow_le]; nra. }
  have /abs_le [_] := abs_mult_le _ _ _ _ of_φ of_θ.
  by move: (∏ t, _) (Rinv_0_lt_compat _ (pow_lt _ d n_pos)) => p; clear; nra.
Qed.

(* claim: theorem-9/consistency *)
Theorem theorem_9_consistency d φ (θ θ' : 'I_d -> R) (X : observations φ θ) ε :
  (1 <= d)%nat -> 0 < φ -> all_positive θ -> all_positive θ' -> 0 < ε ->
  chance_vanishes X (fun n x =>
    ε <= Rabs (scale.estimate PI (Z.of_nat n) (listed θ') (inverse_form n θ' x) - φ)).
Proof.
  move=> d_pos φ_pos θ_pos θ'_pos ε_pos p p_pos.
  have [C moments] := both_moments X θ_pos θ'_pos; have ? := pow_lt _ d φ_pos.
  have ? : 0 < INR d by apply: lt_0_INR; lia.
  (* The d-th root is continuous at φ^d. *)
  pose root y := Rpower y (1 / INR d).
  have [|δ [δ_pos close]] := close_by_continuity root (φ ^ d) ε _ ε_pos.
  { by rewrite /root /Rpower; auto_derive. }
  have root_is : root (φ ^ d) = φ.
  { by rewrite /root -Rpower_pow // Rpower_mult (_ : _ * _ = 1) ?Rpower_1 //; field; lra. }
  (* So it is enough that the bias is below δ/2, and by Chebyshev's inequality the noise too. *)
  have half : 0 < δ / 2 by lra.
  have square := pow_lt _ 2 half.
  apply: (large_mono (large_and moments (large_and (large_quotient C half)
    (large_quotient (Rabs C) (Rmult_lt_0_compat _ _ p_pos square))))).
  move=> n [[n_large [m [v [exact [bias v_small]]]]] [[_ bias_small] [_ noise_small]]].
  apply: (chance_mono (chebyshev exact half)).
  - move=> ω; rewrite /scale.estimate dimension_listed -INR_IZR_INZ -/(scale_statistic _ _ _).
    move: (scale_statistic _ _ _) => T; rewrite -/(root T) -{1}root_is => far.
    apply: Rnot_lt_le => near; apply: Rle_not_lt far _; apply: close.
    by rewrite (_ : T - _ = T - m + (m - φ ^ d)); [have := Rabs_triang (T - m) (m - φ ^ d)|]; lra.
  - apply/Rle_div_l => //; apply: Rle_trans v_small (Rle_trans _ _ _ _ noise_small).
    apply: Rmult_le_compat_l (Rabs_pos _) _; apply: Rinv_le_contravar; first lra.
    by rewrite -{1}(pow_1 (INR n)); apply: Rle_pow => //; lia.
Qed.

(* The data are Gaussian with θ = (1, 1, 1), and the assumed θ' = (2, 2, 2) is wrong. *)
Example theorem_9_mean_applies :=
  theorem_9_mean 3 1 ones (fun=> 2) gaussian_example ones_positive (fun=> Rlt_0_2).
Example theorem_9_variance_applies :=
  theorem_9_variance 3 1 ones (fun=> 2) gaussian_example ones_positive (fun=> Rlt_0_2).
Example theorem_9_variance_uniform_applies :=
  theorem_9_variance_uniform 3 1 2 (@gaussian 3) Rlt_0_1.
Example theorem_9_consistency_applies := theorem_9_consistency 3 1 ones (fun=> 2) gaussian_example 1
  isT Rlt_0_1 ones_positive (fun=> Rlt_0_2) Rlt_0_1.
