(* Theorem 2: the minors without the first row and the last column. *)
From Loh Require Import Model Signs RowReduction Blocks.

Lemma corner_minor {w u} (V : valid w u) n m : (2 <= m <= n - 1)%Z ->
  minor (kernel w u) 1 n m = inverse.theorem_2 w u m.
Proof.
  intro; know_denominators V; rewrite (triangular_block V) by lia.
  (* What is left is a 2 x 2 determinant. *)
  rewrite minor_front, (front_step V), minor_front, !front_1 by lia.
  rewrite !first_rows, !(skip_before n) by lia.
  unfold inverse.theorem_2, rho; cbn -[powerRZ pow tau]; algebra.
Qed.

(* claim: theorem-2 *)
Theorem theorem_2 θ n m : 0 < θ -> (2 <= m <= n - 1)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  minor (Rmat θ n) 1 n m = inverse.theorem_2 w u m.
Proof. intros ? ? w u; in_terms_of w u V; now apply corner_minor. Qed.

Example theorem_2_applies := theorem_2 1 3 2 Rlt_0_1 ltac:(lia).
