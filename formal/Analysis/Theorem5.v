(* Theorem 5: the determinant for large n. Its second form is false as printed. *)
From Loh Require Import Model Theorem1.
From Loh.Analysis Require Import Roots Dominant Bounded Bracket Symbols.
Import determinant_expansion.

Definition q := root_ratio (sqrt 3).

Lemma w_positive θ n : 0 < θ -> (0 < n)%Z -> 0 < θ / IZR n.
Proof. intros. now apply Rdiv_lt_0_compat, IZR_lt. Qed.

Lemma at_least_two m : (2 <= m)%Z -> exists k, m = (Z.of_nat k + 2)%Z.
Proof. exists (Z.to_nat (m - 2)). lia. Qed.

(* Theorem 1, with its first term taken out. *)
Lemma det_factors θ n m : 0 < θ -> (2 <= m <= n)%Z ->
  let w := θ / IZR n in
  det m (Rmat θ n) = leading_term w (exp (- w)) m * (1 - second_term w m).
Proof.
  intros θ_pos range w. rewrite theorem_1 by assumption. fold w.
  assert (w_pos : 0 < w) by (apply w_positive; [assumption | lia]).
  pose proof (signs w w_pos).
  unfold determinant.closed_form, leading_term, second_term.
  rewrite alpha_ratio, power_quotient by assumption. algebra.
Qed.

Lemma second_term_small w m :
  0 < w -> (2 <= m)%Z -> Rabs (second_term w m) <= q ** (m - 1).
Proof.
  intros w_pos [k ->]%at_least_two. rewrite second_term_by_roots by assumption.
  replace (_ - 1)%Z with (Z.of_nat (S k)) by lia. rewrite <- pow_powerRZ.
  now apply shortfall_small.
Qed.

(* claim: theorem-5/leading-term *)
Theorem theorem_5_first_form θ n :
  0 < θ -> (2 <= n)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  within (q ** (n - 1)) (det n (Rmat θ n)) (leading_term w u n).
Proof.
  intros θ_pos size w u. exists (- second_term w n). split.
  - rewrite Rabs_Ropp. apply second_term_small, size.
    apply w_positive; [assumption | lia].
  - apply det_factors; [assumption | lia].
Qed.

Lemma det_by_bracket θ n : 0 < θ -> (2 <= n)%Z ->
  let w := θ / IZR n in
  det n (Rmat θ n)
  = prefactor w (exp (- w)) n (sqrt 3) * true_bracket w (Z.to_nat n).
Proof.
  intros θ_pos size w. rewrite det_factors by (assumption || lia). fold w.
  assert (w_pos : 0 < w) by (apply w_positive; [assumption | lia]).
  clearbody w. destruct (at_least_two n size) as [k ->].
  rewrite leading_term_by_roots, second_term_by_roots, dominant_factors by assumption.
  unfold prefactor. rewrite !pow_powerRZ. repeat f_equal; lia.
Qed.

Lemma prefactor_positive w n : 0 < w -> 0 < prefactor w (exp (- w)) n (sqrt 3).
Proof.
  intro w_pos. generalize sqrt3_bounds (exp_pos (- w)). intros.
  repeat apply Rmult_lt_0_compat; try apply powerRZ_lt; lra.
Qed.

(* claim: theorem-5/expansion *)
Theorem theorem_5_second_form_repaired β0 β1 :
  0 < β0 ->
  exists C N, forall θ n, β0 <= θ <= β1 -> (N <= n)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  exists e, Rabs e <= C * w ^ 2 /\
    det n (Rmat θ n)
    = prefactor w u n (sqrt 3)
      * (determinant_expansion_repairs.bracket w n (sqrt 3) + e).
Proof.
  intro β0_pos.
  destruct (true_bracket_expands (Build_range β0 β1 β0_pos)) as (C & N & close).
  exists C, (Z.of_nat N + 2)%Z. intros θ n inside large w u.
  exists (true_bracket w (Z.to_nat n)
          - determinant_expansion_repairs.bracket w n (sqrt 3)). split.
  - specialize (close w (Z.to_nat n)).
    rewrite INR_IZR_INZ, Z2Nat.id in close by lia. apply close; [lia |].
    replace (IZR n * w) with θ; [assumption |].
    unfold w. field. apply not_0_IZR. lia.
  - rewrite Rplus_minus. apply det_by_bracket; [lra | lia].
Qed.

(* The two brackets differ by (2 − 2/√3) w, which is not O(w²). *)
(* claim: theorem-5/expansion *)
Theorem theorem_5_second_form_as_printed_is_false θ :
  0 < θ ->
  ~ exists C N, forall n, (N <= n)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  exists e, Rabs e <= C * w ^ 2 /\
    det n (Rmat θ n)
    = prefactor w u n (sqrt 3)
      * (determinant_expansion.bracket w n (sqrt 3) + e).
Proof.
  intros θ_pos (C & N & printed).
  destruct (theorem_5_second_form_repaired θ θ θ_pos) as (C' & N' & repaired).
  (* Take n so large that (C + C') w < 1/2. *)
  set (bound := 2 * (C + C') * θ).
  set (n := Z.max (Z.max 2 (up bound)) (Z.max N N')).
  destruct (printed n) as (e & e_small & first); [lia |].
  destruct (repaired θ n) as (e' & e'_small & second); [lra | lia |].
  set (w := θ / IZR n) in *.
  assert (w_pos : 0 < w) by (apply w_positive; [assumption | lia]).
  assert (tiny : (C + C') * w < 1 / 2).
  { assert (IZR (up bound) <= IZR n) by (apply IZR_le; lia).
    assert (0 < IZR n) by (apply IZR_lt; lia).
    apply Rmult_lt_reg_r with (IZR n); [assumption |].
    replace (_ * w * IZR n) with (bound / 2) by (unfold w, bound; field; lra).
    generalize (archimed bound). lra. }
  assert (missing : 1 / 2 < 2 - 2 / sqrt 3).
  { generalize sqrt3_bounds. intro.
    assert (2 / sqrt 3 * sqrt 3 = 2) by (field; lra). nra. }
  rewrite first in second.
  apply Rmult_eq_reg_l in second; [| now apply Rgt_not_eq, prefactor_positive].
  unfold determinant_expansion_repairs.bracket in second.
  apply abs_le in e_small, e'_small. nra.
Qed.

(* The hypotheses can be met. *)
Example theorem_5_first_form_applies :=
  theorem_5_first_form 1 2 Rlt_0_1 (Z.le_refl 2).
Example theorem_5_second_form_repaired_applies :=
  theorem_5_second_form_repaired 1 2 Rlt_0_1.
Example theorem_5_second_form_as_printed_is_false_applies :=
  theorem_5_second_form_as_printed_is_false 1 Rlt_0_1.
