(* Proposition 1: a recurrence for the determinant. *)
From Loh Require Import Model Signs Hessenberg RowReduction.

(* Expand the reduced matrix from its last row up to its second. Deleting row
   and column m + 1 leaves the block untouched. *)
Lemma det_recurrence {w u} (V : valid w u) m : (1 <= m)%Z ->
  det m (kernel w u) = determinant.recurrence w u m (fun k => det k (kernel w u)).
Proof.
  intro; unfold determinant.recurrence; index_cases.
  { subst m; rewrite det_1; unfold kernel, rho; simpl; ring. }
  set (i := (m + 1)%Z); assert (range : (1 <= i <= i)%Z) by lia.
  (* The entries below the diagonal are all τ_{-1}. *)
  assert (subdiagonal : forall k, (0 <= k <= m - 2)%Z ->
    product (fun l => reduced u (kernel w u) i (m - l)%Z (skip i (m - l - 1)))
      0 (k - 1) = tau w u (-1) ** k).
  { intros k ?; rewrite <- product_constant by lia; apply fold_ext; intros l ?.
    rewrite skip_before, (row_before V) by lia; f_equal; lia. }
  rewrite <- (minor_untouched _ i i), minor_front, skip_before by lia.
  unfold front.
  rewrite (bordered_unrolled (reduced_hessenberg V i i range) m m (m - 2)) by lia.
  rewrite Rplus_comm; f_equal.
  - (* The first two rows give the term with the brace. *)
    fold (front w u i i); replace (m - (m - 2))%Z with 2%Z by lia.
    rewrite subdiagonal, (front_2 V) by lia; unfold tau_star; index_cases.
    know_denominators V; algebra.
  - (* Each later row gives one term of the sum. *)
    replace (m - 2 - 1)%Z with (m - 3)%Z by lia; apply fold_ext; intros k ?.
    rewrite subdiagonal, (row_before V), reduced_minor, minor_untouched by lia.
    now replace (m - (m - k))%Z with k by lia.
Qed.

(* claim: proposition-1 *)
Theorem proposition_1 θ n m : 0 < θ -> (1 <= m <= n)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  det m (Rmat θ n) = determinant.recurrence w u m (fun k => det k (Rmat θ n)).
Proof. intros ? ? w u; in_terms_of w u V; now apply det_recurrence. Qed.

Example proposition_1_applies := proposition_1 1 3 3 Rlt_0_1 ltac:(lia).
