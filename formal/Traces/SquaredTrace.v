(* What is left of θ ∂R/∂θ once 3R is taken off has the kernel −(3 + 3s + s²) exp (−s).
   Its whitened entries are multiples of exp (−s), so the sum of their squares is geometric. *)
From Loh Require Import Model Dominant Matrices Column Differences Coefficients.
From Loh Require Import Kernels Similar SmoothTraces.

Definition slope_rest : derivatives := damped (-3) (-3) (-1) 0.

Lemma even_reflected κ l s : 0 < s -> even κ l (- s) = (-1) ^ l * κ l s.
Proof. intro. unfold even. destruct Rle_dec; [lra | now rewrite Ropp_involutive]. Qed.

Section SquaredTrace.
Variable w : R.
Hypothesis w_small : 0 < w <= 1 / 10.
Local Notation u := (exp (- w)).
Local Notation F := (limit_matrix w slope_rest).

Let u_pos := exp_pos (- w).

Lemma limit_off_diagonal i j : (1 <= j < i)%Z ->
  F i j * F j i = (u ^ 2) ** (i - j)
    * if (i =? 2)%Z then (w + w ^ 2) ^ 2 else if (j <=? 2)%Z then 4 else 64.
Proof.
  intro order. unfold limit_matrix, sampled. set (s := w * (IZR i - IZR j)).
  replace (w * (IZR j - IZR i)) with (- s) by (unfold s; ring).
  assert (0 < s) by (generalize (IZR_lt j i ltac:(lia)); unfold s; nra).
  replace ((u ^ 2) ** (i - j)) with (exp (- s) * exp (- s)).
  2: { simpl. rewrite Rmult_1_r, powerRZ_mult, exp_power, minus_IZR.
       unfold s. f_equal; f_equal; ring. }
  assert (adjacent : i = 2%Z -> s = w).
  { intros ->. unfold s. replace j with 1%Z by lia. ring. }
  clearbody s. unfold limit, row_operator. index_cases; unfold operator.
  all: rewrite !even_reflected, !even_right by lra; unfold slope_rest; simpl.
  all: rewrite ?adjacent by assumption; ring.
Qed.

Let term i j := weight w i * weight w j * (F i j * F j i).

(* Row i of the sum, with its mirror image. *)
Let row i := term i i + 2 * total (term i) 1 (i - 1).

Lemma term_diagonal i :
  term i i = if (i <=? 1)%Z then 9 else if (i =? 2)%Z then 1 else 4 * w ^ 2.
Proof.
  unfold term, weight. rewrite limit_diagonal. unfold slope_rest.
  index_cases; simpl; rewrite Ropp_0, exp_0; field.
Qed.

Lemma first_rows : Rabs (row 1%Z + row 2%Z - 10) <= w.
Proof.
  unfold row. rewrite !term_diagonal, (total_last _ 1 (2 - 1)), !total_empty by lia.
  unfold term. rewrite limit_off_diagonal by lia. unfold weight. simpl.
  generalize (u_near w (proj1 w_small)). intro.
  assert (0 <= (w + w * w) * u <= w) by nra.
  assert (0 <= ((w + w * w) * u) ^ 2 <= w / 10) by nra. apply abs_le. lra.
Qed.

Lemma later_rows i : (3 <= i)%Z -> Rabs (row i - 4 * w) <= 20 * w ^ 2.
Proof.
  intro. destruct (mean_decay_near w w_small) as [u_range mean_range].
  set (x := u ^ 2). set (r := 2 * w / (1 - x)). set (y := x ** (i - 2)).
  assert (mean : 1 - x = w * (mean_decay w * (1 + u))) by (unfold x, mean_decay; field; lra).
  assert (2 - 4 * w <= mean_decay w * (1 + u) <= 2) by nra.
  assert (1 - 2 * w <= x < 1) by nra.
  assert (r * (mean_decay w * (1 + u)) = 2) by (unfold r; rewrite mean; field; lra).
  assert (1 <= r) by nra. assert (r <= 5 / 4) by nra. assert (r <= 1 + 3 * w) by nra.
  assert (0 < y <= 1).
  { unfold y. rewrite <- (Z2Nat.id (i - 2)), <- pow_powerRZ by lia.
    split; [apply pow_lt | rewrite <- (pow1 (Z.to_nat (i - 2))); apply pow_incr]; lra. }
  replace (row i - 4 * w) with (w * (4 * w + 4 * (x * r - 1) + 2 * (y * (1 + x - 2 * r)))).
  - assert (-2 * w <= x * r - 1 <= 3 * w) by nra.
    assert (-8 * w <= 1 + x - 2 * r <= 0) by lra.
    assert (-8 * w <= y * (1 + x - 2 * r) <= 0) by nra.
    replace (20 * w ^ 2) with (w * (20 * w)) by ring. apply abs_mult_le; apply abs_le; lra.
  - unfold row. rewrite term_diagonal, total_first_two by lia.
    rewrite (total_ext _ (fun j => 4 * w ^ 2 * x ** (i - j))).
    2: { intros. unfold term, weight. rewrite limit_off_diagonal by lia.
         fold x. index_cases. field. }
    rewrite total_scale, total_geometric by (lra || lia).
    unfold term, weight. rewrite !limit_off_diagonal by lia. fold x.
    unfold y, r. clearbody x. index_cases. algebra.
Qed.

Lemma squared_limit n : (3 <= n)%Z ->
  Rabs (paired w n F - (10 + 4 * (IZR n * w))) <= (9 + 20 * (IZR n * w)) * w.
Proof.
  intro. change (paired w n F) with (total (fun i => total (term i) 1 n) 1 n).
  rewrite total_symmetric by (intros; unfold term; ring).
  change (total _ 1 n) with (total row 1 n). rewrite total_first_two by lia.
  generalize first_rows.
  generalize (total_close row _ _ 3 n (fun i range => later_rows i (proj1 range))).
  rewrite !total_constant, !abs_le by lia. generalize (pow2_ge_0 w). lra.
Qed.

End SquaredTrace.
