(* The mean of the loss up to O(1/n²), which is the repaired chain before (29), and its variance,
   which gives (30). Both are uniform in the rival parameters (φ', θ'). *)
From Coquelicot Require Import Coquelicot.
From Loh Require Import Model Dominant Column Expectation OverAxes Correlation Likelihood.
From Loh Require Import Observations Divergence LogDeterminant ScaleMoments.
From Coq Require Import ssreflect ssrfun ssrbool.
From mathcomp Require Import ssrnat fintype bigop zify Rstruct.
Local Open Scope R_scope.

Definition inside {d} β0 β1 φ (θ : 'I_d -> R) := β0 <= φ <= β1 /\ forall t, β0 <= θ t <= β1.

(* By how much the mean loss at (φ', θ') exceeds that at the truth, up to O(1/n²). *)
Definition excess {d} n φ (θ : 'I_d -> R) φ' θ' := let s := (φ / φ') ^ d in
  f s + ((∑ t, g (θ t) (θ' t)) + (s - 1) * ∑ t, h (θ t) (θ' t)) * / INR n.

Section Interval.
Context {d : nat} {β0 β1 φ : R} {θ : 'I_d -> R} (X : observations φ θ).
Hypotheses (β0_pos : 0 < β0) (truth : inside β0 β1 φ θ).

(* The part of the loss that is not random. c n does not depend on θ'. *)
Lemma axes_expansion : exists C (c : nat -> R), for_large_n (fun n =>
  forall θ', (forall t, β0 <= θ' t <= β1) ->
  Rabs ((∑ t, axis_loss n (θ' t))
        - (c n + ((∑ t, g (θ t) (θ' t)) - ∑ t, h (θ t) (θ' t)) * / INR n))
  <= C * (/ INR n * / INR n)).
Proof.
  have [C [N [c dets]]] := log_det_expansion β0 β1 β0_pos.
  pose at_truth n t := ln (PI / 2) + (c (Z.of_nat n) - 4 * ln (θ t) - 2 * θ t) * / INR n.
  exists (INR d * C), (fun n => ∑ t, at_truth n t), (Z.to_nat (Z.max 1 N)) => n large θ' θ'_in.
  have n_large : 1 <= INR n by apply: (le_INR 1); lia.
  have inverse := inverse_small n_large.
  have /sum_close : forall t, Rabs (axis_loss n (θ' t)
    - (at_truth n t + / INR n * g (θ t) (θ' t) + - / INR n * h (θ t) (θ' t)))
    <= C * (/ INR n * / INR n).
  { move=> t; have := dets (θ' t) (Z.of_nat n) (θ'_in t) ltac:(lia).
    rewrite det_nat -INR_IZR_INZ -/(correlation _ _) /axis_loss /at_truth.
    move/(abs_mult_le _ (/ INR n) _ (/ INR n))/(_ ltac:(apply/abs_le; lra)).
    have ? := proj2 truth t; have ? := θ'_in t; rewrite [C / _ * _]Rmult_assoc g_split; try lra.
    by apply: Rle_trans; right; congr Rabs; field; lra. }
  move: (∑ t, axis_loss _ _) => L; rewrite 2!big_split -!big_distrr /= !abs_le; lra.
Qed.

Lemma loss_moments : exists C (c : nat -> R), 1 <= C /\ for_large_n (fun n =>
  forall φ' θ', inside β0 β1 φ' θ' -> Rabs (∑ t, h (θ t) (θ' t)) <= C /\
  exists m v, has_variance (law X n) (fun ω => loss n φ' θ' (data X n ω)) m v /\
    v <= C / INR n ^ d /\
    Rabs (m - (c n + excess n φ θ φ' θ')) <= C * (/ INR n * / INR n)).
Proof.
  have [φ_in θ_in] := truth; have [C1 [c axes]] := axes_expansion.
  have [C2 [C2_pos moments]] := scale_moments β0 β1 β0_pos X θ_in; pose S := (β1 / β0) ^ d.
  have [C [? [? [C_var C_mean]]]] : exists C,
    1 <= C /\ C2 <= C /\ (/ β0 ^ d) ^ 2 * C2 <= C /\ C1 + S * C2 <= C.
  { exists (Rmax (1 + C2) (Rmax ((/ β0 ^ d) ^ 2 * C2) (C1 + S * C2))).
    by rewrite /Rmax; repeat destruct Rle_dec; lra. }
  exists C, (fun n => ln (2 * PI) + INR d * ln φ + 1 + c n); split=> //.
  apply: (large_mono (large_and axes moments)).
  move=> n [{}axes [n_large {}moments]] φ' θ' [φ'_in θ'_in].
  have [H_size [P [v [[Em Ev] [near v_small]]]]] := moments θ' θ'_in; split; first lra.
  have θ'_pos t : 0 < θ' t by have := θ'_in t; lra.
  have split x := loss_by_axes d n φ' θ' x ltac:(lra) ltac:(lra) θ'_pos.
  move: (∑ t, axis_loss _ _) (axes θ' θ'_in) split => L L_near split.
  exists (ln (2 * PI) + INR d * ln φ' + L + / φ' ^ d * (φ ^ d * P)), ((/ φ' ^ d) ^ 2 * v).
  split; [split|split].
  - by apply: (mean_ext (mean_plus (mean_const _ _) (mean_scal _ Em))) => // ω; rewrite split.
  - by apply: (mean_ext (mean_scal _ Ev)) => // ω; rewrite split; ring.
  - have v_pos := mean_pos Ev (fun _ => pow2_ge_0 _).
    have ? : 0 <= / INR n ^ d by left; apply/Rinv_0_lt_compat/pow_lt; lra.
    apply: (Rle_trans _ ((/ β0 ^ d) ^ 2 * (C2 / INR n ^ d))).
    + apply: Rmult_le_compat => //; first exact: pow2_ge_0.
      have ? : 0 < / φ' <= / β0 by split; [apply: Rinv_0_lt_compat | apply: Rinv_le_contravar]; lra.
      by rewrite -!pow_inv -!pow_mult; apply: pow_incr; lra.
    + by rewrite /Rdiv -Rmult_assoc; apply: Rmult_le_compat_r.
  - have s_size : Rabs ((φ / φ') ^ d) <= S.
    { by apply/abs_le; have := ratio_power β0 β1 β0_pos d φ_in φ'_in; rewrite /S; lra. }
    move: L_near (abs_mult_le _ _ _ _ s_size near); rewrite /excess /f.
    rewrite ln_pow ?ln_div; try apply: Rdiv_lt_0_compat; try lra.
    rewrite [(φ / φ') ^ d]Rpow_mult_distr pow_inv.
    have := Rmult_le_compat_r _ _ _ (Rle_0_sqr (/ INR n)) C_mean.
    by rewrite /Rsqr !abs_le; lra.
Qed.
End Interval.
