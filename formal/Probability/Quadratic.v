(* Mean and variance of a quadratic form, from the moments alone. *)
From Coq Require Import Reals.
From mathcomp Require Import all_ssreflect all_algebra ring Rstruct.
From Loh Require Import Expectation.
Import GRing.Theory.
Set Implicit Arguments. Unset Strict Implicit.
Local Open Scope ring_scope.

(* The quadratic form x′Ax. *)
Definition quad {N} (A : 'M[R]_N) (x : 'I_N -> R) : R :=
  \sum_i \sum_j A i j * (x i * x j).

Lemma quadZ N c (A : 'M[R]_N) x : quad (c *: A) x = c * quad A x.
Proof.
  rewrite /quad mulr_sumr; apply: eq_bigr => i _; rewrite mulr_sumr; apply: eq_bigr => j _.
  by rewrite mxE !mulrA.
Qed.

Lemma pairing N (A M : 'M[R]_N) : \sum_i \sum_j A i j * M i j = \tr (A *m M^T).
Proof. by apply: eq_bigr => i _; rewrite mxE; apply: eq_bigr => j _; rewrite mxE. Qed.

Section Quadratic.
Variables (Ω : Type) (E : expectation Ω).

Lemma mean_sum I (r : seq I) (f : I -> Ω -> R) (m : I -> R) : (forall i, E (f i) (m i)) ->
  E (fun ω => \sum_(i <- r) f i ω) (\sum_(i <- r) m i).
Proof.
  move=> each; elim: r => [|i r IH].
  - by apply: (mean_ext (mean_const E 0)) => *; rewrite big_nil.
  - by apply: (mean_ext (mean_plus (each i) IH)) => *; rewrite big_cons.
Qed.

Variables (N : nat) (X : Ω -> 'I_N -> R) (S : 'M[R]_N).
Hypotheses (moments : gaussian_moments E X S) (S_sym : S^T = S).

Lemma mean_pairing (A : 'M[R]_N) F (M : 'I_N -> 'I_N -> R) :
  (forall i j, E (fun ω => F ω i j) (M i j)) ->
  E (fun ω => \sum_i \sum_j A i j * F ω i j) (\sum_i \sum_j A i j * M i j).
Proof. by move=> each; apply: mean_sum => i; apply: mean_sum => j; apply: mean_scal. Qed.

Theorem quad_mean A : E (fun ω => quad A (X ω)) (\tr (A *m S)).
Proof. by rewrite -S_sym -pairing; apply: mean_pairing; apply: moments.1. Qed.

Lemma sandwich_entry B i j : (S *m B *m S) i j = \sum_k \sum_l B k l * (S i k * S j l).
Proof.
  rewrite mxE exchange_big; apply: eq_bigr => l _; rewrite mxE mulr_suml; apply: eq_bigr => k _.
  by rewrite -[in S l j]S_sym mxE [RHS]mulrCA mulrA.
Qed.

(* By Isserlis's formula, summed first against B and then against A. *)
Theorem quad_product A B : B^T = B -> E (fun ω => quad A (X ω) * quad B (X ω))
  (\tr (A *m S) * \tr (B *m S) + \tr (A *m S *m (B *m S)) *+ 2).
Proof.
  move=> B_sym; pose P := S *m B *m S.
  have P_sym : P^T = P by rewrite !trmx_mul S_sym B_sym mulmxA.
  have row i j : E (fun ω => X ω i * X ω j * quad B (X ω)) ((\tr (B *m S) *: S + P + P^T) i j).
  { apply: (mean_ext (mean_pairing B (moments.2 i j))) => [ω|].
    - rewrite /quad mulr_sumr; apply: eq_bigr => k _; rewrite mulr_sumr; apply: eq_bigr => l _.
      exact: mulrCA.
    - rewrite 3!mxE [P^T _ _]mxE !sandwich_entry -[in \tr _]S_sym -pairing mulr_suml -!big_split.
      apply: eq_bigr => k _; rewrite mulr_suml -!big_split; apply: eq_bigr => l _ /=.
      rewrite !RplusE !RmultE; ring. }
  apply: (mean_ext (mean_pairing A row)) => [ω|].
  - rewrite [quad A _]/quad mulr_suml; apply: eq_bigr => k _; rewrite mulr_suml.
    by apply: eq_bigr => l _; rewrite mulrA.
  - rewrite pairing !linearD /= !P_sym linearZ /= S_sym -scalemxAr mxtraceZ /P !mulmxA.
    by rewrite mulr2n addrA mulrC.
Qed.

Theorem quad_variance A : A^T = A ->
  has_variance E (fun ω => quad A (X ω)) (\tr (A *m S)) (\tr (A *m S *m (A *m S)) *+ 2).
Proof.
  move=> A_sym; split; first exact: quad_mean.
  pose m := \tr (A *m S).
  apply: (mean_ext (mean_plus (quad_product A A_sym)
    (mean_plus (mean_scal (- m *+ 2) (quad_mean A)) (mean_const E (m * m))))) => [ω|].
  all: rewrite ?RpowE ?RminusE !RplusE !RmultE -/m; ring.
Qed.
End Quadratic.
