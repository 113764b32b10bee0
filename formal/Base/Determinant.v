(* The determinant and the inverse, as the Mathematical Components library
   defines them, for matrices indexed from 1 as in the paper. This is the only
   file that speaks that library's language: the others use the facts below. *)
From Loh Require Import Sums.
From Coq Require Import ssreflect ssrfun ssrbool.
From mathcomp Require Import eqtype ssrnat fintype bigop fingroup perm.
From mathcomp Require Import ssralg matrix zify Rstruct.
Import GRing.Theory.
Local Open Scope R_scope.

Definition entries := Z -> Z -> R.

(* Rows and columns 1, ..., m of A. The library counts from 0. *)
Definition block (m : nat) (A : entries) : 'M[R]_m :=
  (\matrix_(i, j) A (Z.of_nat i + 1)%Z (Z.of_nat j + 1)%Z)%R.

Definition det (m : Z) (A : entries) : R := (\det (block (Z.to_nat m) A))%R.

(* Entry (i, j) of the inverse of the leading n x n block. *)
Definition inverse_entry (n : Z) (A : entries) (i j : Z) : R :=
  invmx (block (Z.to_nat (n - 1)).+1 A)
    (inord (Z.to_nat (i - 1))) (inord (Z.to_nat (j - 1))).

(* The index that stands in place k once index i is deleted. *)
Definition skip (i k : Z) : Z := if (k <? i)%Z then k else (k + 1)%Z.

(* The leading m x m minor of A without row i and column j. *)
Definition minor (A : entries) (i j m : Z) : R :=
  det m (fun k l => A (skip i k) (skip j l)).

Lemma det_nat m A : det (Z.of_nat m) A = (\det (block m A))%R.
Proof. by rewrite /det Nat2Z.id. Qed.

Lemma det_0 A : det 0 A = 1.
Proof. exact: det_mx00. Qed.

Lemma det_1 A : det 1 A = A 1%Z 1%Z.
Proof. by rewrite (det_nat 1) det_mx11 mxE. Qed.

Lemma det_ext m A B :
  (forall k l, (1 <= k <= m)%Z -> (1 <= l <= m)%Z -> A k l = B k l) ->
  det m A = det m B.
Proof.
  move=> same; congr (\det _)%R; apply/matrixP=> -[k k_lt] [l l_lt].
  by rewrite !mxE /= same //; lia.
Qed.

Lemma det_transposed m A : det m (fun k l => A l k) = det m A.
Proof.
  by rewrite /det -det_tr; congr (\det _)%R; apply/matrixP=> k l; rewrite !mxE.
Qed.

(* Reversing both the rows and the columns changes the sign twice. *)
Lemma det_reversed m A :
  det m (fun k l => A (m + 1 - k)%Z (m + 1 - l)%Z) = det m A.
Proof.
  rewrite /det; pose reverse := perm (@rev_ord_inj (Z.to_nat m)).
  rewrite [block _ _](_ : _ = row_perm reverse (col_perm reverse (block _ A))).
  - rewrite row_permE col_permE !det_mulmx !det_perm odd_permV.
    by rewrite [(\det _ * _)%R]mulrC signrMK.
  - apply/matrixP=> -[k k_lt] [l l_lt]; rewrite !mxE !permE /=.
    by congr A; lia.
Qed.

(* Adding c times row r to another row k keeps the determinant. *)
Lemma det_add_row m A k r c : (1 <= r < k)%Z -> (k <= m)%Z ->
  det m (fun i l => if (i =? k)%Z then A k l + c * A r l else A i l) = det m A.
Proof.
  move=> r_range k_range.
  have k_lt : (Z.to_nat (k - 1) < Z.to_nat m)%nat by lia.
  have r_lt : (Z.to_nat (r - 1) < Z.to_nat m)%nat by lia.
  pose repeated := block (Z.to_nat m) (fun i => A (if (i =? k)%Z then r else i)).
  have singular : (\det repeated = 0)%R.
  { apply: (@determinant_alternate _ _ _ (Ordinal k_lt) (Ordinal r_lt)).
    - by rewrite -val_eqE /=; lia.
    - move=> l; rewrite !mxE /=; congr A.
      by do 2 case: Z.eqb_spec; lia. }
  rewrite /det (@determinant_multilinear _ _ _ (block _ A) repeated
    (Ordinal k_lt) 1%R c).
  - by rewrite singular mulr0 addr0 mul1r.
  - apply/rowP=> l; rewrite !mxE /= mul1r.
    have -> : (Z.of_nat (Z.to_nat (k - 1)) + 1 = k)%Z by lia.
    by rewrite Z.eqb_refl.
  - apply/matrixP=> i l; rewrite !mxE /= /bump.
    by case: Z.eqb_spec => //; lia.
  - apply/matrixP=> i l; rewrite !mxE /= /bump.
    by case: Z.eqb_spec => //; lia.
Qed.

Lemma cofactor_minor m A (i j : 'I_m.+1) :
  cofactor (block m.+1 A) i j
  = (-1) ^ (i + j) * minor A (Z.of_nat i + 1) (Z.of_nat j + 1) (Z.of_nat m).
Proof.
  rewrite /minor det_nat RpowE; congr (_ * \det _)%R.
  apply/matrixP=> k l; rewrite !mxE /skip /= /bump.
  by congr A; case: Z.ltb_spec; lia.
Qed.

Lemma minor_last A n : minor A n n (n - 1) = det (n - 1) A.
Proof.
  apply: det_ext => k l k_range l_range; rewrite /skip.
  by congr A; case: Z.ltb_spec; lia.
Qed.

(* Expansion along a last row that has only its last two entries. *)
Lemma det_last_row m A : (1 <= m)%Z ->
  (forall l, (1 <= l < m)%Z -> A (m + 1)%Z l = 0) ->
  det (m + 1) A = A (m + 1)%Z (m + 1)%Z * det m A
    - A (m + 1)%Z m * minor A (m + 1) m m.
Proof.
  move=> m_positive.
  have [size ->] : exists size, m = Z.of_nat size.+1.
  { by exists (Z.to_nat (m - 1)); lia. }
  move=> zeros; have next s : (Z.of_nat s + 1)%Z = Z.of_nat s.+1 by lia.
  rewrite [in LHS]next det_nat (expand_det_row _ ord_max) 2!big_ord_recr.
  rewrite big1 => [|[l l_lt] _]; last first.
  { rewrite mxE zeros ?mul0r //=; lia. }
  rewrite !cofactor_minor !mxE; cbn [nat_of_ord widen_ord ord_max Monoid.operator].
  have := minor_last A (Z.of_nat size.+1 + 1); rewrite Z.add_simpl_r => ->.
  have -> : (size.+1 + size.+1 = 2 * size.+1)%nat by lia.
  have -> : (size.+1 + size = (2 * size).+1)%nat by lia.
  rewrite pow_1_even pow_1_odd (next size).
  by rewrite /= add0r -RplusE -!RmultE; ring.
Qed.

(* Cramer's rule. *)
Lemma inverse_entry_minor n A i j :
  (1 <= i <= n)%Z -> (1 <= j <= n)%Z -> det n A <> 0 ->
  inverse_entry n A i j = (-1) ** (i + j) * minor A j i (n - 1) / det n A.
Proof.
  move=> i_range j_range; rewrite /inverse_entry; set m := Z.to_nat (n - 1).
  have -> : (n - 1)%Z = Z.of_nat m by lia.
  have -> : n = Z.of_nat m.+1 by lia.
  rewrite det_nat => /eqP regular.
  rewrite /invmx unitmxE unitfE regular !mxE cofactor_minor !inordK; try lia.
  rewrite -RinvE // mulrC; congr (_ * minor _ _ _ _ / _); try lia.
  have -> : (i + j = Z.of_nat (Z.to_nat (j - 1) + Z.to_nat (i - 1)).+2)%Z by lia.
  by rewrite -pow_powerRZ /=; ring.
Qed.
