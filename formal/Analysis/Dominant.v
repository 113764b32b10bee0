(* The first term of Theorem 1 dominates: the second is at most qⁿ⁻¹ times it,
   where q is the limit in (21). This needs neither a large n nor a small w. *)
From Coq Require Import Reals Lra Lia Psatz.
From Loh Require Import Analysis.Roots.
Local Open Scope R_scope.

(* x = y (1 + e) for some e of size at most [bound]. *)
Definition within (bound x y : R) :=
  exists e, Rabs e <= bound /\ x = y * (1 + e).

Lemma abs_le x bound : Rabs x <= bound <-> - bound <= x <= bound.
Proof. unfold Rabs. destruct (Rcase_abs x); lra. Qed.

Lemma limit_ratio_power k : 0 < limit_ratio ^ S k <= limit_ratio ^ k / 10.
Proof.
  generalize limit_ratio_bounds (pow_lt _ k (proj1 limit_ratio_bounds)).
  simpl. nra.
Qed.

Lemma limit_ratio_power_le_1 k : limit_ratio ^ k <= 1.
Proof.
  rewrite <- (pow1 k). apply pow_incr. generalize limit_ratio_bounds. lra.
Qed.

(* Dividing by 1 − e, where e is small. *)
Lemma within_quotient k d e y :
  Rabs d <= limit_ratio ^ k -> Rabs e <= limit_ratio ^ S k ->
  within (2 * limit_ratio ^ k) (y * (1 - d) / (1 - e)) y.
Proof.
  rewrite !abs_le. intros d_small e_small.
  generalize (limit_ratio_power k) (limit_ratio_power_le_1 k). intros step unit.
  exists ((e - d) / (1 - e)). split; [| field; lra].
  assert (equation : (e - d) / (1 - e) * (1 - e) = e - d) by (field; lra).
  apply abs_le. nra.
Qed.

(* For k + 1 sites. *)
Definition dominant w k :=
  (two_sites w - lambda_2 w) / (lambda_1 w - lambda_2 w) * lambda_1 w ^ k.
Definition shortfall w k :=
  (two_sites w - lambda_1 w) / (two_sites w - lambda_2 w)
  * (lambda_2 w / lambda_1 w) ^ k.

Lemma dominant_pos w k : 0 < w -> 0 < dominant w k.
Proof.
  intro w_pos. generalize (lambda_order w w_pos) (lambda_2_small w w_pos). intros.
  apply Rmult_lt_0_compat; [apply Rdiv_lt_0_compat | apply pow_lt]; lra.
Qed.

Lemma shortfall_small w k : 0 < w -> Rabs (shortfall w k) <= limit_ratio ^ k.
Proof.
  intro w_pos. unfold shortfall.
  rewrite Rabs_mult, <- (Rmult_1_l (limit_ratio ^ k)).
  apply Rmult_le_compat; try apply Rabs_pos.
  - (* The mean of the roots is below ã, so λ₁ is the nearer to it. *)
    assert (lambda_1 w + lambda_2 w < 2 * two_sites w).
    { generalize (root_sum_small w w_pos). unfold lambda_1, lambda_2. lra. }
    generalize (lambda_order w w_pos). intro order.
    set (ratio := _ / _).
    assert (ratio * (two_sites w - lambda_2 w) = two_sites w - lambda_1 w)
      by (unfold ratio; field; lra).
    apply abs_le. nra.
  - generalize (ratio_below_limit w w_pos). intro below.
    rewrite <- RPow_abs, Rabs_pos_eq by lra. apply pow_incr. lra.
Qed.

Lemma shortfall_below_1 w k : 0 < w -> shortfall w (S k) < 1.
Proof.
  intro w_pos. generalize (shortfall_small w (S k) w_pos). rewrite abs_le.
  generalize (limit_ratio_power k) (limit_ratio_power_le_1 k). lra.
Qed.
