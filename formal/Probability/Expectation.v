(* Expectation, variance and probability, with the inequalities of Chebyshev and Boole.
   Lebesgue.v shows that every probability measure gives an expectation in this sense. *)
From Coq Require Import Reals Lra List FunctionalExtensionality.
Local Open Scope R_scope.
Set Implicit Arguments. Unset Strict Implicit.

(* An expectation on the outcomes Ω is a relation: [E f m] says that f is integrable, with mean m.
   It need only be linear and positive, and keep constants. It is not a function, because an
   unbounded law cannot give every f a mean. *)
Record expectation (Ω : Type) := {
  has_mean :> (Ω -> R) -> R -> Prop;
  mean_const : forall c, has_mean (fun _ => c) c;
  mean_plus : forall f g m m', has_mean f m -> has_mean g m' ->
    has_mean (fun ω => f ω + g ω) (m + m');
  mean_scal : forall c f m, has_mean f m -> has_mean (fun ω => c * f ω) (c * m);
  mean_pos : forall f m, has_mean f m -> (forall ω, 0 <= f ω) -> 0 <= m }.

(* f has the mean m and the variance v. *)
Definition has_variance {Ω} (E : expectation Ω) (f : Ω -> R) (m v : R) : Prop :=
  E f m /\ E (fun ω => (f ω - m) ^ 2) v.

(* The probability of the event A is at most p: some function with a mean of at most p lies above
   the indicator of A. This is outer probability, so A need not be measurable. *)
Definition chance_at_most {Ω} (E : expectation Ω) (A : Ω -> Prop) (p : R) : Prop :=
  exists f m, E f m /\ m <= p /\ forall ω, 0 <= f ω /\ (A ω -> 1 <= f ω).

(* The second and fourth moments of the random vector X are those of N(0, S). The fourth are given
   by Isserlis's formula. *)
Definition gaussian_moments {Ω I} (E : expectation Ω) (X : Ω -> I -> R) (S : I -> I -> R) : Prop :=
  (forall i j, E (fun ω => X ω i * X ω j) (S i j)) /\
  (forall i j k l, E (fun ω => X ω i * X ω j * (X ω k * X ω l))
                     (S i j * S k l + S i k * S j l + S i l * S j k)).

Section Facts.
Variables (Ω : Type) (E : expectation Ω).

Lemma mean_ext f g a b : E f a -> (forall ω, f ω = g ω) -> a = b -> E g b.
Proof. now intros ? <-%functional_extensionality <-. Qed.

Lemma mean_le f g a b : E f a -> E g b -> (forall ω, f ω <= g ω) -> a <= b.
Proof.
  intros Ef Eg below. enough (0 <= b + -1 * a) by lra.
  apply (mean_pos (mean_plus Eg (mean_scal (-1) Ef))).
  intro ω. specialize (below ω). lra.
Qed.

Lemma mean_unique f a b : E f a -> E f b -> a = b.
Proof. intros. apply Rle_antisym; apply (@mean_le f f); trivial; intro; lra. Qed.

Lemma chance_mono (A B : Ω -> Prop) p q :
  chance_at_most E A p -> (forall ω, B ω -> A ω) -> p <= q -> chance_at_most E B q.
Proof.
  intros (f & m & Ef & ? & above) implies ?. exists f, m.
  split; [exact Ef | split; [lra |]]. intro ω. destruct (above ω). auto.
Qed.

Lemma chance_never (A : Ω -> Prop) p : (forall ω, ~ A ω) -> 0 <= p -> chance_at_most E A p.
Proof.
  intros never ?. exists (fun _ => 0), 0. split; [apply mean_const | split; [easy |]].
  intro ω. split; [lra | now intros ?%never].
Qed.

Lemma chance_or A B p q : chance_at_most E A p -> chance_at_most E B q ->
  chance_at_most E (fun ω => A ω \/ B ω) (p + q).
Proof.
  intros (f & a & Ef & ? & above_A) (g & b & Eg & ? & above_B).
  do 2 eexists. split; [exact (mean_plus Ef Eg) | split; [lra |]].
  intro ω. destruct (above_A ω) as [? on_A], (above_B ω) as [? on_B].
  split; [lra |]. intros [?%on_A | ?%on_B]; lra.
Qed.

(* A sure event has no bound below 1, so a small bound does say something. *)
Lemma chance_sure (A : Ω -> Prop) p : chance_at_most E A p -> (forall ω, A ω) -> 1 <= p.
Proof.
  intros (f & m & Ef & ? & above) sure. enough (1 <= m) by lra.
  apply (mean_le (mean_const E 1) Ef). intro. now apply above.
Qed.

Theorem chebyshev f m v δ : has_variance E f m v -> 0 < δ ->
  chance_at_most E (fun ω => δ <= Rabs (f ω - m)) (v / δ ^ 2).
Proof.
  intros [_ Ev] ?. assert (0 < / δ ^ 2) by (apply Rinv_0_lt_compat; nra).
  assert (/ δ ^ 2 * δ ^ 2 = 1) by (field; lra).
  do 2 eexists. split; [exact (mean_scal (/ δ ^ 2) Ev) | split; [lra |]].
  intro ω. cbv beta. rewrite <- (pow2_abs (f ω - m)).
  generalize (Rabs (f ω - m)). intro x. split; [nra |].
  intro. assert (δ ^ 2 <= x ^ 2) by nra. nra.
Qed.

(* If the mean of f exceeds that of g by a + 2δ, then f seldom exceeds g by a or less. *)
Lemma chance_of_reversal f g m m' v v' V a δ :
  has_variance E f m v -> has_variance E g m' v' -> v <= V -> v' <= V ->
  0 < δ -> m' + a + 2 * δ <= m ->
  chance_at_most E (fun ω => f ω <= g ω + a) (2 * V / δ ^ 2).
Proof.
  intros of_f of_g ? ? δ_pos ?.
  apply (chance_mono (chance_or (chebyshev of_f δ_pos) (chebyshev of_g δ_pos))).
  - intro ω. unfold Rabs. repeat destruct Rcase_abs; lra.
  - rewrite <- Rdiv_plus_distr. apply Rmult_le_compat_r; [| lra].
    left. now apply Rinv_0_lt_compat, pow_lt.
Qed.

Theorem union_bound T (A : T -> Ω -> Prop) p points :
  (forall x, chance_at_most E (A x) p) ->
  chance_at_most E (fun ω => exists x, In x points /\ A x ω) (INR (length points) * p).
Proof.
  intro each. induction points as [| x points IH].
  - apply chance_never; [now intros ω (? & [] & _) | simpl; lra].
  - apply (chance_mono (chance_or (each x) IH)).
    + intros ω (y & [<- | ?] & ?); eauto.
    + cbn [length]. rewrite S_INR. lra.
Qed.
End Facts.
