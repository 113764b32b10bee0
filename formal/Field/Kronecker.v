(* The Kronecker product of d matrices of order n: products, trace, inverse and determinant. *)
From mathcomp Require Import all_ssreflect all_algebra fingroup perm zify.
Import GRing.Theory.
Set Implicit Arguments. Unset Strict Implicit.

Lemma digit_small d n (i : 'I_(n ^ d)) (t : 'I_d) : i %/ n ^ (d - t.+1) %% n < n.
Proof.
  rewrite ltn_mod; have : 0 < n ^ d by case: i; lia.
  by rewrite expn_gt0; case: t; lia.
Qed.

(* Where the i-th site lies on axis t, all counted from 0. This is digit t of i in base n, from the
   left, so the sites are in the paper's lexicographic order. *)
Definition position {d n} (i : 'I_(n ^ d)) (t : 'I_d) : 'I_n :=
  @Ordinal n (i %/ n ^ (d - t.+1) %% n) (digit_small i t).

(* The Kronecker product of A 0, …, A (d - 1). *)
Definition kron {F : fieldType} {d n} (A : 'I_d -> 'M[F]_n) : 'M[F]_(n ^ d) :=
  (\matrix_(i, j) \prod_t A t (position i t) (position j t))%R.

Lemma same_digits d n i j : i < n ^ d -> j < n ^ d ->
  (forall k, k < d -> i %/ n ^ k %% n = j %/ n ^ k %% n) -> i = j.
Proof.
  elim: d i j => [|d IH] i j; first by rewrite expn0; lia.
  case: (posnP n) => [->|n_pos]; first by rewrite exp0n.
  rewrite expnSr -!ltn_divLR // => i_small j_small same.
  rewrite (divn_eq i n) (divn_eq j n); congr (_ * _ + _).
  - by apply: IH => // k ?; rewrite -!divnMA -expnS; apply: same.
  - by have := same 0 isT; rewrite expn0 !divn1.
Qed.

Section Kronecker.
Variables (F : fieldType) (d n : nat).
Implicit Types (A B : 'I_d -> 'M[F]_n) (i j : 'I_(n ^ d)).
Local Notation site := {ffun 'I_d -> 'I_n}.

Lemma position_inj i j : position i =1 position j -> i = j.
Proof.
  move=> same; apply/val_inj/(@same_digits d n); try exact: ltn_ord.
  move=> k k_small; case: (same (rev_ord (Ordinal k_small))).
  by rewrite (_ : d - (d - k.+1).+1 = k) //; lia.
Qed.

(* Each site has exactly one number. *)
Lemma big_sites T unit (op : Monoid.com_law unit) (f : site -> T) :
  \big[op/unit]_s f s = \big[op/unit]_i f (finfun (position i)).
Proof.
  apply/reindex/onW_bij/inj_card_bij; last by rewrite card_ffun !card_ord.
  by move=> i j /ffunP same; apply: position_inj => t; have := same t; rewrite !ffunE.
Qed.

Lemma card_slice t k : #|[pred s : site | s t == k]| = n ^ d.-1.
Proof.
  rewrite -(@eq_card _ (pfamily k (predC1 t) (fun=> predT))) => [|s].
  - by rewrite card_pffun_on cardC1 !card_ord.
  - apply/familyP/eqP => [/(_ t)|same r]; rewrite !inE ?eqxx; first by move/eqP.
    by case: eqP => [->|]; rewrite //= inE same.
Qed.

Local Open Scope ring_scope.

Lemma sum_sites (f : 'I_d -> 'I_n -> F) :
  \sum_i \prod_t f t (position i t) = \prod_t \sum_k f t k.
Proof.
  rewrite bigA_distr_bigA big_sites; apply: eq_bigr => i _.
  by apply: eq_bigr => t _; rewrite ffunE.
Qed.

Lemma kron_ext A B : A =1 B -> kron A = kron B.
Proof. by move=> same; apply/matrixP=> i j; rewrite !mxE; apply: eq_bigr => t _; rewrite same. Qed.

Lemma kron_scale c A : kron (fun t => c t *: A t) = (\prod_t c t) *: kron A.
Proof.
  by apply/matrixP=> i j; rewrite !mxE -big_split; apply: eq_bigr => t _; rewrite mxE.
Qed.

Lemma kron_mul A B : kron A *m kron B = kron (fun t => A t *m B t).
Proof.
  apply/matrixP=> i j; rewrite !mxE; under [RHS]eq_bigr do rewrite mxE.
  by rewrite -sum_sites; apply: eq_bigr => k _; rewrite !mxE -big_split.
Qed.

Lemma kron_trace A : \tr (kron A) = \prod_t \tr (A t).
Proof. by rewrite -sum_sites; apply: eq_bigr => i _; rewrite mxE. Qed.

Lemma kron_tr A : (kron A)^T = kron (fun t => (A t)^T).
Proof. by apply/matrixP=> i j; rewrite !mxE; apply: eq_bigr => t _; rewrite mxE. Qed.

Lemma kron_1 : kron (fun _ : 'I_d => 1%:M : 'M[F]_n) = 1%:M.
Proof.
  apply/matrixP=> i j; rewrite !mxE.
  case: eqP => [->|differ]; first by rewrite big1 // => t _; rewrite mxE eqxx.
  apply/eqP; apply: contra_notT differ => /prodf_neq0 each; apply: position_inj => t.
  by have := each t isT; rewrite mxE; case: (_ =P position j t); rewrite ?eqxx.
Qed.

Theorem kron_inv A : (forall t, A t \in unitmx) -> invmx (kron A) = kron (fun t => invmx (A t)).
Proof.
  move=> regular; have undo : kron A *m kron (fun t => invmx (A t)) = 1%:M.
  { by rewrite kron_mul -kron_1; apply: kron_ext => t; apply: mulmxV. }
  by rewrite -[LHS]mulmx1 -undo mulKmx //; case/mulmx1_unit: undo.
Qed.

(* With triangular factors, a permutation adds to Leibniz's formula only if it moves no site up on
   any axis. Positions keep their sum, so it moves none at all. *)
Lemma kron_fixes_sites A (s : 'S_(n ^ d)) : (forall t, is_trig_mx (A t)) ->
  \prod_i kron A i (s i) != 0 -> s = 1%g.
Proof.
  move=> trig /prodf_neq0 each; apply/permP => i; rewrite perm1.
  apply: position_inj => t; apply/val_inj/eqP.
  have below j : (position (s j) t <= position j t)%N.
  { move: (each j isT); rewrite mxE => /prodf_neq0/(_ t isT); apply: contraR.
    by rewrite -ltnNge => /(is_trig_mxP (trig t)) ->. }
  have [_] := @leqif_sum _ predT _ _ _ (fun j _ => leqif_eq (below j)).
  by rewrite [X in _ == X](reindex_inj (@perm_inj _ s)) eqxx => /esym/forallP/(_ i).
Qed.

Lemma kron_det_trig A : (forall t, is_trig_mx (A t)) ->
  \det (kron A) = \prod_t \det (A t) ^+ (n ^ d.-1).
Proof.
  move=> trig; rewrite [LHS](bigD1 1%g) //= [X in _ + X]big1 => [|s moved]; last first.
  { apply/eqP; rewrite mulf_eq0 orbC; apply/orP; left.
    by apply: contraNT moved => /(kron_fixes_sites trig) ->. }
  rewrite odd_perm1 mul1r addr0.
  transitivity (\prod_(s : site) \prod_t A t (s t) (s t)).
  { rewrite big_sites; apply: eq_bigr => i _; rewrite perm1 mxE.
    by apply: eq_bigr => t _; rewrite ffunE. }
  rewrite exchange_big; apply: eq_bigr => t _.
  rewrite det_trig // -prodrXl (partition_big (fun s : site => s t) predT) //.
  apply: eq_bigr => k _; rewrite -(card_slice t k) -prodr_const.
  by apply: eq_bigr => s /eqP ->.
Qed.

Theorem kron_det A : (forall t, exists2 L : 'M_n, is_trig_mx L & L *m L^T = A t) ->
  \det (kron A) = \prod_t \det (A t) ^+ (n ^ d.-1).
Proof.
  case/fin_all_exists2=> L trig factor.
  rewrite -(kron_ext factor) -kron_mul -kron_tr det_mulmx det_tr kron_det_trig // -big_split.
  by apply: eq_bigr => t _; rewrite -factor det_mulmx det_tr exprMn.
Qed.
End Kronecker.
