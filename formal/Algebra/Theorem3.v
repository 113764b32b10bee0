(* Theorem 3: the minors without the second row. It needs j >= 4. *)
From Coquelicot Require Import Coquelicot.
From Loh Require Import Analysis.Hyperbolic.
From Loh Require Import Model Signs RowReduction LemmaA2 Blocks.

(* e^(2w) is above its Taylor polynomial of degree 2. *)
Lemma quadratic_below_exp {w u} : valid w u ->
  (1 + 2 * w + 2 * w ^ 2) * u ^ 2 < 1.
Proof.
  intros [w_positive ->]; apply Rminus_gt_0_lt.
  apply (positive_by_derivative
    (fun x => 1 - (1 + 2 * x + 2 * x ^ 2) * exp (- x) ^ 2)
    (fun x => (2 * x * exp (- x)) ^ 2)); [| | |easy].
  - rewrite Ropp_0, exp_0; ring.
  - intro x; auto_derive; [easy|ring].
  - intros x ?; apply pow_lt; pose proof (exp_pos (- x)); nra.
Qed.

Section Theorem3.
Context {w u : R} (V : valid w u).
Local Notation t := (tau w u (-1)).
Local Notation M := (minor (kernel w u)).
Local Notation brace := (tau_tilde w u (-2) * ((1 + 2 * w) ^ 2 * u ^ 4 - 1)
  + tau_tilde w u (-1) * tau_star w u 1).

(* The first two rows, with the columns 1 and c. *)
Lemma second_row_front j c : (2 <= j)%Z ->
  front w u 2 j 2 c = rho w u (c - 3) * rho w u 0 - rho w u 2 * rho w u (c - 1).
Proof.
  intro; rewrite (front_step V), minor_front, !front_1, !first_rows by lia.
  now rewrite !(skip_before j) by lia.
Qed.

(* The theorem's brace is the minor of size 3. *)
Lemma second_row_start j : (4 <= j)%Z -> M 2 j 3 = brace.
Proof.
  intro; know_denominators V.
  rewrite minor_front, (front_step V), minor_front, !skip_before by lia.
  rewrite !second_row_front, !(row_next V 2) by lia.
  unfold rho, tau_star; cbn -[powerRZ pow tau_tilde]; algebra.
Qed.

Lemma second_row_minor n j : (4 <= j <= n)%Z ->
  M 2 j (n - 1) = inverse.theorem_3 w u n j.
Proof.
  intro; know_denominators V.
  assert (before_j : M 2 j (j - 1) = t ** (j - 4) * brace).
  { rewrite (triangular_block V), second_row_start by lia; do 2 f_equal; lia. }
  unfold inverse.theorem_3; index_cases.
  - subst n; rewrite before_j; ring.
  - rewrite (trailing_block V), before_j by lia; do 2 f_equal; lia.
Qed.

Lemma brace_positive : 0 < brace.
Proof.
  pose proof (u_range V); pose proof (quadratic_below_exp V); destruct V as [? _].
  replace brace with ((w * u) ^ 2 * ((1 - u ^ 2) * (1 - (1 + 2 * w) * u ^ 2))).
  - apply Rmult_lt_0_compat; [apply pow_lt|apply Rmult_lt_0_compat]; nra.
  - unfold tau_tilde, tau_star; cbn -[powerRZ pow tau].
    rewrite tau_minus_1; algebra.
Qed.

(* At n = j = 3 the printed formula is too large. *)
Lemma printed_too_large : M 2 3 2 < inverse.theorem_3 w u 3 3.
Proof.
  pose proof (u_range V); pose proof (tau_positive V).
  pose proof (quadratic_below_exp V); apply Rminus_gt_0_lt.
  replace (_ - _) with (u ^ 2 * ((1 - (1 + 2 * w) * u ^ 2)
    * (1 - (1 + 2 * w + 2 * w ^ 2) * u ^ 2)) / t).
  - apply Rdiv_lt_0_compat; [|easy].
    apply Rmult_lt_0_compat; [|apply Rmult_lt_0_compat]; nra.
  - rewrite minor_front, second_row_front by lia.
    unfold inverse.theorem_3, rho, tau_tilde, tau_star; cbn -[powerRZ pow tau].
    expand_powers; rewrite tau_minus_1 in *; field; lra.
Qed.

End Theorem3.

(* claim: theorem-3 *)
Theorem theorem_3_fails_as_printed θ : 0 < θ ->
  let w := θ / 3 in let u := exp (- w) in
  minor (Rmat θ 3) 2 3 (3 - 1) < inverse.theorem_3 w u 3 3.
Proof. intros ? w u; in_terms_of w u V; now apply printed_too_large. Qed.

(* claim: theorem-3 *)
Theorem theorem_3_repaired θ n j : 0 < θ -> (n - 1 <= j <= n /\ 4 <= j)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  minor (Rmat θ n) 2 j (n - 1) = inverse.theorem_3 w u n j.
Proof. intros ? ? w u; in_terms_of w u V; apply (second_row_minor V); lia. Qed.

(* The last factor of the formula is the true determinant of Ã. *)
(* claim: theorem-3 *)
Theorem last_factor θ n j : 0 < θ -> (1 <= j <= n)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  det (n - j) (reduction_repairs.tail_entry w u (n - j))
  = if (n =? j)%Z then 1 else inverse.lemma_a2 w u (n - j).
Proof.
  intros; index_cases.
  - subst j; rewrite Z.sub_diag; apply det_0.
  - apply lemma_a2; [easy|lia].
Qed.

Example theorem_3_fails_as_printed_applies := theorem_3_fails_as_printed 1 Rlt_0_1.
Example theorem_3_repaired_applies := theorem_3_repaired 1 5 4 Rlt_0_1 ltac:(lia).
Example last_factor_applies := last_factor 1 5 4 Rlt_0_1 ltac:(lia).
