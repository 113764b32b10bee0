(* The functions f, g and h in the proof of Theorem 10, and how fast f and g grow. *)
From Loh Require Import Model.

Notation f := divergence.f.
Notation g := divergence.g.
Notation h := divergence_repairs.h.

Lemma ln_below x : 0 < x -> ln x <= x - 1.
Proof. intro. generalize (exp_ineq1_le (ln x)). rewrite exp_ln by easy. lra. Qed.

Lemma f_at_1 : f 1 = 0.
Proof. unfold f. rewrite ln_1. lra. Qed.

(* f is strictly convex: it lies above its tangent at s. *)
Lemma f_above_tangent s s' : 0 < s -> 0 < s' -> s <> s' -> f s + (s' - s) * (1 - / s) < f s'.
Proof.
  intros ? ? differ. assert (ln s' - ln s <> 0) as apart.
  { intro. apply differ, ln_inv; lra. }
  generalize (exp_ineq1 _ apart). unfold Rminus at 2. rewrite exp_plus, exp_Ropp, !exp_ln by easy.
  generalize (Rinv_r s). unfold f. lra.
Qed.

Lemma f_monotone s s' : 1 <= s < s' \/ 0 < s' < s /\ s <= 1 -> f s < f s'.
Proof.
  intro order. generalize (f_above_tangent s s' ltac:(lra) ltac:(lra) ltac:(lra)).
  enough (0 <= (s' - s) * (1 - / s)) by lra.
  replace (1 - / s) with ((s - 1) * / s) by (field; lra). rewrite <- Rmult_assoc.
  apply Rmult_le_pos; [nra | left; apply Rinv_0_lt_compat; lra].
Qed.

Lemma f_grows s : 0 < s -> (s - 1) ^ 2 <= 2 * (1 + s) * f s.
Proof.
  intro pos. pose proof (sqrt_lt_R0 s pos) as root. rewrite <- (sqrt_sqrt s) by lra.
  revert root. generalize (sqrt s). intros r root. unfold f. rewrite ln_mult by easy.
  generalize (ln_below r root) (pow2_ge_0 ((r - 1) ^ 2)). nra.
Qed.

Lemma f_small s : 0 < s -> s * f s <= (s - 1) ^ 2.
Proof.
  intro pos. generalize (ln_below _ (Rinv_0_lt_compat s pos)) (Rinv_r s).
  rewrite ln_Rinv by easy. unfold f. nra.
Qed.

(* h comes from the trace, and the rest of g from the determinant. *)
Lemma g_split θ θ' : 0 < θ -> 0 < θ' -> g θ θ' = h θ θ' - 4 * (ln θ' - ln θ) - 2 * (θ' - θ).
Proof.
  intros. unfold g, h, Rdiv. rewrite ln_mult, ln_Rinv by auto using Rinv_0_lt_compat. ring.
Qed.

Lemma g_grows θ θ' : 0 < θ -> 0 < θ' -> 2 * (θ' / θ - 1) ^ 2 <= g θ θ'.
Proof.
  intros. unfold g. set (r := θ' / θ). assert (0 < r) by now apply Rdiv_lt_0_compat.
  replace θ' with (r * θ) by (unfold r; field; lra). clearbody r.
  generalize (ln_below r ltac:(easy)) (pow2_ge_0 (r - 1)). intros.
  assert (0 <= (r - 1) ^ 2 * (r + θ * (r * r + 2 * r + 5) / 4)) by (apply Rmult_le_pos; nra). lra.
Qed.
