(* Theorem 4: the minors without row i and column j, for 3 <= i <= j. *)
From Loh Require Import Model Signs RowReduction Modes Theorem1 Blocks.
From Loh Require Import AppendixB Crossing LemmaA2 LemmaA3.

Section Theorem4.
Context {w u : R} (V : valid w u).
Local Notation t := (tau w u (-1)).
Local Notation M := (minor (kernel w u)).

Lemma minor_12 i : (3 <= i)%Z -> M i i i = inverse.eq_12 w u i.
Proof.
  intro; rewrite minor_front, skip_after, (front_row_i V), Z.add_simpl_l by lia.
  apply (P_ext V i _ (appendix_b._c7 w u)); intros; now rewrite (C_7 V).
Qed.

Lemma minor_14 i : (3 <= i)%Z -> M i (i + 1) i = inverse.eq_14 w u i.
Proof.
  intro; rewrite minor_front, skip_before, (front_row_i V), Z.sub_diag by lia.
  apply (P_ext V i _ (appendix_b._c3 w u)); intros; now rewrite (C_3 V).
Qed.

(* Equation (19): after row i + 1 comes a run of τ rows. *)
Lemma minor_19 i j m A B : (3 <= i <= j)%Z -> (j <= i + 1 <= m)%Z ->
  (forall d, (0 <= d)%Z ->
     front w u i j (i + 1) (i + 1 + 1 + d) = Taus.ramp u A B d) ->
  M i j m = mixture w u A B (m - (i + 1)) (fun _ => 1).
Proof.
  intros ? ? start; rewrite <- (mixture_at_0 V).
  rewrite <- (run_of_rows V (fun k d => front w u i j k (k + 1 + d)) A B _ m);
    try lia.
  - now rewrite minor_front, skip_after, Z.add_0_r by lia.
  - exact start.
  - intros k d ? ?; apply (front_after V); lia.
Qed.

(* Multiply out two mixtures: two modes before row i, and two after it. *)
Local Ltac four_modes :=
  know_denominators V; unfold P, mixture; fold (weight_1 w u) (weight_2 w u);
  algebra.

Lemma minor_13 i m : (4 <= i + 1 <= m)%Z -> M i i m = inverse.eq_13 w u i m.
Proof.
  intro; erewrite minor_19; [|lia|lia|intros; apply (front_diagonal V); lia].
  unfold inverse.eq_13, inverse._four_modes_1_2.
  unfold appendix_b.C_1_1, appendix_b.C_1_2, appendix_b.C_2_1, appendix_b.C_2_2.
  four_modes.
Qed.

Lemma minor_15 i m : (4 <= i + 1 <= m)%Z ->
  M i (i + 1) m = inverse.eq_15 w u i m.
Proof.
  intro; erewrite minor_19; [|lia|lia|intros; apply (front_superdiagonal V); lia].
  unfold inverse.eq_15, inverse._four_modes_4_5.
  unfold appendix_b.C_4_1, appendix_b.C_4_2, appendix_b.C_5_1, appendix_b.C_5_2.
  four_modes.
Qed.

(* Lemma A.3, then the triangular block. *)
Lemma minor_last_column n i : (3 <= i <= n - 2)%Z ->
  M i n (n - 1) = inverse.last_column w u n i.
Proof.
  intro; rewrite (triangular_block V), (minor_past_row V) by lia.
  unfold inverse.last_column; do 2 f_equal; lia.
Qed.

(* The same, then the block of Lemma A.2. *)
Lemma minor_16 n i j : (5 <= i + 2 <= j)%Z -> (j <= n - 1)%Z ->
  M i j (n - 1) = inverse.eq_16 w u n i j.
Proof.
  intros; rewrite (trailing_block V), minor_last_column by lia.
  rewrite (lemma_a2_mixture V).
  unfold inverse.last_column, inverse._two_modes_6, inverse.eq_16.
  unfold tail_weight_1, tail_weight_2; four_modes.
Qed.

End Theorem4.

(* claim: theorem-4/diagonal-start *)
Theorem diagonal_start θ n i m : (3 <= i <= n - 1 /\ 1 <= m <= i - 1)%Z ->
  minor (Rmat θ n) i i m = det m (Rmat θ n).
Proof. intro; apply minor_untouched; lia. Qed.

(* claim: theorem-4/eq-12 *)
Theorem eq_12 θ n i : 0 < θ -> (3 <= i <= n - 1)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  minor (Rmat θ n) i i i = inverse.eq_12 w u i.
Proof. intros ? ? w u; in_terms_of w u V; now apply minor_12. Qed.

(* claim: theorem-4/eq-13 *)
Theorem eq_13 θ n i m : 0 < θ -> (4 <= i + 1 <= m /\ m <= n - 1)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  minor (Rmat θ n) i i m = inverse.eq_13 w u i m.
Proof. intros ? ? w u; in_terms_of w u V; now apply minor_13. Qed.

(* claim: theorem-4/superdiagonal-start *)
Theorem superdiagonal_start θ n i m : (3 <= i <= n - 1 /\ 1 <= m <= i - 1)%Z ->
  minor (Rmat θ n) i (i + 1) m = det m (Rmat θ n).
Proof. intro; apply minor_untouched; lia. Qed.

(* claim: theorem-4/eq-14 *)
Theorem eq_14 θ n i : 0 < θ -> (3 <= i <= n - 1)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  minor (Rmat θ n) i (i + 1) i = inverse.eq_14 w u i.
Proof. intros ? ? w u; in_terms_of w u V; now apply minor_14. Qed.

(* claim: theorem-4/eq-15 *)
Theorem eq_15 θ n i m : 0 < θ -> (4 <= i + 1 <= m /\ m <= n - 1)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  minor (Rmat θ n) i (i + 1) m = inverse.eq_15 w u i m.
Proof. intros ? ? w u; in_terms_of w u V; now apply minor_15. Qed.

(* claim: theorem-4/last-column *)
Theorem last_column θ n i : 0 < θ -> (3 <= i <= n - 2)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  minor (Rmat θ n) i n (n - 1) = inverse.last_column w u n i.
Proof. intros ? ? w u; in_terms_of w u V; now apply minor_last_column. Qed.

(* claim: theorem-4/eq-16 *)
Theorem eq_16 θ n i j : 0 < θ -> (5 <= i + 2 <= j /\ j <= n - 1)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  minor (Rmat θ n) i j (n - 1) = inverse.eq_16 w u n i j.
Proof. intros ? ? w u; in_terms_of w u V; now apply minor_16. Qed.

Example diagonal_start_applies := diagonal_start 1 4 3 2 ltac:(lia).
Example eq_12_applies := eq_12 1 4 3 Rlt_0_1 ltac:(lia).
Example eq_13_applies := eq_13 1 5 3 4 Rlt_0_1 ltac:(lia).
Example superdiagonal_start_applies := superdiagonal_start 1 4 3 2 ltac:(lia).
Example eq_14_applies := eq_14 1 4 3 Rlt_0_1 ltac:(lia).
Example eq_15_applies := eq_15 1 5 3 4 Rlt_0_1 ltac:(lia).
Example last_column_applies := last_column 1 5 3 Rlt_0_1 ltac:(lia).
Example eq_16_applies := eq_16 1 6 3 5 Rlt_0_1 ltac:(lia).
