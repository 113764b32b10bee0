(* Theorem 7: the interior of the inverse. Each formula times the leading term
   of Theorem 5 is exactly the cofactor that Theorem 4 gives. The constant in
   O(qⁿ) is 2/q³, whatever θ and the indices. *)
From Loh Require Import Model Theorem4.
From Loh.Analysis Require Import Dominant Theorem5 Entries.
Import inverse_approximations.

(* claim: theorem-7/diagonal *)
Theorem theorem_7_diagonal θ n i :
  0 < θ -> (3 <= i <= n - 2)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  within (2 * q ** (n - 3))
    (inverse_entry n (Rmat θ n) i i)
    (Theorem7_diagonal w u n i).
Proof.
  intros. apply entry_by_cofactor; [assumption | lia .. |].
  rewrite eq_13 by (assumption || lia).
  unfold Theorem7_diagonal. compare_at w.
Qed.

(* claim: theorem-7/superdiagonal *)
Theorem theorem_7_superdiagonal θ n i :
  0 < θ -> (3 <= i <= n - 2)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  within (2 * q ** (n - 3))
    (inverse_entry n (Rmat θ n) i (i + 1))
    (Theorem7_superdiagonal w u n i).
Proof.
  intros. apply entry_by_cofactor; [assumption | lia .. |].
  rewrite eq_15 by (assumption || lia).
  unfold Theorem7_superdiagonal. compare_at w.
Qed.

(* claim: theorem-7/off-diagonal *)
Theorem theorem_7_off_diagonal θ n i j :
  0 < θ -> (5 <= i + 2 <= j)%Z -> (j <= n - 1)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  within (2 * q ** (n - 3))
    (inverse_entry n (Rmat θ n) i j)
    (Theorem7_off_diagonal w u n i j).
Proof.
  intros. apply entry_by_cofactor; [assumption | lia .. |].
  rewrite eq_16 by (assumption || lia).
  unfold Theorem7_off_diagonal. compare_at w.
Qed.

(* claim: theorem-7/last-column *)
Theorem theorem_7_last_column θ n i :
  0 < θ -> (3 <= i <= n - 2)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  within (2 * q ** (n - 3))
    (inverse_entry n (Rmat θ n) i n)
    (Theorem7_last_column w u n i).
Proof.
  intros. apply entry_by_cofactor; [assumption | lia .. |].
  rewrite last_column by (assumption || lia).
  unfold Theorem7_last_column. compare_at w.
Qed.

(* The hypotheses can be met. *)
Example theorem_7_diagonal_applies :=
  theorem_7_diagonal 1 6 3 Rlt_0_1 ltac:(lia).
Example theorem_7_superdiagonal_applies :=
  theorem_7_superdiagonal 1 6 3 Rlt_0_1 ltac:(lia).
Example theorem_7_off_diagonal_applies :=
  theorem_7_off_diagonal 1 6 3 5 Rlt_0_1 ltac:(lia) ltac:(lia).
Example theorem_7_last_column_applies :=
  theorem_7_last_column 1 6 3 Rlt_0_1 ltac:(lia).
