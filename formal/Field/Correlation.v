(* The correlation matrix of one axis as a MathComp matrix, which a Kronecker product needs. *)
From Loh Require Import Model Inverse Matrices Cramer Cholesky.
From Coq Require Import ssreflect ssrfun ssrbool.
From mathcomp Require Import eqtype ssrnat seq fintype bigop ssralg matrix zify Rstruct.
Import GRing.Theory.
Local Open Scope R_scope.

(* R_{θ,n}. *)
Definition correlation (n : nat) (θ : R) : 'M[R]_n := block n (Rmat θ (Z.of_nat n)).

Lemma block_times n A B : block n (times (Z.of_nat n) A B) = (block n A *m block n B)%R.
Proof.
  by apply/matrixP=> i j; rewrite !mxE /times total_big; apply: eq_bigr => k _; rewrite !mxE.
Qed.

Lemma block_trace n A : trace (Z.of_nat n) A = (\tr (block n A))%R.
Proof. by rewrite /trace total_big; apply: eq_bigr => k _; rewrite !mxE. Qed.

Lemma block_inverse n A : block n (inverse_entry (Z.of_nat n) A) = invmx (block n A).
Proof.
  case: n => [|n]; apply/matrixP=> i j; first by case: i.
  rewrite mxE /inverse_entry (_ : Z.to_nat (Z.of_nat n.+1 - 1) = n); last lia.
  by rewrite !Z.add_simpl_r !Nat2Z.id !inord_val.
Qed.

Lemma Rmat_sym θ n i j : Rmat θ n i j = Rmat θ n j i.
Proof. by rewrite !Rmat_kernel /kernel /rho (_ : Z.abs (j - i) = Z.abs (i - j)) //; lia. Qed.

Lemma correlation_sym n θ : ((correlation n θ)^T)%R = correlation n θ.
Proof. by apply/matrixP=> i j; rewrite !mxE Rmat_sym. Qed.

Lemma minors_positive n θ m : 0 < θ -> (m <= n)%nat ->
  0 < (\det (block m (Rmat θ (Z.of_nat n))))%R.
Proof.
  move=> ?; rewrite -det_nat; case: m => [|m] ?; first by rewrite det_0; lra.
  by apply: det_positive => //; lia.
Qed.

Lemma correlation_unit n θ : 0 < θ -> correlation n θ \in unitmx.
Proof. by move=> ?; rewrite unitmxE unitfE; apply/eqP/Rgt_not_eq/minors_positive. Qed.

Lemma correlation_factor n θ : 0 < θ ->
  exists2 L : 'M_n, is_trig_mx L & (L *m L^T)%R = correlation n θ.
Proof.
  move=> ?; pose entry i j := Rmat θ (Z.of_nat n) (Z.of_nat i + 1)%Z (Z.of_nat j + 1)%Z.
  refine (@cholesky R_rcfType entry n _ _).
  - by move=> i j; apply: Rmat_sym.
  - by move=> m ?; apply/RltP/minors_positive.
Qed.
