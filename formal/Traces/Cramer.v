(* Two more facts about the library's determinant and inverse. *)
From Loh Require Import Determinant Summation.
From Coq Require Import ssreflect ssrfun ssrbool.
From mathcomp Require Import eqtype ssrnat seq fintype bigop.
From mathcomp Require Import ssralg matrix zify Rstruct.
Import GRing.Theory.
Local Open Scope R_scope.
Local Notation total := Sums.total. (* The library has a [total] of its own. *)

Lemma total_big f m :
  total f 1 (Z.of_nat m) = (\sum_(k < m) f (Z.of_nat k + 1)%Z)%R.
Proof.
  elim: m => [|m IH]; first by rewrite big_ord0.
  rewrite big_ord_recr -IH Nat2Z.inj_succ -Z.add_1_r total_next //. lia.
Qed.

Lemma inverse_is_inverse n A i j :
  det n A <> 0 -> (1 <= i <= n)%Z -> (1 <= j <= n)%Z ->
  total (fun k => inverse_entry n A i k * A k j) 1 n = identity i j /\
  total (fun k => A i k * inverse_entry n A k j) 1 n = identity i j.
Proof.
  move=> + i_range j_range; rewrite /inverse_entry; set m := Z.to_nat (n - 1).
  have -> : n = Z.of_nat m.+1 by lia.
  rewrite det_nat !total_big => /eqP regular.
  have unit : block m.+1 A \in unitmx by rewrite unitmxE unitfE.
  set row : 'I_m.+1 := inord (Z.to_nat (i - 1)).
  set column : 'I_m.+1 := inord (Z.to_nat (j - 1)).
  have i_is : (Z.of_nat row + 1)%Z = i by rewrite inordK; lia.
  have j_is : (Z.of_nat column + 1)%Z = j by rewrite inordK; lia.
  have -> : identity i j = (1%:M)%R row column.
  { rewrite mxE /identity -val_eqE /=.
    by case: Z.eqb_spec; case: eqP => //; lia. }
  split; [rewrite -(mulVmx unit) | rewrite -(mulmxV unit)].
  all: rewrite mxE; apply: eq_bigr => k _.
  all: by rewrite Z.add_simpl_r Nat2Z.id inord_val [block _ _ _ _]mxE ?i_is ?j_is.
Qed.

Definition differentiable (f : R -> R) x := exists slope, derivable_pt_lim f x slope.

Lemma differentiable_ext f g x :
  (forall y, g y = f y) -> differentiable f x -> differentiable g x.
Proof. by move=> /FunctionalExtensionality.functional_extensionality ->. Qed.

Lemma differentiable_const c x : differentiable (fun _ => c) x.
Proof. by exists 0; apply: derivable_pt_lim_const. Qed.

Lemma differentiable_plus f g x :
  differentiable f x -> differentiable g x -> differentiable (fun y => f y + g y) x.
Proof. by move=> [? df] [? dg]; eexists; apply: derivable_pt_lim_plus df dg. Qed.

Lemma differentiable_mult f g x :
  differentiable f x -> differentiable g x -> differentiable (fun y => f y * g y) x.
Proof. by move=> [? df] [? dg]; eexists; apply: derivable_pt_lim_mult df dg. Qed.

Lemma differentiable_big (op : R -> R -> R) unit T (indices : seq T) f x :
  (forall g h, differentiable g x -> differentiable h x ->
     differentiable (fun y => op (g y) (h y)) x) ->
  (forall k, differentiable (f k) x) ->
  differentiable (fun y => \big[op/unit]_(k <- indices) f k y) x.
Proof.
  move=> closed terms; elim: indices => [|k indices IH].
  - by apply: differentiable_ext (differentiable_const unit x) => y; rewrite big_nil.
  - by apply: differentiable_ext (closed _ _ (terms k) IH) => y; rewrite big_cons.
Qed.

(* By Leibniz's formula, a determinant is a polynomial in its entries. *)
Lemma det_differentiable m (A : R -> entries) x :
  (forall i j, differentiable (fun y => A y i j) x) ->
  differentiable (fun y => det m (A y)) x.
Proof.
  move=> smooth; apply: differentiable_big => [? ?|order].
  - exact: differentiable_plus.
  - apply: differentiable_mult; first exact: differentiable_const.
    apply: differentiable_big => [? ?|k]; first exact: differentiable_mult.
    by apply: differentiable_ext (smooth _ _) => y; rewrite mxE.
Qed.
