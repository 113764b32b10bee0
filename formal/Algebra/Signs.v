(* For every w > 0 the roots α₁ < α₂ of Theorem 1 are real and negative, and
   none of the paper's denominators vanishes. *)
From Loh Require Import Model.
From Loh Require Analysis.Roots.

Lemma tau_minus_1 w u : tau w u (-1) = (w - 1) * u + (1 + w) * u ^ 3.
Proof. reflexivity. Qed.

Lemma linear_eq w u : linear w u = 1 - u ^ 4 - 4 * w * u ^ 2.
Proof. unfold linear, constant, a; rewrite tau_minus_1; ring. Qed.

Section Signs.
Context {w u : R} (V : valid w u).
Local Notation t := (tau w u (-1)).
Local Notation α₁ := (alpha_1 w u).
Local Notation α₂ := (alpha_2 w u).

(* Calculus enters only here: these follow from tanh w < w < sinh w. *)
Lemma u_range : 0 < u < 1.
Proof. destruct V as [? ->]; now apply Roots.u_bounds. Qed.

Lemma tau_positive : 0 < t.
Proof. destruct V as [? ->]; now apply Roots.root_mean_pos. Qed.

Lemma linear_above : 4 * t < linear w u.
Proof. rewrite linear_eq; destruct V as [? ->]; now apply Roots.root_sum_large. Qed.

Lemma linear_below : linear w u < 2 * a_tilde w u.
Proof.
  rewrite linear_eq; destruct V as [w_positive ->].
  pose proof (Roots.root_sum_small w w_positive) as bound.
  unfold Roots.root_sum, Roots.two_sites, a_tilde in *; lra.
Qed.

Lemma leading_eq : leading w u = t / u.
Proof.
  pose proof u_range; unfold leading, constant, b.
  rewrite tau_minus_1; field; lra.
Qed.

Lemma leading_positive : 0 < leading w u.
Proof.
  rewrite leading_eq; apply Rdiv_lt_0_compat; [apply tau_positive|apply u_range].
Qed.

Lemma discriminant_eq : discriminant w u = linear w u ^ 2 - 4 * t ^ 2.
Proof.
  pose proof u_range; unfold discriminant, constant.
  rewrite leading_eq; field; lra.
Qed.

Lemma discriminant_positive : 0 < discriminant w u.
Proof.
  pose proof tau_positive; pose proof linear_above.
  rewrite discriminant_eq; nra.
Qed.

Lemma alpha_sum : α₁ + α₂ = - linear w u / leading w u.
Proof. pose proof leading_positive; unfold alpha_1, alpha_2; field; lra. Qed.

Lemma alpha_product : α₁ * α₂ = u ^ 2.
Proof.
  pose proof u_range; pose proof tau_positive; pose proof leading_positive.
  pose proof discriminant_positive.
  transitivity
    ((linear w u ^ 2 - sqrt (discriminant w u) ^ 2) / (2 * leading w u) ^ 2).
  - unfold alpha_1, alpha_2; field; lra.
  - rewrite pow2_sqrt, discriminant_eq, leading_eq by lra; field; lra.
Qed.

Lemma alpha_order : α₁ < α₂ < 0.
Proof.
  pose proof u_range; pose proof tau_positive; pose proof linear_above.
  pose proof (sqrt_lt_R0 _ discriminant_positive); pose proof leading_positive.
  assert (0 < / (2 * leading w u)) by (apply Rinv_0_lt_compat; lra).
  assert (α₁ < α₂ /\ α₁ < 0) by (unfold alpha_1, alpha_2, Rdiv; nra).
  pose proof alpha_product; nra.
Qed.

Lemma growth_order : 0 < growth_2 w u < growth_1 w u.
Proof.
  pose proof alpha_order; pose proof leading_positive.
  unfold growth_1, growth_2; nra.
Qed.

Lemma gaps_negative : gap_1 w u < 0 /\ gap_2 w u < 0.
Proof.
  pose proof growth_order; pose proof u_range; pose proof tau_positive.
  unfold gap_1, gap_2, constant, growth_1, growth_2 in *; nra.
Qed.

(* ã α₁ + u² b̃, by which Theorems 6 and 7 divide. *)
Lemma weight_1_negative : weight_1 w u < 0.
Proof.
  pose proof alpha_order; pose proof leading_positive; pose proof linear_below.
  pose proof (sqrt_pos (discriminant w u)).
  replace (weight_1 w u)
    with (α₁ * (a_tilde w u + (sqrt (discriminant w u) - linear w u) / 2)); [nra|].
  unfold weight_1; rewrite <- alpha_product.
  replace (b_tilde w u) with (leading w u)
    by (unfold leading, constant, b, b_tilde; rewrite tau_minus_1; ring).
  unfold alpha_2; field; lra.
Qed.

(* All of the paper's denominators, for `field` to find. *)
Lemma denominators :
  u <> 0 /\ t <> 0 /\ leading w u <> 0 /\ α₁ <> 0 /\ α₂ <> 0 /\ α₁ - α₂ <> 0 /\
  growth_1 w u <> 0 /\ growth_2 w u <> 0 /\ gap_1 w u <> 0 /\ gap_2 w u <> 0 /\
  weight_1 w u <> 0.
Proof.
  pose proof u_range; pose proof tau_positive; pose proof leading_positive.
  pose proof alpha_order; pose proof growth_order; pose proof gaps_negative.
  pose proof weight_1_negative; repeat split; lra.
Qed.

End Signs.

Ltac know_denominators V :=
  destruct (denominators V) as (? & ? & ? & ? & ? & ? & ? & ? & ? & ? & ?).
