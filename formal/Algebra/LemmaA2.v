(* Lemma A.2: the determinant of the trailing block (11). *)
From Loh Require Import Model Signs Taus Hessenberg Modes.

(* Ã_{θ,n;m} as (11) intends it. *)
Definition tail (w u : R) : entries := fun k l => tau w u (l - k).

Lemma tail_as_repaired w u m k l :
  reduction_repairs.tail_entry w u m k l = tail w u k l.
Proof.
  unfold reduction_repairs.tail_entry, reduction.tail_entry, tail.
  index_cases; rewrite ?Rplus_0_r, ?Rplus_minus; f_equal; lia.
Qed.

Section LemmaA2.
Context {w u : R} (V : valid w u).

(* The lemma writes the powers of Theorem 1 with their signs in front. *)
Lemma lemma_a2_mixture m :
  inverse.lemma_a2 w u m = mixture w u (a w u) (b w u) (m - 1) (fun _ => 1).
Proof.
  know_denominators V.
  unfold inverse.lemma_a2, mixture, growth_1, growth_2.
  unfold tail_weight_1, tail_weight_2; rewrite <- !Ropp_mult_distr_l; algebra.
Qed.

(* Every row is a τ row, and the first is the ramp of a and b. *)
Lemma det_tail m : (1 <= m)%Z -> det m (tail w u) = inverse.lemma_a2 w u m.
Proof.
  intro; pose (E := bordered (tail w u) (fun l => l)).
  assert (zeros : hessenberg (tail w u) (fun l => l)).
  { intros k l ? ?; apply tau_left; lia. }
  rewrite lemma_a2_mixture, <- (mixture_at_0 V).
  rewrite <- (run_of_rows V (fun k d => E k (k + d)%Z) _ _ 1 m); try lia.
  - unfold E; now rewrite Z.add_0_r, (bordered_own (col := fun l => l)).
  - intros d ?; unfold E; rewrite bordered_1, <- (tau_ramp V) by easy.
    unfold tail; f_equal; lia.
  - intros k d ? ?; unfold E; rewrite <- (Z.sub_add 1 k) at 1.
    rewrite (bordered_step zeros), Z.add_0_r by lia.
    rewrite (bordered_own (col := fun l => l)).
    unfold tail; repeat (f_equal; try lia).
Qed.

End LemmaA2.

(* claim: lemma-A.2 *)
Theorem lemma_a2 θ n m : 0 < θ -> (1 <= m <= n - 1)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  let Ã := reduction_repairs.tail_entry w u m in
  (forall k l, Ã k l = tau w u (l - k)) /\ det m Ã = inverse.lemma_a2 w u m.
Proof.
  intros ? ? w u; in_terms_of w u V; split; [apply tail_as_repaired|].
  rewrite <- (det_tail V) by easy; apply det_ext; intros; apply tail_as_repaired.
Qed.

Example lemma_a2_applies := lemma_a2 1 2 1 Rlt_0_1 ltac:(lia).
