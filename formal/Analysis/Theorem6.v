(* Theorem 6: the border of the inverse. The last column and the two entries
   beside it are compared with their cofactors from Theorems 1 to 4. The first
   column is the last one upside down. The constant in O(qⁿ) is 2/q³, whatever θ. *)
From Loh Require Import Model Signs Modes AppendixB Inverse.
From Loh Require Import Theorem1 Theorem2 Theorem3 Theorem4.
From Loh.Analysis Require Import Dominant Symbols Theorem5 Entries.
Import appendix_b inverse_approximations.

(* claim: theorem-6/first-last *)
Theorem theorem_6_first_last θ n :
  0 < θ -> (5 <= n)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  within (2 * q ** (n - 3))
    (inverse_entry n (Rmat θ n) 1 n)
    (Theorem6_entry_1_n w u n).
Proof.
  intros. apply entry_by_cofactor; [assumption | lia .. |].
  rewrite theorem_2 by (assumption || lia).
  unfold Theorem6_entry_1_n. compare_at w.
Qed.

(* claim: theorem-6/second-last *)
Theorem theorem_6_second_last θ n :
  0 < θ -> (5 <= n)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  within (2 * q ** (n - 3))
    (inverse_entry n (Rmat θ n) 2 n)
    (Theorem6_entry_2_n w u n).
Proof.
  intros. apply entry_by_cofactor; [assumption | lia .. |].
  rewrite theorem_3_repaired by (assumption || lia).
  unfold Theorem6_entry_2_n, inverse.theorem_3. rewrite Z.eqb_refl. compare_at w.
Qed.

Lemma lemma_a2_at_1 w u :
  alpha_1 w u <> alpha_2 w u -> inverse.lemma_a2 w u 1 = tau w u 0.
Proof.
  intro distinct. unfold inverse.lemma_a2, tail_weight_1, tail_weight_2, a, tau.
  simpl. field. lra.
Qed.

(* claim: theorem-6/second-penultimate *)
Theorem theorem_6_second_penultimate θ n :
  0 < θ -> (5 <= n)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  within (2 * q ** (n - 3))
    (inverse_entry n (Rmat θ n) 2 (n - 1))
    (Theorem6_entry_2_n1 w u n).
Proof.
  intros. apply entry_by_cofactor; [assumption | lia .. |].
  rewrite theorem_3_repaired by (assumption || lia).
  unfold Theorem6_entry_2_n1, inverse.theorem_3.
  destruct (Z.eqb_spec n (n - 1)); [lia |].
  replace (n - (n - 1))%Z with 1%Z by lia.
  rewrite lemma_a2_at_1; [compare_at w |].
  apply Rlt_not_eq, alpha_order, valid_at; [assumption | lia].
Qed.

(* The paper gives each of the two terms its own factor 1 + O(qⁿ). One will do. *)
(* claim: theorem-6/inner-last *)
Theorem theorem_6_inner_last θ n i :
  0 < θ -> (3 <= i <= n - 2)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  within (2 * q ** (n - 3))
    (inverse_entry n (Rmat θ n) i n)
    (Theorem6_entry_i_n_1 w u n i + Theorem6_entry_i_n_2 w u n i).
Proof.
  intros. apply entry_by_cofactor; [assumption | lia .. |].
  rewrite last_column by (assumption || lia).
  unfold Theorem6_entry_i_n_1, Theorem6_entry_i_n_2. compare_at w.
Qed.

(* claim: theorem-6/penultimate-penultimate *)
Theorem theorem_6_penultimate_penultimate θ n :
  0 < θ -> (5 <= n)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  within (2 * q ** (n - 3))
    (inverse_entry n (Rmat θ n) (n - 1) (n - 1))
    (Theorem6_entry_n1_n1 w u n).
Proof.
  intros. apply entry_by_cofactor; [assumption | lia .. |].
  rewrite eq_12 by (assumption || lia).
  unfold Theorem6_entry_n1_n1. compare_at w.
Qed.

