(* A symmetric matrix whose leading minors are positive is L L′ for a triangular L. *)
From mathcomp Require Import all_ssreflect all_algebra.
Import Order.Theory GRing.Theory Num.Theory.
Set Implicit Arguments. Unset Strict Implicit.
Local Open Scope ring_scope.

Theorem cholesky (F : rcfType) (f : nat -> nat -> F) n : (forall i j, f i j = f j i) ->
  (forall m, (m <= n)%N -> 0 < \det (\matrix_(i < m, j < m) f i j)) ->
  exists2 L : 'M_n, is_trig_mx L & L *m L^T = \matrix_(i, j) f i j.
Proof.
  move=> sym; elim: n => [|n IH] minors.
  { by exists 0; [apply: mx0_is_trig | apply/matrixP => -[]]. }
  have [L trig factor] := IH (fun m le => minors m (leqW le)).
  have := minors n (leqnSn n); rewrite -factor det_mulmx det_tr => square.
  have regular : L \in unitmx.
  { by rewrite unitmxE unitfE; apply: contraTneq square => ->; rewrite mul0r ltxx. }
  (* Border L with the row l. The Schur complement δ is a ratio of minors, hence positive. *)
  move: (minors _ (leqnn _)); rewrite -addn1; set A := \matrix_(i, j) _.
  pose l := invmx L *m ursubmx A; pose δ := drsubmx A - l^T *m l.
  have split s s' : s *m s' = δ -> block_mx L 0 l^T s *m block_mx L^T l 0 (s' : 'M_1) = A.
  { move=> root; rewrite mulmx_block root !mul0mx mulmx0 !addr0 -trmx_mul mulKVmx // addrC subrK.
    by rewrite -[RHS]submxK factor; congr block_mx; apply/matrixP=> i j; rewrite !mxE. }
  rewrite -{1}(split _ _ (mul1mx δ)) det_mulmx det_lblock det_ublock det1 mulr1 det_tr mulrA.
  rewrite pmulr_rgt0 // det_mx11 => /ltW δ_pos.
  exists (block_mx L 0 l^T (Num.sqrt (δ 0 0))%:M).
  - by rewrite is_trig_block_mx // eqxx trig scalar_mx_is_trig.
  - rewrite tr_block_mx trmxK trmx0 split // tr_scalar_mx -scalar_mxM -expr2 sqr_sqrtr //.
    by rewrite -mx11_scalar.
Qed.
