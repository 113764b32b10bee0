(* The paper's symbols, as generated, in terms of the roots λ₁ and λ₂. *)
From Loh Require Import Model Signs.
From Loh.Analysis Require Import Roots Dominant.

Section Symbols.
Variable w : R.
Hypothesis w_pos : 0 < w.
Local Notation u := (exp (- w)).

Let V : valid w u := conj w_pos eq_refl.
Let u_pos := exp_pos (- w).
Let mean_pos := root_mean_pos w w_pos.
Let order := lambda_order w w_pos.
Let small := lambda_2_small w w_pos.

Lemma tau_is_mean : tau w u (-1) = root_mean w.
Proof. reflexivity. Qed.

Lemma leading_by_roots : leading w u = root_mean w / u.
Proof. exact (leading_eq V). Qed.

Lemma linear_by_roots : linear w u = root_sum w.
Proof. apply linear_eq. Qed.

Lemma discriminant_by_roots : discriminant w u = radicand w.
Proof. now rewrite (discriminant_eq V), linear_by_roots. Qed.

Lemma alpha_1_by_roots : alpha_1 w u = - u * lambda_1 w / root_mean w.
Proof.
  unfold alpha_1, lambda_1.
  rewrite discriminant_by_roots, linear_by_roots, leading_by_roots. field. lra.
Qed.

Lemma alpha_2_by_roots : alpha_2 w u = - u * lambda_2 w / root_mean w.
Proof.
  unfold alpha_2, lambda_2.
  rewrite discriminant_by_roots, linear_by_roots, leading_by_roots. field. lra.
Qed.

Lemma growth_1_by_roots : growth_1 w u = lambda_1 w.
Proof. unfold growth_1. rewrite leading_by_roots, alpha_1_by_roots. field. lra. Qed.

Lemma growth_2_by_roots : growth_2 w u = lambda_2 w.
Proof. unfold growth_2. rewrite leading_by_roots, alpha_2_by_roots. field. lra. Qed.

Lemma weight_by_roots x :
  a_tilde w u * (- u * x / root_mean w) + u ^ 2 * b_tilde w u
  = - u * (two_sites w * x - lambda_1 w * lambda_2 w) / root_mean w.
Proof.
  rewrite (lambda_product w w_pos).
  replace (a_tilde w u) with (two_sites w) by (unfold a_tilde, two_sites; ring).
  replace (b_tilde w u) with (root_mean w / u)
    by (unfold b_tilde, root_mean; field; lra).
  field. lra.
Qed.

Lemma weight_1_by_roots : weight_1 w u = alpha_1 w u * (two_sites w - lambda_2 w).
Proof. unfold weight_1. rewrite alpha_1_by_roots, weight_by_roots. field. lra. Qed.

Lemma weight_2_by_roots : weight_2 w u = alpha_2 w u * (two_sites w - lambda_1 w).
Proof. unfold weight_2. rewrite alpha_2_by_roots, weight_by_roots. field. lra. Qed.

(* The bases of the powers in Theorems 6 and 7. *)
Lemma alpha_ratio : alpha_2 w u / alpha_1 w u = growth_2 w u / growth_1 w u.
Proof.
  rewrite growth_1_by_roots, growth_2_by_roots, alpha_1_by_roots, alpha_2_by_roots.
  field. lra.
Qed.

Lemma corner_ratio : - u / alpha_1 w u = tau w u (-1) / growth_1 w u.
Proof. rewrite growth_1_by_roots, alpha_1_by_roots, tau_is_mean. field. lra. Qed.

Lemma decay_ratio : u / alpha_1 w u = -1 * (tau w u (-1) / growth_1 w u).
Proof. rewrite <- corner_ratio. unfold Rdiv. ring. Qed.

(* So nothing in Theorems 5 to 7 is divided by zero. *)
Lemma signs :
  0 < tau w u (-1) /\ 0 < growth_2 w u < growth_1 w u /\
  alpha_1 w u < alpha_2 w u < 0 /\ weight_1 w u < 0.
Proof.
  rewrite growth_1_by_roots, growth_2_by_roots.
  auto using (alpha_order V), (weight_1_negative V).
Qed.

Lemma leading_term_by_roots k :
  determinant_expansion.leading_term w u (Z.of_nat k + 2) = dominant w (S k).
Proof.
  unfold determinant_expansion.leading_term, dominant.
  rewrite Z.add_simpl_r, <- pow_powerRZ, growth_1_by_roots.
  rewrite weight_1_by_roots, alpha_1_by_roots, alpha_2_by_roots.
  simpl. field. nra.
Qed.

(* The second term of Theorem 1 over the first, for m sites. *)
Definition second_term (m : Z) :=
  weight_2 w u / weight_1 w u * (alpha_2 w u / alpha_1 w u) ** (m - 2).

Lemma second_term_by_roots k : second_term (Z.of_nat k + 2) = shortfall w (S k).
Proof.
  unfold second_term, shortfall.
  rewrite Z.add_simpl_r, <- pow_powerRZ, alpha_ratio.
  rewrite growth_1_by_roots, growth_2_by_roots, weight_1_by_roots, weight_2_by_roots.
  rewrite alpha_1_by_roots, alpha_2_by_roots. simpl. field. lra.
Qed.

End Symbols.
