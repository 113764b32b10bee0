(* Theorem 8: the four kinds of entry of the Fisher information. The paper differentiates the O-term
   of Theorem 5. We differentiate log L_n exactly, and expand only the traces that result. *)
From Loh Require Import Model Dominant Column OverAxes Observations AxisTraces Partials.
From Coq Require Import ssreflect ssrfun ssrbool.
From mathcomp Require Import ssrnat fintype zify.
Local Open Scope R_scope.

Lemma large_trace_limits {θ} : 0 < θ -> exists C, for_large_n (fun n => 1 <= INR n /\
  Rabs (first_trace (Z.of_nat n) θ - 2 * (θ + 2) / θ) <= C / INR n /\
  Rabs (second_trace (Z.of_nat n) θ - 2 * (2 * θ + 5) / θ ^ 2) <= C / INR n).
Proof.
  move/trace_limits=> [C [N limits]]; exists C, (Z.to_nat (Z.max 1 N)) => n large.
  by rewrite INR_IZR_INZ; split; [apply: IZR_le | apply: limits]; lia.
Qed.

Lemma first_trace_bounded {θ} : 0 < θ ->
  exists C, for_large_n (fun n => Rabs (first_trace (Z.of_nat n) θ) <= C).
Proof.
  move/large_trace_limits=> [C limits]; exists (Rabs (2 * (θ + 2) / θ) + 1).
  apply: (large_mono (large_and limits (large_quotient C Rlt_0_1))) => n [[_ [+ _]] [_ ?]].
  by have := between_abs (2 * (θ + 2) / θ); rewrite !abs_le; lra.
Qed.

Lemma lower_power x d k : 0 < x -> x ** (Z.of_nat d - Z.of_nat k) = x ^ d / x ^ k.
Proof. by move=> ?; rewrite powerRZ_add ?powerRZ_neg' -?pow_powerRZ //; lra. Qed.

(* An error of O(1/n), times c n^(d-1), is O(n^(d-2)). *)
Lemma scaled_error d c {x C e} : 0 < x -> Rabs e <= C / x ->
  Rabs (c * (x ^ d / x) * e) <= Rabs c * C * x ** (Z.of_nat d - 2).
Proof.
  move=> x_pos small; rewrite (lower_power x d 2) //.
  have ? := Rdiv_lt_0_compat _ _ (pow_lt _ d x_pos) x_pos.
  have size : Rabs (x ^ d / x) <= x ^ d / x by apply/abs_le; lra.
  apply: Rle_trans (abs_mult_le _ _ _ _ (abs_mult_le _ _ _ _ (Rle_refl _) size) small) _.
  by right; field; lra.
Qed.

(* claim: theorem-8/phi-phi *)
Theorem theorem_8_phi_phi d φ (θ : 'I_d -> R) (X : observations φ θ) n :
  0 < φ -> all_positive θ -> (1 <= n)%nat ->
  is_information X n Phi Phi (information.phi_phi φ (Z.of_nat n) (Z.of_nat d)).
Proof.
  move=> φ_pos θ_pos /ltP/lt_0_INR n_pos; have [+ _] := exact_information X n n_pos φ_pos θ_pos.
  by congr is_information; rewrite /information.phi_phi -pow_powerRZ -!INR_IZR_INZ; field; lra.
Qed.

(* claim: theorem-8/theta-theta *)
Theorem theorem_8_theta_theta d φ (θ : 'I_d -> R) (X : observations φ θ) t :
  0 < φ -> all_positive θ ->
  exists C, for_large_n (fun n => exists I, is_information X n (Theta t) (Theta t) I /\
  Rabs (I - information.theta_theta (θ t) (Z.of_nat n) (Z.of_nat d))
  <= C * INR n ** (Z.of_nat d - 2)).
Proof.
  move=> φ_pos θ_pos; have ? := θ_pos t; have [C limits] := large_trace_limits (θ_pos t).
  exists (Rabs (/ 2) * C); apply: (large_mono limits) => n [? [_ close]].
  have n_pos : 0 < INR n by lra.
  have [_ /(_ t) [exact _]] := exact_information X n n_pos φ_pos θ_pos.
  eexists; split; first exact: exact.
  apply: Rle_trans (scaled_error d _ n_pos close); right; congr Rabs.
  by rewrite /information.theta_theta -INR_IZR_INZ (lower_power _ d 1) //; field; lra.
Qed.

(* claim: theorem-8/phi-theta *)
Theorem theorem_8_phi_theta d φ (θ : 'I_d -> R) (X : observations φ θ) t :
  0 < φ -> all_positive θ ->
  exists C, for_large_n (fun n => exists I, is_information X n Phi (Theta t) I /\
  Rabs (I - information.phi_theta φ (θ t) (Z.of_nat n) (Z.of_nat d))
  <= C * INR n ** (Z.of_nat d - 2)).
Proof.
  move=> φ_pos θ_pos; have ? := θ_pos t; have [C limits] := large_trace_limits (θ_pos t).
  exists (Rabs (- INR d / (2 * φ)) * C); apply: (large_mono limits) => n [? [close _]].
  have n_pos : 0 < INR n by lra.
  have [_ /(_ t) [_ [exact _]]] := exact_information X n n_pos φ_pos θ_pos.
  eexists; split; first exact: exact.
  apply: Rle_trans (scaled_error d _ n_pos close); right; congr Rabs.
  by rewrite /information.phi_theta opp_IZR -!INR_IZR_INZ (lower_power _ d 1) //; field; lra.
Qed.

(* claim: theorem-8/mixed-theta *)
Theorem theorem_8_mixed_theta d φ (θ : 'I_d -> R) (X : observations φ θ) s t :
  0 < φ -> all_positive θ -> s <> t ->
  exists C, for_large_n (fun n => exists I, is_information X n (Theta s) (Theta t) I /\
  Rabs I <= C * INR n ** (Z.of_nat d - 2)).
Proof.
  move=> φ_pos θ_pos differ.
  have [Cs on_s] := first_trace_bounded (θ_pos s); have [Ct on_t] := first_trace_bounded (θ_pos t).
  exists (Rabs (/ 2) * (Cs * Ct)).
  apply: (large_mono (large_and (large_above 0) (large_and on_s on_t))).
  move=> n [n_pos [s_size t_size]].
  have [_ /(_ t) [_ [_ /(_ s differ) exact]]] := exact_information X n n_pos φ_pos θ_pos.
  eexists; split; first exact: exact.
  have inverse : Rabs (/ INR n) <= / INR n by apply/abs_le; have := Rinv_0_lt_compat _ n_pos; lra.
  have small := abs_mult_le _ _ _ _ (abs_mult_le _ _ _ _ s_size t_size) inverse.
  by apply: Rle_trans (scaled_error d _ n_pos small); right; congr Rabs; field; lra.
Qed.

(* Each example has Gaussian data. *)
Example theorem_8_phi_phi_applies :=
  theorem_8_phi_phi 3 1 ones gaussian_example 1 Rlt_0_1 ones_positive isT.
Example theorem_8_theta_theta_applies :=
  theorem_8_theta_theta 3 1 ones gaussian_example ord0 Rlt_0_1 ones_positive.
Example theorem_8_phi_theta_applies :=
  theorem_8_phi_theta 3 1 ones gaussian_example ord0 Rlt_0_1 ones_positive.
Example theorem_8_mixed_theta_applies :=
  theorem_8_mixed_theta 3 1 ones gaussian_example ord0 ord_max Rlt_0_1 ones_positive ltac:(by []).