Lemma C_3_simple {w u} (V : valid w u) α : α = alpha_1 w u \/ α = alpha_2 w u ->
  _c3 w u (leading w u * α - notation.constant w u) = tau w u (-1) * (1 - 2 * α).
Proof.
  intro root. generalize (u_range V) (tau_positive V) (alpha_order V). intros.
  assert (α < 0) by lra. assert (α - u ^ 2 < 0) by nra.
  assert (vanishes :
    α ^ 2 - (alpha_1 w u + alpha_2 w u) * α + alpha_1 w u * alpha_2 w u = 0)
    by (destruct root as [-> | ->]; ring).
  apply Rminus_diag_uniq.
  rewrite <- (Rmult_0_r (2 * tau w u (-1) * α / (α - u ^ 2) ^ 2)), <- vanishes.
  rewrite (alpha_sum V), (alpha_product V), (leading_eq V), linear_eq.
  replace (_ * α - _) with (tau w u (-1) / u * (α - u ^ 2))
    by (unfold notation.constant; field; lra).
  unfold _c3, _bracket_1, tau_hat. index_cases. rewrite tau_minus_1 in *. field. lra.
Qed.

Lemma C_3_order w : 0 < w -> 0 < C_3_2 w (exp (- w)) < C_3_1 w (exp (- w)).
Proof.
  intro w_pos. unfold C_3_1, C_3_2, gap_1, gap_2.
  rewrite !(C_3_simple (conj w_pos eq_refl)) by auto.
  generalize (signs w w_pos). nra.
Qed.

(* This formula and the next drop the second term of their cofactor as well. *)
(* claim: theorem-6/penultimate-last *)
Theorem theorem_6_penultimate_last θ n :
  0 < θ -> (5 <= n)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  within (2 * q ** (n - 3))
    (inverse_entry n (Rmat θ n) (n - 1) n)
    (Theorem6_entry_n1_n w u n).
Proof.
  intros. assert (0 < w) by (apply w_positive; [assumption | lia]).
  assert (order : 0 < C_3_2 w u < C_3_1 w u) by now apply C_3_order.
  apply entry_by_most_of_cofactor
    with (d := C_3_2 w u / C_3_1 w u * second_term w (n - 2));
    [assumption | lia .. | |].
  - generalize (second_term_small w (n - 2) ltac:(assumption) ltac:(lia)).
    replace (n - 2 - 1)%Z with (n - 3)%Z by lia.
    set (ratio := C_3_2 w u / C_3_1 w u).
    assert (ratio * C_3_1 w u = C_3_2 w u) by (unfold ratio; field; lra).
    assert (0 < ratio < 1) by nra. rewrite !abs_le. nra.
  - replace (minor _ _ n _) with (minor (Rmat θ n) (n - 1) (n - 1 + 1) (n - 1))
      by (f_equal; lia).
    rewrite eq_14 by (assumption || lia).
    unfold Theorem6_entry_n1_n. compare_at w.
Qed.

(* claim: theorem-6/last-last *)
Theorem theorem_6_last_last θ n :
  0 < θ -> (5 <= n)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  within (2 * q ** (n - 3))
    (inverse_entry n (Rmat θ n) n n)
    (Theorem6_entry_n_n w u n).
Proof.
  intros. apply entry_by_most_of_cofactor with (d := second_term w (n - 1));
    [assumption | lia .. | |].
  - apply Rle_trans with (q ** (n - 1 - 1)); [| apply q_power_decreases; lia].
    apply second_term_small; [apply w_positive; [assumption |] |]; lia.
  - rewrite minor_last, theorem_1 by (assumption || lia).
    unfold Theorem6_entry_n_n.
    replace (leading w u * alpha_1 w u) with (- growth_1 w u)
      by (unfold growth_1; ring).
    compare_at w.
Qed.

Lemma first_column θ n i k : 0 < θ -> (1 <= i <= n)%Z -> (k = n + 1 - i)%Z ->
  inverse_entry n (Rmat θ n) i 1 = inverse_entry n (Rmat θ n) k n.
