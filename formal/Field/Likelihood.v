(* The covariance matrix of the n^d observations, the likelihood, and the statistic of Theorem 9.
   Each is a generated formula, applied to a true determinant or quadratic form. *)
From Loh Require Import Model Quadratic Kronecker OverAxes Correlation.
From Coq Require Import ssreflect ssrfun ssrbool.
From mathcomp Require Import eqtype ssrnat seq fintype bigop ssralg matrix zify Rstruct.
Import GRing.Theory.
Local Open Scope R_scope.

(* One value at each of the n^d sites. *)
Definition grid_values (d n : nat) : Type := 'I_(expn n d) -> R.

(* ⊗ R_{θ_t,n}. *)
Definition grid_correlation {d} (n : nat) (θ : 'I_d -> R) : 'M[R]_(expn n d) :=
  kron (fun t => correlation n (θ t)).

(* The covariance matrix Σ_{φ,θ;n}. *)
Definition Sigma {d} (n : nat) (φ : R) (θ : 'I_d -> R) : 'M[R]_(expn n d) :=
  (covariance.variance φ (listed θ) *: grid_correlation n θ)%R.

(* x′ (⊗ R_{θ_t,n})⁻¹ x. *)
Definition inverse_form {d} (n : nat) (θ : 'I_d -> R) (x : grid_values d n) : R :=
  quad (invmx (grid_correlation n θ)) x.

(* log L_n(φ, θ) for the data x, by equation (5). *)
Definition log_likelihood {d} (n : nat) (φ : R) (θ : 'I_d -> R) (x : grid_values d n) : R :=
  covariance.twice_log_likelihood φ (listed θ) (Z.of_nat n)
    (\det (grid_correlation n θ))%R (inverse_form n θ x) / 2.

(* The scaled quadratic form of Theorem 9, for an assumed θ. *)
Definition scale_statistic {d} (n : nat) (θ : 'I_d -> R) (x : grid_values d n) : R :=
  scale.statistic PI (Z.of_nat n) (listed θ) (inverse_form n θ x).

Section Facts.
Context {d : nat} (n : nat) (φ : R) (θ : 'I_d -> R).

Lemma grid_correlation_sym : ((grid_correlation n θ)^T)%R = grid_correlation n θ.
Proof. by rewrite kron_tr; apply: kron_ext => t; apply: correlation_sym. Qed.

Lemma Sigma_sym : ((Sigma n φ θ)^T)%R = Sigma n φ θ.
Proof. by rewrite linearZ /= grid_correlation_sym. Qed.

Hypothesis θ_pos : all_positive θ.
Let pi_pos := PI_RGT_0.
Let cubes_pos := proj1 (ln_product (fun t => pow_lt _ 3 (θ_pos t))).
Let dets_pos t : 0 < (\det (correlation n (θ t)))%R := minors_positive _ _ _ (θ_pos t) (leqnn n).

Lemma variance_by_axes : covariance.variance φ (listed θ) = ∏ t, (PI * φ / (2 * θ t ^ 3)).
Proof.
  have ? := pow_lt 2 d Rlt_0_2.
  rewrite /covariance.variance dimension_listed product_over_listed -!pow_powerRZ -Rpow_mult_distr.
  rewrite -(product_const d (PI * φ)) (eq_bigr (fun t => PI * φ / (2 * θ t ^ 3) * (2 * θ t ^ 3))).
  - rewrite big_split (product_scale d 2); move: cubes_pos.
    by move: (∏ t, (θ t ^ 3)) (∏ t, (PI * φ / _)) => * /=; field; lra.
  - by move=> t _; have ? := θ_pos t; field; lra.
Qed.

Lemma grid_inverse : invmx (grid_correlation n θ) = kron (fun t => invmx (correlation n (θ t))).
Proof. by rewrite kron_inv // => t; apply: correlation_unit. Qed.

Lemma statistic_by_axes x : 0 < INR n ->
  scale_statistic n θ x = ∏ t, (2 / (PI * INR n) * θ t ^ 3) * inverse_form n θ x.
Proof.
  move=> ?; rewrite /scale_statistic /scale.statistic dimension_listed product_over_listed.
  rewrite -!pow_powerRZ -INR_IZR_INZ product_scale /Rdiv Rpow_mult_distr pow_inv Rpow_mult_distr.
  by ring.
Qed.

(* The determinant before (23). *)
Lemma grid_determinant :
  (\det (grid_correlation n θ))%R = ∏ t, (\det (correlation n (θ t)))%R ^ expn n d.-1.
Proof.
  rewrite kron_det => [|t]; last exact: correlation_factor.
  by apply: eq_bigr => t _; rewrite RpowE.
Qed.

Hypothesis φ_pos : 0 < φ.

Let factors_pos t : 0 < PI * φ / (2 * θ t ^ 3).
Proof. by have ? := pow_lt _ 3 (θ_pos t); apply: Rdiv_lt_0_compat; nra. Qed.

Lemma variance_positive : 0 < covariance.variance φ (listed θ).
Proof. by rewrite variance_by_axes; apply: (proj1 (ln_product factors_pos)). Qed.

(* Equation (5) is the logarithm of the density of N(0, Σ). *)
Lemma log_likelihood_is_density x : log_likelihood n φ θ x
  = - INR n ^ d / 2 * ln (2 * PI) - ln (\det (Sigma n φ θ))%R / 2
    - quad (invmx (Sigma n φ θ)) x / 2.
Proof.
  have v_pos := variance_positive; have det_pos : 0 < (\det (grid_correlation n θ))%R.
  { by rewrite grid_determinant; apply: (proj1 (ln_product (fun t => pow_lt _ _ (dets_pos t)))). }
  have det_is : (\det (Sigma n φ θ))%R
    = covariance.variance φ (listed θ) ^ expn n d * (\det (grid_correlation n θ))%R.
  { by rewrite detZ RpowE. }
  have ? := pow_lt _ (expn n d) v_pos; have regular : Sigma n φ θ \in unitmx.
  { by rewrite unitmxE unitfE det_is; apply/eqP/Rgt_not_eq/Rmult_lt_0_compat. }
  rewrite det_is (ln_mult (_ ^ _)) // ln_pow // INR_expn invmxZ // quadZ -RmultE -RinvE.
  - rewrite /log_likelihood /covariance.twice_log_likelihood dimension_listed.
    by rewrite -pow_powerRZ -INR_IZR_INZ -/(inverse_form n θ x); field; lra.
  - exact/eqP/Rgt_not_eq.
Qed.
End Facts.

(* The loss is the log-likelihood times -2 / n^d. *)
Definition loss {d} n φ (θ : 'I_d -> R) x := -2 / INR n ^ d * log_likelihood n φ θ x.

(* What one axis adds to the loss, besides the quadratic form. *)
Definition axis_loss n θ := ln (PI / 2) - 3 * ln θ + ln (\det (correlation n θ))%R / INR n.

(* Equation (23). *)
Lemma loss_by_axes d n φ (θ : 'I_d -> R) x : 0 < INR n -> 0 < φ -> all_positive θ ->
  loss n φ θ x
  = ln (2 * PI) + INR d * ln φ + (∑ t, axis_loss n (θ t)) + / φ ^ d * scale_statistic n θ x.
Proof.
  move=> n_pos φ_pos θ_pos; have pi_pos := PI_RGT_0; have cubes t := pow_lt _ 3 (θ_pos t).
  have ? := pow_lt _ d n_pos; have ? := pow_lt _ d φ_pos.
  have dets t : 0 < (\det (correlation n (θ t)))%R by apply: minors_positive.
  have factors t : 0 < PI * φ / (2 * θ t ^ 3) by have ? := cubes t; apply: Rdiv_lt_0_compat; nra.
  have logs : INR d * ln φ + (∑ t, axis_loss n (θ t))
    = ln (covariance.variance φ (listed θ)) + / INR n ^ d * ln (\det (grid_correlation n θ))%R.
  { rewrite variance_by_axes // grid_determinant // (proj2 (ln_product factors)).
    rewrite (proj2 (ln_product (fun t => pow_lt _ (expn n d.-1) (dets t)))).
    rewrite -(sum_const d) big_distrr -!big_split; apply: eq_bigr => t _.
    have ? := θ_pos t; have ? := cubes t; have ? := pow_lt _ d.-1 n_pos.
    have -> : INR n ^ d = INR n * INR n ^ d.-1 by rewrite -{1}(ltn_predK (ltn_ord t)).
    rewrite (_ : PI * φ / _ = PI / 2 * φ * / θ t ^ 3); last by field; lra.
    rewrite ln_mult ?ln_Rinv ?(ln_mult (PI / 2)) ?ln_pow ?INR_expn //; try nra.
    - by rewrite /axis_loss; set l := ln (\det _)%R; rewrite /=; field; lra.
    - exact: Rinv_0_lt_compat. }
  rewrite (Rplus_assoc (ln _)) logs /loss /log_likelihood /covariance.twice_log_likelihood.
  move: (ln (covariance.variance _ _)) (proj1 (ln_product cubes)) => l.
  rewrite /scale_statistic /scale.statistic /covariance.variance.
  rewrite dimension_listed product_over_listed -!pow_powerRZ -INR_IZR_INZ.
  move: (∏ t, _) (pow_lt _ d pi_pos) (pow_lt _ d Rlt_0_2) => *; field; lra.
Qed.
