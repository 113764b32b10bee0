(* Determinants of a matrix that is zero below its subdiagonal. The matrix is
   made of the columns col 1, col 2, ... of H. *)
From Loh Require Import Model.

(* The leading m x m minor, with column c of H in place of its last column. *)
Definition bordered (H : entries) (col : Z -> Z) (m c : Z) : R :=
  det m (fun k l => H k (if (l =? m)%Z then c else col l)).

Definition hessenberg (H : entries) (col : Z -> Z) : Prop :=
  forall k l, (1 <= l)%Z -> (l + 2 <= k)%Z -> H k (col l) = 0.

Section Hessenberg.
Context {H : entries} {col : Z -> Z} (zeros : hessenberg H col).
Local Notation E := (bordered H col).
Local Notation D m := (det m (fun k l => H k (col l))).

Lemma bordered_own m : E m (col m) = D m.
Proof. apply det_ext; intros k l _ _; index_cases; now subst. Qed.

Lemma bordered_1 c : E 1 c = H 1%Z c.
Proof. apply det_1. Qed.

(* Expand along the last row, which has two entries. *)
Lemma bordered_step m c : (1 <= m)%Z ->
  E (m + 1) c = H (m + 1)%Z c * D m - H (m + 1)%Z (col m) * E m c.
Proof.
  intro m_positive; unfold bordered; rewrite det_last_row.
  - index_cases; do 2 f_equal; apply det_ext; intros k l k_range l_range.
    + now index_cases.
    + unfold skip; now index_cases.
  - easy.
  - intros l l_range; index_cases; apply zeros; lia.
Qed.

(* The same expansion, r times over. *)
Lemma bordered_unrolled m c r : (0 <= r)%Z -> (r < m)%Z ->
  let below k := product (fun l => H (m - l)%Z (col (m - l - 1))) 0 (k - 1) in
  E m c
  = total (fun k => (-1) ** k * H (m - k)%Z c * D (m - k - 1) * below k) 0 (r - 1)
    + (-1) ** r * E (m - r) c * below r.
Proof.
  intros r_nonnegative r_small below; revert r r_nonnegative r_small.
  refine (induction_from 0 _ _ _).
  - intros _; unfold below.
    rewrite total_empty, product_empty, Z.sub_0_r by lia; algebra.
  - intros r r_nonnegative IH r_small.
    rewrite IH, Z.add_simpl_r, (total_last _ 0 r) by lia.
    replace (below (r + 1)%Z) with (below r * H (m - r)%Z (col (m - r - 1)))
      by (unfold below; now rewrite Z.add_simpl_r, (product_last _ 0 r)).
    pose proof (bordered_step (m - r - 1) c) as step.
    rewrite Z.sub_add in step; rewrite step, Z.sub_add_distr by lia.
    algebra.
Qed.

(* Unrolled to the end, this is the recurrence of Proposition 2. *)
Lemma hessenberg_recurrence m : (1 <= m)%Z ->
  D m = reduction.recurrence (fun k l => H k (col l)) m (fun k => D k).
Proof.
  intro m_positive; unfold reduction.recurrence.
  rewrite <- bordered_own, (bordered_unrolled m _ (m - 1)) by lia.
  rewrite (total_last _ 0 (m - 1)) by lia.
  replace (m - (m - 1))%Z with 1%Z by lia.
  rewrite bordered_1, det_0; ring.
Qed.

End Hessenberg.
