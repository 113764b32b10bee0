(* Jacobi's formula for the derivative of a determinant, from Leibniz's formula. *)
From Coq Require Import Reals FunctionalExtensionality.
From Coq Require Import ssreflect.
From mathcomp Require Import all_ssreflect all_algebra fingroup perm Rstruct.
Import GRing.Theory.
Local Open Scope ring_scope.
Local Notation slope := derivable_pt_lim.

Lemma slope_ext {f g : R -> R} {x a b} :
  slope f x a -> (forall y, f y = g y) -> a = b -> slope g x b.
Proof. by move=> ? /functional_extensionality <- <-. Qed.

Lemma slope_sum I (r : seq I) (P : pred I) (f : I -> R -> R) f' x :
  (forall i, slope (f i) x (f' i)) ->
  slope (fun y => \sum_(i <- r | P i) f i y) x (\sum_(i <- r | P i) f' i).
Proof.
  move=> each; elim: r => [|i r IH].
  - by apply: slope_ext (derivable_pt_lim_const 0 x) _ _ => *; rewrite big_nil.
  - case Pi: (P i); last by apply: slope_ext IH _ _ => *; rewrite big_cons Pi.
    have both := derivable_pt_lim_plus _ _ _ _ _ (each i) IH.
    by apply: slope_ext both _ _ => *; rewrite big_cons Pi.
Qed.

Lemma slope_prod n (f : 'I_n -> R -> R) f' x : (forall i, slope (f i) x (f' i)) ->
  slope (fun y => \prod_i f i y) x (\sum_i f' i * \prod_(j | i != j) f j x).
Proof.
  elim: n f f' => [|n IH] f f' each.
  - by apply: slope_ext (derivable_pt_lim_const 1 x) _ _ => *; rewrite big_ord0.
  - have rest := IH _ _ (fun i => each (lift ord0 i)).
    apply: slope_ext (derivable_pt_lim_mult _ _ _ _ _ (each ord0) rest) _ _.
    + by move=> y; rewrite big_ord_recl.
    + rewrite big_ord_recl RplusE !RmultE; congr (_ * _ + _).
      * by rewrite [RHS]big_mkcond big_ord_recl /= mul1r.
      * rewrite mulr_sumr; apply: eq_bigr => i _; rewrite mulrCA; congr (_ * _).
        by rewrite [RHS]big_mkcond big_ord_recl /= big_mkcond.
Qed.

Theorem jacobi n (A : R -> 'M[R]_n) (A' : 'M_n) x :
  (forall i j, slope (fun y => A y i j) x (A' i j)) ->
  slope (fun y => \det (A y)) x (\tr (A' *m \adj (A x))).
Proof.
  move=> each.
  have term (s : 'S_n) :=
    derivable_pt_lim_scal _ ((-1) ^+ s) _ _ (slope_prod _ _ _ _ (fun i => each i (s i))).
  apply: slope_ext (slope_sum _ (index_enum _) predT _ _ _ term) _ _ => //.
  under eq_bigr do rewrite RmultE mulr_sumr. rewrite exchange_big; apply: eq_bigr => i _.
  rewrite mxE (partition_big (fun s : 'S_n => s i) predT) //; apply: eq_bigr => j _.
  by rewrite mxE expand_cofactor mulr_sumr; apply: eq_bigr => s /eqP ->; rewrite mulrCA.
Qed.

Theorem log_det_slope n (A : R -> 'M[R]_n) (A' : 'M_n) x : Rlt 0 (\det (A x)) ->
  (forall i j, slope (fun y => A y i j) x (A' i j)) ->
  slope (fun y => ln (\det (A y))) x (\tr (invmx (A x) *m A')).
Proof.
  move=> pos /jacobi inner; have regular : \det (A x) != 0 by apply/eqP/Rgt_not_eq.
  apply: slope_ext (derivable_pt_lim_comp _ _ _ _ _ inner (derivable_pt_lim_ln _ pos)) _ _ => //.
  by rewrite /invmx unitmxE unitfE regular -scalemxAl mxtraceZ mxtrace_mulC RinvE.
Qed.
