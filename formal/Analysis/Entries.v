(* The step that Theorems 6 and 7 share. By (10) an entry of the inverse is a
   cofactor over the determinant, and Theorem 5 replaces the determinant by its
   leading term. So each formula only has to be compared with its cofactor. *)
From Loh Require Import Model Inverse.
From Loh.Analysis Require Import Roots Dominant Symbols Theorem5.
Import determinant_expansion.

Lemma q_power_decreases k l : (0 <= k <= l)%Z -> 0 < q ** l <= q ** k.
Proof.
  intro order. replace k with (Z.of_nat (Z.to_nat k)) by lia.
  replace l with (Z.of_nat (Z.to_nat k + Z.to_nat (l - k))) by lia.
  rewrite <- !pow_powerRZ, pow_add. change q with limit_ratio.
  pose proof (proj1 limit_ratio_bounds) as q_pos.
  generalize (limit_ratio_power_le_1 (Z.to_nat (l - k))).
  generalize (pow_lt _ (Z.to_nat k) q_pos) (pow_lt _ (Z.to_nat (l - k)) q_pos). nra.
Qed.

Section Entries.
Variables (θ : R) (n i j : Z) (formula : R).
Hypotheses (θ_pos : 0 < θ) (size : (3 <= n)%Z).
Hypotheses (row : (1 <= i <= n)%Z) (column : (1 <= j <= n)%Z).
Local Notation w := (θ / IZR n).
Local Notation cofactor := ((-1) ** (i + j) * minor (Rmat θ n) i j (n - 1)).

(* For a formula that leaves out a factor 1 − d of the cofactor. *)
Lemma entry_by_most_of_cofactor d :
  Rabs d <= q ** (n - 3) ->
  cofactor = formula * (1 - d) * leading_term w (exp (- w)) n ->
  within (2 * q ** (n - 3)) (inverse_entry n (Rmat θ n) i j) formula.
Proof.
  intros d_small identity.
  assert (w_pos : 0 < w) by (apply w_positive; [assumption | lia]).
  rewrite eq_10 by assumption. unfold inverse.eq_10.
  rewrite identity, det_factors by (assumption || lia).
  replace (_ / (_ * _)) with (formula * (1 - d) / (1 - second_term w n)).
  - assert (e_small : Rabs (second_term w n) <= q ** (n - 2)).
    { generalize (second_term_small w n w_pos ltac:(lia)).
      generalize (q_power_decreases (n - 2) (n - 1) ltac:(lia)). lra. }
    revert d_small e_small.
    replace (n - 3)%Z with (Z.of_nat (Z.to_nat (n - 3))) by lia.
    replace (n - 2)%Z with (Z.of_nat (S (Z.to_nat (n - 3)))) by lia.
    rewrite <- !pow_powerRZ. apply within_quotient.
  - revert w_pos. generalize w. intros x x_pos.
    destruct (at_least_two n ltac:(lia)) as [k ->].
    rewrite leading_term_by_roots, second_term_by_roots by assumption.
    generalize (dominant_pos x (S k) x_pos) (shortfall_below_1 x k x_pos).
    intros. field. lra.
Qed.

Lemma entry_by_cofactor :
  cofactor = formula * leading_term w (exp (- w)) n ->
  within (2 * q ** (n - 3)) (inverse_entry n (Rmat θ n) i j) formula.
Proof.
  intro identity. apply (entry_by_most_of_cofactor 0).
  - rewrite Rabs_R0. left. apply (q_power_decreases 0). lia.
  - rewrite identity. ring.
Qed.

End Entries.

(* Unfolds the formulas of Theorems 1 to 7, down to the symbols they share. *)
Ltac unfold_formulas :=
  cbv beta delta
    [ leading_term second_term determinant.closed_form
      inverse.theorem_2 inverse.lemma_a2 inverse.eq_12 inverse.eq_13
      inverse.eq_14 inverse.eq_15 inverse.last_column inverse.eq_16
      inverse._two_modes_3 inverse._two_modes_6 inverse._two_modes_7
      inverse._four_modes_1_2 inverse._four_modes_4_5 ].

(* Compares a formula with its cofactor, once that is in closed form. *)
Ltac compare_at w :=
  assert (w_pos : 0 < w) by (apply w_positive; [assumption | lia]);
  pose proof (signs w w_pos);
  repeat match goal with x := exp _ |- _ => subst x end;
  fold w; clearbody w; unfold_formulas;
  rewrite ?(alpha_ratio w w_pos), ?(corner_ratio w w_pos), ?(decay_ratio w w_pos);
  rewrite ?powerRZ_mult, ?power_quotient; expand_powers; both_signs; field; nonzero.
