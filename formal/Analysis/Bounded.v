(* O(1) in the paper's regime: n → ∞, uniformly for θ = n w in an interval
   [low, high] of positive numbers. Every quantity is a function of w and n. *)
From Coq Require Import ZArith Reals Lra Lia Psatz.
Local Open Scope R_scope.

Lemma INR_unbounded x : exists n, x < INR n.
Proof.
  exists (Z.abs_nat (up x)). rewrite INR_IZR_INZ, Zabs2Nat.id_abs, abs_IZR.
  generalize (archimed x) (Rle_abs (IZR (up x))). lra.
Qed.

Record range := { low : R; high : R; low_pos : 0 < low }.

Section Regime.
Variable thetas : range.

Definition eventually (P : R -> nat -> Prop) := exists N, forall w n,
  (N <= n)%nat -> low thetas <= INR n * w <= high thetas -> P w n.

Definition bounded (f : R -> nat -> R) :=
  exists C, eventually (fun w n => Rabs (f w n) <= C).

Lemma always (P : R -> nat -> Prop) : (forall w n, P w n) -> eventually P.
Proof. exists 0%nat. auto. Qed.

Lemma eventually_using {P Q : R -> nat -> Prop} :
  eventually P -> eventually (fun w n => P w n -> Q w n) -> eventually Q.
Proof.
  intros [N holds] [M implies]. exists (N + M)%nat. intros w n large inside.
  apply implies, holds; trivial; lia.
Qed.

Lemma eventually_in_range :
  eventually (fun w n => low thetas <= INR n * w <= high thetas).
Proof. exists 0%nat. auto. Qed.

Lemma eventually_large N : eventually (fun _ n => (N <= n)%nat).
Proof. exists N. auto. Qed.

Lemma eventually_small delta : 0 < delta -> eventually (fun w _ => 0 < w < delta).
Proof.
  intro delta_pos.
  destruct (INR_unbounded (high thetas / delta)) as [N beyond].
  assert (high thetas / delta * delta = high thetas) by (field; lra).
  exists N. intros w n large inside.
  generalize (le_INR _ _ large) (pos_INR N) (low_pos thetas). intros.
  assert (high thetas < INR n * delta) by nra. split; nra.
Qed.

Lemma eventually_positive : eventually (fun w _ => 0 < w).
Proof.
  apply (eventually_using (eventually_small 1 Rlt_0_1)), always. tauto.
Qed.

Lemma bounded_const c : bounded (fun _ _ => c).
Proof. exists (Rabs c). apply always. intros. lra. Qed.

Lemma bounded_w : bounded (fun w _ => w).
Proof.
  exists 1. apply (eventually_using (eventually_small 1 Rlt_0_1)), always.
  intros. apply Rabs_le. lra.
Qed.

Lemma bounded_theta : bounded (fun w n => INR n * w).
Proof.
  exists (high thetas). apply (eventually_using eventually_in_range), always.
  intros. apply Rabs_le. generalize (low_pos thetas). lra.
Qed.

Lemma bounded_opp f : bounded f -> bounded (fun w n => - f w n).
Proof.
  intros [C f_le]. exists C. apply (eventually_using f_le), always.
  intros w n. now rewrite Rabs_Ropp.
Qed.

Lemma bounded_plus f g :
  bounded f -> bounded g -> bounded (fun w n => f w n + g w n).
Proof.
  intros [C f_le] [D g_le]. exists (C + D).
  apply (eventually_using f_le), (eventually_using g_le), always.
  intros w n. generalize (Rabs_triang (f w n) (g w n)). lra.
Qed.

Lemma bounded_mult f g :
  bounded f -> bounded g -> bounded (fun w n => f w n * g w n).
Proof.
  intros [C f_le] [D g_le]. exists (C * D).
  apply (eventually_using f_le), (eventually_using g_le), always.
  intros. rewrite Rabs_mult. apply Rmult_le_compat; trivial; apply Rabs_pos.
Qed.

Lemma bounded_inv f m :
  0 < m -> eventually (fun w n => m <= f w n) -> bounded (fun w n => / f w n).
Proof.
  intros m_pos above. exists (/ m). apply (eventually_using above), always.
  intros. rewrite Rabs_inv, Rabs_pos_eq by lra. now apply Rinv_le_contravar.
Qed.

(* What is O(w) ends up as small as we like. *)
Lemma eventually_negligible f size :
  bounded f -> 0 < size -> eventually (fun w n => Rabs (w * f w n) <= size).
Proof.
  intros [C f_le] size_pos.
  assert (C_le : 0 <= Rabs C /\ C <= Rabs C) by auto using Rabs_pos, Rle_abs.
  set (delta := size / (Rabs C + 1)).
  assert (delta_pos : 0 < delta) by (apply Rdiv_lt_0_compat; lra).
  assert (delta * (Rabs C + 1) = size) by (unfold delta; field; lra).
  apply (eventually_using f_le).
  apply (eventually_using (eventually_small delta delta_pos)), always.
  intros. rewrite Rabs_mult, (Rabs_pos_eq w) by lra. nra.
Qed.

End Regime.

(* A polynomial in w, n w and quantities known to be bounded is bounded. *)
Ltac bounded_polynomial :=
  unfold Rminus, Rdiv; simpl pow;
  repeat first
    [ assumption | apply bounded_const | apply bounded_w | apply bounded_theta
    | apply bounded_plus | apply bounded_opp | apply bounded_mult ].

(* [given fact] makes an eventual fact a premise of an eventual goal. *)
Ltac given fact := apply (eventually_using _ fact).
