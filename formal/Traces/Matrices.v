(* Products and traces of n x n matrices. *)
From Coq Require Export Setoid Morphisms.
From Loh Require Export Determinant Summation.
From Loh Require Import Cramer.

Definition times (n : Z) (A B : entries) : entries :=
  fun i j => total (fun k => A i k * B k j) 1 n.

Definition trace (n : Z) (A : entries) : R := total (fun i => A i i) 1 n.

Definition transposed (A : entries) : entries := fun i j => A j i.

(* c A + d B *)
Definition combination c (A : entries) d (B : entries) : entries :=
  fun i j => c * A i j + d * B i j.

Definition same (n : Z) (A B : entries) :=
  forall i j, (1 <= i <= n)%Z -> (1 <= j <= n)%Z -> A i j = B i j.

#[export] Instance same_equivalence n : Equivalence (same n).
Proof.
  split; [easy | intros A B AB i j ? ? | intros A B C AB BC i j ? ?].
  - now rewrite AB.
  - now rewrite AB, BC.
Qed.

#[export] Instance times_same n : Proper (same n ==> same n ==> same n) (times n).
Proof. intros A A' HA B B' HB i j ? ?. apply total_ext. intros. now rewrite HA, HB. Qed.

#[export] Instance trace_same n : Proper (same n ==> eq) (trace n).
Proof. intros A B AB. apply total_ext. intros. now apply AB. Qed.

#[export] Instance combination_same n :
  Proper (eq ==> same n ==> eq ==> same n ==> same n) combination.
Proof.
  intros c ? <- A A' HA d ? <- B B' HB i j ? ?. unfold combination. now rewrite HA, HB.
Qed.

Section Matrices.
Variable n : Z.
Local Infix "·" := (times n) (at level 41, right associativity).
Local Infix "≡" := (same n) (at level 70).

Lemma times_assoc A B C : (A · B) · C ≡ A · B · C.
Proof.
  intros i j _ _. unfold times.
  rewrite (total_ext _ (fun l => total (fun k => C l j * (A i k * B k l)) 1 n))
    by (intros; rewrite total_scale; ring).
  rewrite total_swap. apply total_ext. intros.
  rewrite <- total_scale. apply total_ext. intros. ring.
Qed.

Lemma identity_times A : identity · A ≡ A.
Proof. intros i j ? ?. unfold times. rewrite total_identity. now index_cases. Qed.

Lemma times_identity A : A · identity ≡ A.
Proof.
  intros i j ? ?. unfold times. rewrite (total_ext _ (fun k => identity j k * A i k)).
  - rewrite total_identity. now index_cases.
  - intros. unfold identity. index_cases; ring.
Qed.

Lemma inverse_times A : det n A <> 0 -> inverse_entry n A · A ≡ identity.
Proof. intros regular i j ? ?. now apply inverse_is_inverse. Qed.

Lemma times_inverse A : det n A <> 0 -> A · inverse_entry n A ≡ identity.
Proof. intros regular i j ? ?. now apply inverse_is_inverse. Qed.

Lemma cancel A B C : A · B ≡ identity -> A · B · C ≡ C.
Proof. intro AB. now rewrite <- times_assoc, AB, identity_times. Qed.

Lemma times_combination A c B d C :
  A · combination c B d C ≡ combination c (A · B) d (A · C).
Proof.
  intros i j _ _. unfold combination, times. rewrite <- !total_scale, <- total_plus.
  apply total_ext. intros. ring.
Qed.

Lemma combination_times A c B d C :
  combination c A d B · C ≡ combination c (A · C) d (B · C).
Proof.
  intros i j _ _. unfold combination, times. rewrite <- !total_scale, <- total_plus.
  apply total_ext. intros. ring.
Qed.

Lemma trace_combination c A d B :
  trace n (combination c A d B) = c * trace n A + d * trace n B.
Proof. unfold trace, combination. now rewrite total_plus, !total_scale. Qed.

Lemma trace_identity : (0 <= n)%Z -> trace n identity = IZR n.
Proof.
  intro. unfold trace. rewrite (total_ext _ (fun _ => 1)), total_constant; [ring | lia |].
  intros. unfold identity. now index_cases.
Qed.

Lemma trace_cyclic A B : trace n (A · B) = trace n (B · A).
Proof.
  unfold trace, times. rewrite total_swap.
  apply total_ext. intros. apply total_ext. intros. ring.
Qed.

(* Changing variables by L turns A⁻¹S into a similar matrix N. *)
Lemma change_of_variables L A S : det n L <> 0 -> det n A <> 0 ->
  let M := inverse_entry n A · S in
  exists N, (L · A · transposed L) · N ≡ L · S · transposed L /\
    trace n N = trace n M /\ trace n (N · N) = trace n (M · M).
Proof.
  intros L_regular A_regular M. rewrite <- det_transposed in L_regular.
  change (det n (transposed L) <> 0) in L_regular.
  pose proof (times_inverse _ L_regular) as undo.
  exists (inverse_entry n (transposed L) · M · transposed L). split; [| split].
  - unfold M. rewrite !times_assoc, (cancel _ _ _ undo).
    now rewrite (cancel _ _ _ (times_inverse _ A_regular)).
  - clearbody M. now rewrite trace_cyclic, times_assoc, undo, times_identity.
  - clearbody M. rewrite !times_assoc, (cancel _ _ _ undo), trace_cyclic.
    now rewrite !times_assoc, undo, times_identity.
Qed.

(* Splitting a multiple of A off the second factor. *)
Lemma trace_split A c d S : (0 <= n)%Z -> det n A <> 0 ->
  let M := inverse_entry n A · S in
  let P := inverse_entry n A · combination c A d S in
  trace n P = c * IZR n + d * trace n M /\
  trace n (P · P) = c ^ 2 * IZR n + 2 * c * d * trace n M + d ^ 2 * trace n (M · M).
Proof.
  intros size regular M P.
  assert (split : P ≡ combination c identity d M).
  { unfold P. now rewrite times_combination, inverse_times. }
  clearbody P M. rewrite split, combination_times, !trace_combination.
  rewrite !times_combination, !trace_combination, !identity_times, times_identity.
  rewrite trace_identity by assumption. split; ring.
Qed.

End Matrices.