Proof.
  intros. rewrite inverse_symmetric, inverse_reflected by (assumption || lia).
  f_equal; lia.
Qed.

(* claim: theorem-6/first-first *)
Theorem theorem_6_first_first θ n :
  0 < θ -> (5 <= n)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  within (2 * q ** (n - 3))
    (inverse_entry n (Rmat θ n) 1 1)
    (Theorem6_entry_n_n w u n).
Proof.
  intros. rewrite (first_column θ n 1 n) by (assumption || lia).
  now apply theorem_6_last_last.
Qed.

(* claim: theorem-6/second-first *)
Theorem theorem_6_second_first θ n :
  0 < θ -> (5 <= n)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  within (2 * q ** (n - 3))
    (inverse_entry n (Rmat θ n) 2 1)
    (Theorem6_entry_n1_n w u n).
Proof.
  intros. rewrite (first_column θ n 2 (n - 1)) by (assumption || lia).
  now apply theorem_6_penultimate_last.
Qed.

(* claim: theorem-6/penultimate-first *)
Theorem theorem_6_penultimate_first θ n :
  0 < θ -> (5 <= n)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  within (2 * q ** (n - 3))
    (inverse_entry n (Rmat θ n) (n - 1) 1)
    (Theorem6_entry_2_n w u n).
Proof.
  intros. rewrite (first_column θ n (n - 1) 2) by (assumption || lia).
  now apply theorem_6_second_last.
Qed.

(* claim: theorem-6/inner-first *)
Theorem theorem_6_inner_first θ n i :
  0 < θ -> (3 <= i <= n - 2)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  within (2 * q ** (n - 3))
    (inverse_entry n (Rmat θ n) i 1)
    (Theorem6_entry_i_1_1 w u n i + Theorem6_entry_i_1_2 w u n i).
Proof.
  intros. rewrite (first_column θ n i (n + 1 - i)) by (assumption || lia).
  replace (_ + Theorem6_entry_i_1_2 w u n i) with
    (Theorem6_entry_i_n_1 w u n (n + 1 - i) + Theorem6_entry_i_n_2 w u n (n + 1 - i)).
  - apply theorem_6_inner_last; [assumption | lia].
  - unfold Theorem6_entry_i_n_1, Theorem6_entry_i_n_2.
    unfold Theorem6_entry_i_1_1, Theorem6_entry_i_1_2. compare_at w.
Qed.

(* The hypotheses can be met. *)
Example theorem_6_first_last_applies :=
  theorem_6_first_last 1 6 Rlt_0_1 ltac:(lia).
Example theorem_6_second_last_applies :=
  theorem_6_second_last 1 6 Rlt_0_1 ltac:(lia).
Example theorem_6_second_penultimate_applies :=
  theorem_6_second_penultimate 1 6 Rlt_0_1 ltac:(lia).
Example theorem_6_inner_last_applies :=
  theorem_6_inner_last 1 6 3 Rlt_0_1 ltac:(lia).
Example theorem_6_penultimate_penultimate_applies :=
  theorem_6_penultimate_penultimate 1 6 Rlt_0_1 ltac:(lia).
Example theorem_6_penultimate_last_applies :=
  theorem_6_penultimate_last 1 6 Rlt_0_1 ltac:(lia).
Example theorem_6_last_last_applies :=
  theorem_6_last_last 1 6 Rlt_0_1 ltac:(lia).
Example theorem_6_first_first_applies :=
  theorem_6_first_first 1 6 Rlt_0_1 ltac:(lia).
Example theorem_6_second_first_applies :=
  theorem_6_second_first 1 6 Rlt_0_1 ltac:(lia).
Example theorem_6_penultimate_first_applies :=
  theorem_6_penultimate_first 1 6 Rlt_0_1 ltac:(lia).
Example theorem_6_inner_first_applies :=
  theorem_6_inner_first 1 6 3 Rlt_0_1 ltac:(lia).
