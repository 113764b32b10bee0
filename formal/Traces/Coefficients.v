(* The entries of the tridiagonal matrix to first order: ã is about w², and a
   row in the interior adds up to about 4w³. *)
From Loh Require Import Model Hyperbolic Dominant Differences.
Import notation.

Section Coefficients.
Variable w : R.
Hypothesis w_small : 0 < w <= 1 / 10.
Local Notation u := (exp (- w)).

Lemma u_second_order : exists r, -1 / 5 <= r <= 0 /\ u = 1 - w + w ^ 2 / 2 + w ^ 3 * r.
Proof.
  generalize (exp_taylor (-1) w ltac:(lra) ltac:(lra)).
  replace (-1 * w) with (- w) by ring. set (rest := _ / w ^ 6). intros ?%abs_le.
  exists (-1 / 6 + w * (1 / 24 - w * (1 / 120 - w * rest))). split.
  - assert (-1 <= 1 / 120 - w * rest <= 1) by nra.
    assert (-1 / 4 <= 1 / 24 - w * (1 / 120 - w * rest) <= 1) by nra. nra.
  - unfold rest, exp_polynomial. field. lra.
Qed.

Lemma two_sites_near : Rabs (1 - a_tilde w u / w ^ 2) <= 4 * w.
Proof.
  destruct u_second_order as (r & ? & u_is).
  set (p := 1 / 2 - w * (1 / 2 + r * (1 + w))).
  assert (0 <= 1 / 2 + r * (1 + w) <= 1 / 2) by nra.
  assert (1 / 2 - w / 2 <= p <= 1 / 2) by (unfold p; nra).
  replace (_ / w ^ 2) with (2 * p - (w * p) ^ 2)
    by (unfold a_tilde, p; rewrite u_is; field; lra).
  assert (0 <= w * p <= w) by nra. apply abs_le. nra.
Qed.

(* The mean of exp (−s) over [0, w]. *)
Definition mean_decay := (1 - u) / w.

Lemma mean_decay_near : 1 - w <= u <= 1 /\ 1 - w <= mean_decay <= 1.
Proof.
  assert (mean_decay * w = 1 - u) by (unfold mean_decay; field; lra).
  generalize (u_near w (proj1 w_small)). nra.
Qed.

Lemma row_sum_near :
  Rabs (1 - (linear w u / (4 * w ^ 3) + 2 * (tau w u (-1) / (4 * w ^ 3)))) <= 4 * w.
Proof.
  destruct mean_decay_near. set (rest := (u + mean_decay * (1 + u) / 2) / 2).
  replace (_ + 2 * _) with (mean_decay ^ 2 * rest).
  - assert (1 - 2 * w <= rest <= 1) by (unfold rest; nra).
    assert (1 - 2 * w <= mean_decay ^ 2 <= 1) by nra. apply abs_le. nra.
  - unfold rest, mean_decay, linear, constant, a, tau. simpl. field. lra.
Qed.

End Coefficients.
