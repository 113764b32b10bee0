(* The bracket in the second form of Theorem 5 is a product of three factors
   1 + a w + O(w²): the amplitude, the power of the growth, and the correction
   for the second term of Theorem 1. Their coefficients a add up. *)
From Coq Require Import Reals Lra Lia Psatz.
From Loh.Analysis Require Import Hyperbolic Roots Dominant Bounded Taylor.
From Loh.Analysis Require Import RootExpansions.
Local Open Scope R_scope.

(* Bernoulli's approximation to a power, with its error. *)
Lemma power_error d m :
  Rabs ((1 + d) ^ m - 1 - INR m * d) <= (INR m * d) ^ 2 * exp (INR m * Rabs d).
Proof.
  induction m as [| m previous].
  { simpl. apply Rabs_le. lra. }
  rewrite S_INR, (Rmult_plus_distr_r _ _ (Rabs d)), Rmult_1_l, exp_plus.
  set (error := (1 + d) ^ m - 1 - INR m * d) in previous.
  replace (_ - _) with (error * (1 + d) + INR m * d ^ 2) by (unfold error; simpl; ring).
  pose proof (pos_INR m) as m_pos. pose proof (Rabs_pos d) as d_pos.
  assert (step : Rabs (1 + d) <= exp (Rabs d)).
  { generalize (Rabs_triang 1 d) (exp_ineq1_le (Rabs d)). rewrite Rabs_R1. lra. }
  pose proof (Rmult_le_compat _ _ _ _ (Rabs_pos _) (Rabs_pos _) previous step) as old.
  rewrite Rmult_assoc in old. set (growth := exp _ * exp _) in *.
  assert (1 <= growth).
  { unfold growth. rewrite <- exp_plus, <- exp_0. apply exp_monotone. nra. }
  assert (0 <= d ^ 2) by nra. assert (0 <= INR m * d ^ 2) by nra.
  eapply Rle_trans; [apply Rabs_triang |].
  rewrite Rabs_mult, (Rabs_pos_eq (INR m * _)) by assumption. nra.
Qed.

Lemma geometric_beats_square k : limit_ratio ^ k * INR (S k) ^ 2 <= 1.
Proof.
  induction k as [| k previous]; [simpl; lra |].
  rewrite (S_INR (S k)). pose proof (limit_ratio_power k).
  assert (1 <= INR (S k)) by (apply (le_INR 1); lia).
  assert ((INR (S k) + 1) ^ 2 <= 4 * INR (S k) ^ 2) by nra. nra.
Qed.

Lemma abs_over_square x w C : 0 < w -> Rabs x <= C * w ^ 2 -> Rabs (x / w ^ 2) <= C.
Proof.
  intros w_pos. rewrite !abs_le. assert (0 < w ^ 2) by nra.
  assert (x / w ^ 2 * w ^ 2 = x) by (field; lra). nra.
Qed.

Section Bracket.
Variable thetas : range.
Local Notation eventually := (eventually thetas).
Local Notation bounded := (bounded thetas).

(* f = 1 + a w + O(w²), where a may depend on θ. *)
Definition first_order (f a : R -> nat -> R) := bounded a /\ exists r, bounded r /\
  eventually (fun w n => f w n = 1 + a w n * w + w ^ 2 * r w n).

Lemma first_order_mult f g a b : first_order f a -> first_order g b ->
  first_order (fun w n => f w n * g w n) (fun w n => a w n + b w n).
Proof.
  intros (? & r & ? & f_is) (? & s & ? & g_is). split; [bounded_polynomial |].
  exists (fun w n => r w n + s w n + (a w n + w * r w n) * (b w n + w * s w n)).
  split; [bounded_polynomial |].
  given f_is. given g_is. apply always. intros w n -> ->. ring.
Qed.

Lemma first_order_taylor f b c :
  expands thetas f 1 b c -> first_order (fun w _ => f w) (fun _ _ => b).
Proof.
  intros (r & ? & f_is). split; [bounded_polynomial |].
  exists (fun w n => c + w * r w n). split; [bounded_polynomial |].
  given f_is. apply always. intros w n ->. ring.
Qed.

(* (1 + c w² + O(w³))ⁿ⁻¹ = 1 + c n w² + O(w²), because n w is bounded. *)
Lemma first_order_power f c : expands thetas f 1 0 c ->
  first_order (fun w n => f w ^ (n - 1)) (fun w n => c * (INR n * w)).
Proof.
  intros (r & ? & f_is). split; [bounded_polynomial |].
  (* (n − 1)(f − 1) is w y, with y bounded. *)
  set (y := fun w n => (INR n * w - w) * (c + w * r w n)).
  assert (y_bounded : bounded y) by (unfold y; bounded_polynomial).
  set (error := fun w n => (f w ^ (n - 1) - 1 - w * y w n) / w ^ 2).
  assert (bounded error).
  { pose proof (eventually_negligible _ _ 1 y_bounded Rlt_0_1) as small.
    destruct y_bounded as [C y_le]. exists (C ^ 2 * exp 1).
    given f_is. given y_le. given small.
    given (eventually_positive thetas). given (eventually_large thetas 1).
    apply always. intros w n n_pos w_pos wy_le y_le_C f_eq.
    assert (wy : w * y w n = INR (n - 1) * (f w - 1)).
    { rewrite minus_INR, f_eq by assumption. unfold y. simpl. ring. }
    apply abs_over_square; [assumption |].
    generalize (power_error (f w - 1) (n - 1)).
    rewrite <- (Rabs_pos_eq _ (pos_INR (n - 1))) at 3.
    rewrite <- Rabs_mult, <- wy, Rplus_minus. intro bernoulli.
    apply (Rle_trans _ _ _ bernoulli).
    replace (C ^ 2 * exp 1 * w ^ 2) with (w ^ 2 * C ^ 2 * exp 1) by ring.
    apply Rmult_le_compat; [apply pow2_ge_0 | left; apply exp_pos | |].
    - rewrite Rpow_mult_distr. apply Rmult_le_compat_l; [nra |].
      now apply pow_maj_Rabs.
    - now apply exp_monotone. }
  exists (fun w n => error w n - c + (INR n * w - w) * r w n).
  split; [bounded_polynomial |].
  given (eventually_positive thetas). apply always. intros.
  unfold error, y. field. lra.
Qed.

(* qⁿ⁻¹ ≤ 1/n² = w²/θ². Only here must θ stay away from zero. *)
Lemma first_order_shortfall :
  first_order (fun w n => 1 - shortfall w (n - 1)) (fun _ _ => 0).
Proof.
  split; [bounded_polynomial |].
  exists (fun w n => - (shortfall w (n - 1) / w ^ 2)). split.
  2: given (eventually_positive thetas); apply always; intros; field; lra.
  apply bounded_opp. exists (/ low thetas ^ 2).
  given (eventually_in_range thetas). given (eventually_positive thetas).
  given (eventually_large thetas 1). apply always. intros w n n_pos w_pos [above _].
  apply abs_over_square; [assumption |].
  apply (Rle_trans _ _ _ (shortfall_small w _ w_pos)).
  generalize (geometric_beats_square (n - 1)) (low_pos thetas).
  replace (S (n - 1)) with n by lia. intros fast low_positive.
  apply Rmult_le_reg_l with (low thetas ^ 2); [nra |].
  replace (_ * (/ _ * _)) with (w ^ 2) by (field; lra).
  assert (low thetas ^ 2 <= (INR n * w) ^ 2) by (apply pow_incr; lra).
  generalize (pow_lt _ (n - 1) (proj1 limit_ratio_bounds)) (pow2_ge_0 w). nra.
Qed.

Definition true_bracket w n :=
  amplitude_factor w * growth_factor w ^ (n - 1) * (1 - shortfall w (n - 1)).

Lemma true_bracket_expands : exists C, eventually (fun w n =>
  Rabs (true_bracket w n
        - (1 + (12 + 7 * sqrt 3) * INR n * w ^ 2 / (60 + 30 * sqrt 3)
           - (2 - 2 / sqrt 3) * w)) <= C * w ^ 2).
Proof.
  pose proof (first_order_taylor _ _ _ (amplitude_factor_expands thetas)) as amplitude.
  pose proof (first_order_power _ _ (growth_factor_expands thetas)) as power.
  destruct (first_order_mult _ _ _ _
    (first_order_mult _ _ _ _ amplitude power) first_order_shortfall)
    as (_ & r & [C r_le] & product).
  exists C. given product. given r_le. apply always. intros w n small equation.
  unfold true_bracket. rewrite equation.
  replace (_ - _) with (r w n * w ^ 2) by (unfold Rdiv; ring).
  rewrite Rabs_mult, (Rabs_pos_eq _ (pow2_ge_0 w)).
  apply Rmult_le_compat_r; [apply pow2_ge_0 | assumption].
Qed.

End Bracket.

(* The determinant of k + 2 sites is the printed prefactor times that product. *)
Lemma dominant_factors w k : 0 < w ->
  dominant w (S k) * (1 - shortfall w (S k))
  = w ^ (3 * k + 2) * exp (- w) ^ (2 * k) * sqrt 3 / 4
    * (2 * (2 + sqrt 3) / 3) ^ S k * true_bracket w (S (S k)).
Proof.
  intro w_pos. unfold dominant, true_bracket. simpl (_ - 1)%nat.
  generalize sqrt3_bounds (half_gap_pos w w_pos) (exp_pos (- w)). intros.
  replace (lambda_1 w ^ S k)
    with ((w ^ 3 * exp (- w) ^ 2 * (2 * (2 + sqrt 3) / 3) * growth_factor w) ^ S k).
  2: { f_equal. rewrite lambda_1_scaled by assumption. unfold growth_factor. field. lra. }
  replace (lambda_1 w - lambda_2 w) with (4 * exp (- w) ^ 2 * w ^ 3 * half_gap w).
  2: { rewrite lambda_1_scaled, lambda_2_scaled by assumption. ring. }
  rewrite two_sites_scaled, lambda_2_scaled by assumption.
  rewrite !Rpow_mult_distr, pow_add, !pow_mult.
  rewrite <- (tech_pow_Rmult (w ^ 3)), <- (tech_pow_Rmult (exp (- w) ^ 2)).
  generalize ((2 * (2 + sqrt 3) / 3) ^ S k) (growth_factor w ^ S k).
  generalize ((w ^ 3) ^ k) ((exp (- w) ^ 2) ^ k). intros.
  unfold amplitude_factor. field. lra.
Qed.
