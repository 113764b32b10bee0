(* The roots λ₁ > λ₂ of the recurrence for the determinant, at u = exp (−w).
   In the paper's symbols λ_l = −(b + τ₋₁u)α_l, so λ₂/λ₁ = α₂/α₁. *)
From Coq Require Import Reals Lra Psatz.
From Loh Require Import Analysis.Hyperbolic.
Local Open Scope R_scope.

(* a − 2τ₋₁u, the sum of the roots. *)
Definition root_sum w := 1 - exp (- w) ^ 4 - 4 * w * exp (- w) ^ 2.
(* τ₋₁, whose square is their product. *)
Definition root_mean w := (w - 1) * exp (- w) + (1 + w) * exp (- w) ^ 3.
Definition radicand w := root_sum w ^ 2 - 4 * root_mean w ^ 2.
Definition lambda_1 w := (root_sum w + sqrt (radicand w)) / 2.
Definition lambda_2 w := (root_sum w - sqrt (radicand w)) / 2.
(* ã, the determinant for two sites. *)
Definition two_sites w := 1 - (1 + w) ^ 2 * exp (- w) ^ 2.

(* The limit in (21). *)
Definition limit_ratio := (2 - sqrt 3) / (2 + sqrt 3).

Lemma sqrt3_square : sqrt 3 * sqrt 3 = 3.
Proof. apply sqrt_sqrt. lra. Qed.

Lemma sqrt3_bounds : 1.7 < sqrt 3 < 1.8.
Proof. generalize sqrt3_square (sqrt_pos 3). nra. Qed.

Lemma limit_ratio_equation : limit_ratio * (2 + sqrt 3) = 2 - sqrt 3.
Proof. unfold limit_ratio. field. generalize sqrt3_bounds. lra. Qed.

Lemma limit_ratio_bounds : 0 < limit_ratio < 1 / 10.
Proof. generalize limit_ratio_equation sqrt3_bounds. nra. Qed.

(* Proves an identity between w, exp (−w), sinh w and cosh w. *)
Ltac hyperbolic w :=
  unfold radicand, root_sum, root_mean, two_sites, sinh, cosh;
  rewrite ?exp_Ropp; generalize (exp_pos w); intro; field; lra.

Section Roots.
Variable w : R.
Hypothesis w_pos : 0 < w.
Local Notation u := (exp (- w)).

Lemma u_bounds : 0 < u < 1.
Proof. split; [apply exp_pos |]. rewrite <- exp_0. apply exp_increasing. lra. Qed.

Lemma u_square_pos : 0 < u ^ 2.
Proof. apply pow_lt, exp_pos. Qed.

Lemma root_mean_pos : 0 < root_mean w.
Proof.
  replace (root_mean w) with (2 * u ^ 2 * (w * cosh w - sinh w)) by hyperbolic w.
  generalize u_square_pos (sinh_below_w_cosh w w_pos). nra.
Qed.

Lemma root_sum_large : 4 * root_mean w < root_sum w.
Proof.
  replace (root_mean w) with (2 * u ^ 2 * (w * cosh w - sinh w)) by hyperbolic w.
  replace (root_sum w) with (4 * u ^ 2 * (sinh w * cosh w - w)) by hyperbolic w.
  generalize u_square_pos (sinh_cosh_bound w w_pos). nra.
Qed.

Lemma root_sum_small : root_sum w < 2 * two_sites w.
Proof.
  replace (2 * two_sites w)
    with (root_sum w + u ^ 2 * (4 * sinh w ^ 2 - 2 * w ^ 2)) by hyperbolic w.
  assert (0 < 4 * sinh w ^ 2 - 2 * w ^ 2)
    by (generalize (sinh_above_w w w_pos); nra).
  generalize u_square_pos. nra.
Qed.

Lemma radicand_pos : 0 < radicand w.
Proof. unfold radicand. generalize root_mean_pos root_sum_large. nra. Qed.

Lemma lambda_product : lambda_1 w * lambda_2 w = root_mean w ^ 2.
Proof.
  generalize (sqrt_sqrt _ (Rlt_le _ _ radicand_pos)).
  unfold lambda_1, lambda_2. unfold radicand at 3. lra.
Qed.

Lemma lambda_order : 0 < lambda_2 w < lambda_1 w.
Proof.
  assert (0 < lambda_1 w /\ lambda_2 w < lambda_1 w).
  { unfold lambda_1, lambda_2.
    generalize (sqrt_lt_R0 _ radicand_pos) root_mean_pos root_sum_large. lra. }
  generalize lambda_product root_mean_pos. nra.
Qed.

Lemma lambda_2_small : lambda_2 w < two_sites w.
Proof.
  unfold lambda_2. generalize (sqrt_pos (radicand w)) root_sum_small. lra.
Qed.

(* Equation (21) as an inequality, which holds for every w. *)
Lemma ratio_below_limit : 0 < lambda_2 w / lambda_1 w <= limit_ratio.
Proof.
  generalize lambda_order sqrt3_bounds. intros order root3.
  split; [apply Rdiv_lt_0_compat; lra |].
  assert (wide_gap : sqrt 3 * root_sum w <= 2 * sqrt (radicand w)).
  { apply Rsqr_incr_0_var; [| generalize (sqrt_pos (radicand w)); lra].
    rewrite !Rsqr_mult, !Rsqr_sqrt by (generalize radicand_pos; lra).
    unfold Rsqr, radicand. generalize root_mean_pos root_sum_large. nra. }
  apply Rmult_le_reg_r with (lambda_1 w * (2 + sqrt 3)); [nra |].
  unfold limit_ratio. field_simplify; [| lra | lra].
  unfold lambda_1, lambda_2. lra.
Qed.

End Roots.
