(* The logarithm of Theorem 5, as repaired, up to O(1/n). *)
From Loh Require Import Model Dominant Column Theorem5 Divergence.

Lemma ln_near e : Rabs e <= 1 / 2 -> Rabs (ln (1 + e)) <= 2 * Rabs e.
Proof.
  intro small. pose proof (between_abs e).
  assert (inv : 0 < / (1 + e)) by (apply Rinv_0_lt_compat; lra).
  generalize (ln_below (1 + e) ltac:(lra)) (ln_below _ inv). rewrite ln_Rinv by lra.
  assert (/ (1 + e) * (1 + e) = 1) by (field; lra). assert (/ (1 + e) <= 2) by nra.
  intros. apply abs_le. nra.
Qed.

(* c n gathers the terms that do not depend on θ. *)
Theorem log_det_expansion β0 β1 : 0 < β0 ->
  exists C N (c : Z -> R), forall θ n, β0 <= θ <= β1 -> (N <= n)%Z ->
  Rabs (ln (det n (Rmat θ n)) - (c n + (3 * IZR n - 4) * ln θ - 2 * θ)) <= C / IZR n.
Proof.
  intro pos. destruct (theorem_5_second_form_repaired β0 β1 pos) as (C & N & expansion).
  set (a := (12 + 7 * sqrt 3) / (60 + 30 * sqrt 3)). set (b := 2 - 2 / sqrt 3).
  set (K := Rabs a * (β1 * β1) + Rabs b * β1 + Rabs C * (β1 * β1)).
  exists (2 * K + 4 * β1), (Z.max 1 (Z.max N (up (2 * K)))).
  exists (fun n => - (3 * IZR n - 4) * ln (IZR n)
                   + ln (sqrt 3 / 4 * (2 * (2 + sqrt 3) / 3) ** (n - 1))).
  intros θ n inside large. destruct (expansion θ n inside ltac:(lia)) as (e & e_small & ->).
  assert (1 <= IZR n /\ IZR (up (2 * K)) <= IZR n) as [] by (split; apply IZR_le; lia).
  assert (/ IZR n * IZR n = 1) by (field; lra). assert (inv : 0 < / IZR n <= 1) by nra.
  pose proof (sqrt_lt_R0 3 ltac:(lra)). set (w := θ / IZR n) in *.
  (* The bracket of Theorem 5 is 1 + y, where y = x / n + e is O(1/n). *)
  set (x := a * (θ * θ) - b * θ). replace (_ + e) with (1 + (x * / IZR n + e)).
  2: { unfold determinant_expansion_repairs.bracket, determinant_expansion.bracket, x, a, b, w.
       field. lra. }
  assert (size : Rabs (x * / IZR n + e) <= K * / IZR n).
  { assert (square : Rabs (θ * θ) <= β1 * β1) by (apply abs_le; nra).
    assert (x_size : Rabs x <= Rabs a * (β1 * β1) + Rabs b * β1).
    { generalize (abs_mult_le a _ _ _ (Rle_refl _) square).
      generalize (abs_mult_le b θ _ β1 (Rle_refl _) ltac:(apply abs_le; lra)).
      unfold x. rewrite !abs_le. lra. }
    generalize (abs_mult_le _ (/ IZR n) _ (/ IZR n) x_size ltac:(apply abs_le; lra)) e_small.
    generalize (abs_mult_le C _ _ _ (Rle_refl _)
      (abs_mult_le _ (/ IZR n * / IZR n) _ (/ IZR n) square ltac:(apply abs_le; nra))).
    unfold K, w, Rdiv. rewrite !abs_le. lra. }
  assert (half : Rabs (x * / IZR n + e) <= 1 / 2) by (generalize (archimed (2 * K)); nra).
  pose proof (ln_near _ half) as near. revert size half near.
  generalize (x * / IZR n + e). intros y size half%abs_le near.
  set (k := sqrt 3 / 4 * _). assert (0 < k) by (apply Rmult_lt_0_compat, powerRZ_lt; lra).
  assert (w_pos : 0 < w) by (unfold w, Rdiv; nra).
  replace (_ * (1 + y))
    with (exp (IZR (3 * n - 4) * ln w + IZR (2 * (n - 2)) * - w + ln k + ln (1 + y))).
  2: { rewrite !exp_plus, <- !exp_power, !exp_ln by lra.
       unfold determinant_expansion.prefactor, k. lra. }
  rewrite ln_exp, mult_IZR, !minus_IZR, mult_IZR.
  unfold w, Rdiv. rewrite ln_mult, ln_Rinv by lra.
  replace (_ - _) with (ln (1 + y) + 4 * θ * / IZR n) by (field; lra).
  apply abs_le in near. apply abs_le. nra.
Qed.
