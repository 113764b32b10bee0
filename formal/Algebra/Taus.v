(* The four τ families, as combinations of correlations and in closed form. *)
From Loh Require Import Model Signs.

(* The sequence (A + (A + B) k) u^k, whose generating function, in z / u, is
   (A + B z) / (1 - z)^2. *)
Definition ramp (u A B : R) (k : Z) : R := (A + (A + B) * IZR k) * u ** k.

Section Taus.
Context {w u : R} (V : valid w u).
Local Notation ρ := (rho w u).

(* Remove each |k| by its sign, and expand the powers. *)
Local Ltac by_definition :=
  pose proof (u_range V); unfold rho, tau_hat, tau_tilde, tau_star, tau;
  index_cases;
  repeat match goal with |- context [Z.abs ?k] =>
    first [rewrite (Z.abs_eq k) by lia | rewrite (Z.abs_neq k) by lia] end;
  try match goal with lag : ?k = _ :> Z |- _ => subst k end;
  algebra.

Lemma tau_rho k : ρ k - 2 * u * ρ (k + 1) + u ^ 2 * ρ (k + 2) = tau w u k.
Proof. by_definition. Qed.

Lemma tau_hat_rho k : (-2 <= k)%Z ->
  ρ k - 3 * u ^ 2 * ρ (k + 2) + 2 * u ^ 3 * ρ (k + 3) = tau_hat w u k.
Proof. intro; by_definition. Qed.

Lemma tau_tilde_rho k : (-2 <= k)%Z ->
  ρ k - 3 / 2 * u * ρ (k + 1) + 1 / 2 * u ^ 3 * ρ (k + 3) = tau_tilde w u k.
Proof. intro; by_definition. Qed.

(* Further to the left, both combinations vanish. *)
Lemma tau_hat_left k : (k < -2)%Z ->
  ρ k - 3 * u ^ 2 * ρ (k + 2) + 2 * u ^ 3 * ρ (k + 3) = 0.
Proof. intro; by_definition. Qed.

Lemma tau_tilde_left k : (k < -2)%Z ->
  ρ k - 3 / 2 * u * ρ (k + 1) + 1 / 2 * u ^ 3 * ρ (k + 3) = 0.
Proof. intro; by_definition. Qed.

Lemma tau_left k : (k < -1)%Z -> tau w u k = 0.
Proof. intro; unfold tau; now index_cases. Qed.

Lemma tau_star_rho k : (0 <= k)%Z ->
  ρ k * ρ 0 - ρ (-1) * ρ (k + 1) = tau_star w u k.
Proof. intro; by_definition. Qed.

Lemma tau_ramp k : (0 <= k)%Z -> tau w u k = ramp u (a w u) (b w u) k.
Proof. intro; unfold ramp, a, b; by_definition. Qed.

Lemma tau_star_ramp k : (0 <= k)%Z ->
  tau_star w u k = ramp u (a_tilde w u) (b_tilde w u) k.
Proof. intro; unfold ramp, a_tilde, b_tilde; by_definition. Qed.

End Taus.
