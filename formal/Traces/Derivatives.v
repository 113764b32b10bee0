(* Derivatives in θ of a matrix, of a product and of an inverse. *)
From Coq Require Import Epsilon.
From Loh Require Import Matrices Cramer.

(* At every θ > 0, each entry of A' is the derivative of that entry of A. *)
Definition is_derivative (n : Z) (A A' : R -> entries) :=
  forall θ i j, 0 < θ -> (1 <= i <= n)%Z -> (1 <= j <= n)%Z ->
  derivable_pt_lim (fun x => A x i j) θ (A' θ i j).

Definition scaled c (A : entries) : entries := fun i j => c * A i j.

Lemma derivative_on_positives (f g : R -> R) θ slope : 0 < θ ->
  (forall x, 0 < x -> f x = g x) ->
  derivable_pt_lim f θ slope -> derivable_pt_lim g θ slope.
Proof.
  intros ? agree. apply (derivable_pt_lim_locally_ext f g θ 0 (θ + 1)); [lra |].
  intros. apply agree. lra.
Qed.

Section Derivatives.
Variable n : Z.
Local Infix "·" := (times n) (at level 41, right associativity).

Lemma product_rule A A' B B' : is_derivative n A A' -> is_derivative n B B' ->
  is_derivative n (fun θ => A θ · B θ)
    (fun θ => combination 1 (A' θ · B θ) 1 (A θ · B' θ)).
Proof.
  intros of_A of_B θ i j ? ? ?. unfold combination, times.
  rewrite !Rmult_1_l, <- total_plus.
  apply (total_derivative (fun x k => A x i k * B x k j)). intros k ?.
  apply (derivable_pt_lim_mult (fun x => A x i k) (fun x => B x k j)); auto.
Qed.

Lemma scaled_rule c A A' : is_derivative n A A' ->
  is_derivative n (fun θ => scaled c (A θ)) (fun θ => scaled c (A' θ)).
Proof. intros of_A θ i j ? ? ?. apply (derivable_pt_lim_scal (fun x => A x i j)). auto. Qed.

Lemma scaled_times c A B : same n (scaled c A · B) (scaled c (A · B)).
Proof.
  intros i j _ _. unfold scaled, times. rewrite <- total_scale.
  apply total_ext. intros. ring.
Qed.

Lemma times_scaled c A B : same n (A · scaled c B) (scaled c (A · B)).
Proof.
  intros i j _ _. unfold scaled, times. rewrite <- total_scale.
  apply total_ext. intros. ring.
Qed.

Lemma trace_scaled c A : trace n (scaled c A) = c * trace n A.
Proof. apply total_scale. Qed.

Variables A A' : R -> entries.
Hypothesis of_A : forall θ i j, derivable_pt_lim (fun x => A x i j) θ (A' θ i j).
Hypothesis regular : forall θ, 0 < θ -> det n (A θ) <> 0.
Local Notation inverse θ := (inverse_entry n (A θ)).

(* By Cramer's rule, an entry of the inverse is a quotient of determinants. *)
Lemma inverse_differentiable : exists D, is_derivative n (fun θ => inverse θ) D.
Proof.
  exists (fun θ i j => epsilon (inhabits 0) (derivable_pt_lim (fun x => inverse x i j) θ)).
  intros θ i j θ_pos row column. apply epsilon_spec.
  destruct (det_differentiable n A θ) as [? below]; [eexists; apply of_A |].
  destruct (det_differentiable (n - 1) (fun x k l => A x (skip j k) (skip i l)) θ)
    as [? above]; [eexists; apply of_A |].
  eexists. eapply derivative_on_positives; [assumption | |].
  - intros. symmetry. apply inverse_entry_minor; auto.
  - exact (derivable_pt_lim_div _ _ _ _ _
      (derivable_pt_lim_scal _ ((-1) ** (i + j)) _ _ above) below (regular θ θ_pos)).
Qed.

Definition inverse_slope θ := scaled (-1) (inverse θ · A' θ · inverse θ).

(* Differentiate A⁻¹A = I. *)
Lemma inverse_rule : is_derivative n (fun θ => inverse θ) inverse_slope.
Proof.
  destruct inverse_differentiable as [D of_inverse]. intros θ i j θ_pos row column.
  enough (same n (D θ) (inverse_slope θ)) as <-; auto.
  assert (balance : same n (D θ · A θ) (scaled (-1) (inverse θ · A' θ))).
  { intros k l ? ?.
    enough (combination 1 (D θ · A θ) 1 (inverse θ · A' θ) k l = 0)
      by (unfold combination, scaled in *; lra).
    apply (uniqueness_limite (fun x => (inverse x · A x) k l) θ).
    - apply (product_rule _ _ A A' of_inverse); easy.
    - apply (derivative_on_positives (fun _ => identity k l)), derivable_pt_lim_const; trivial.
      intros. symmetry. apply inverse_times; auto. }
  rewrite <- (times_identity n (D θ)), <- (times_inverse n _ (regular θ θ_pos)).
  rewrite <- times_assoc, balance, scaled_times.
  intros k l ? ?. unfold inverse_slope, scaled. now rewrite times_assoc.
Qed.

(* Equations (39) and (40). *)
Lemma inverse_derivative_traces A'' : is_derivative n A' A'' ->
  exists D D',
  is_derivative n (fun θ => inverse θ) D /\ is_derivative n D D' /\
  forall θ, 0 < θ -> let M := inverse θ · A' θ in
    trace n (D θ · A θ) = - trace n M /\
    trace n (D' θ · A θ) = 2 * trace n (M · M) - trace n (inverse θ · A'' θ).
Proof.
  intro of_A'. exists inverse_slope. eexists. split; [exact inverse_rule |]. split.
  { exact (scaled_rule (-1) _ _
      (product_rule _ _ _ _ inverse_rule (product_rule _ _ _ _ of_A' inverse_rule))). }
  intros θ θ_pos M. pose proof (inverse_times n _ (regular θ θ_pos)) as undo.
  assert (first : same n (inverse_slope θ · A θ) (scaled (-1) M)).
  { unfold inverse_slope. rewrite scaled_times. intros i j ? ?. unfold scaled. f_equal.
    enough (same n ((inverse θ · A' θ · inverse θ) · A θ) M) by auto.
    now rewrite !times_assoc, undo, times_identity. }
  split; [rewrite first, trace_scaled; ring |]. cbv beta.
  rewrite scaled_times, trace_scaled, combination_times, trace_combination.
  rewrite times_combination, combination_times, trace_combination.
  rewrite !times_assoc, undo, !times_identity, first.
  unfold inverse_slope. rewrite scaled_times, <- (times_assoc n (inverse θ) _ (scaled _ _)).
  rewrite times_scaled, !trace_scaled. unfold M. rewrite !times_assoc. ring.
Qed.

End Derivatives.
