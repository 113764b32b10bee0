(* Lemma A.3: the minor just past row i, when column j lies beyond it. *)
From Loh Require Import Model Signs RowReduction Modes AppendixB Crossing.

Lemma minor_past_row {w u} (V : valid w u) i j : (3 <= i <= j - 2)%Z ->
  minor (kernel w u) i j (i + 1) = P w u i (appendix_b._c6 w u).
Proof.
  intro; rewrite minor_front, skip_before by lia.
  replace (i + 1)%Z with (i + 1 + 1 + -1)%Z at 2 by lia.
  rewrite (front_row_next V i j 0) by (rewrite ?skip_before; lia).
  apply (P_ext V i _ (appendix_b._c6 w u)); intros; now rewrite (C_6 V).
Qed.

(* The lemma writes out braces of its own, which are the constants C_6. *)
Lemma lemma_a3_braces {w u} (V : valid w u) i :
  inverse.lemma_a3 w u i = P w u i (appendix_b._c6 w u).
Proof.
  know_denominators V; unfold inverse.lemma_a3, P, mixture.
  change (lemma_braces.past_row w u) with (appendix_b._c6 w u).
  unfold weight_1, weight_2, growth_1, growth_2.
  rewrite !powerRZ_mult; algebra.
Qed.

(* claim: lemma-A.3 *)
Theorem lemma_a3 θ n i j : 0 < θ -> (3 <= i <= j - 2 /\ j <= n)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  minor (Rmat θ n) i j (i + 1) = inverse.lemma_a3 w u i.
Proof.
  intros ? ? w u; in_terms_of w u V.
  rewrite (lemma_a3_braces V); now apply minor_past_row.
Qed.

Example lemma_a3_applies := lemma_a3 1 5 3 5 Rlt_0_1 ltac:(lia).
