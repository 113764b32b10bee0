(* Kernels κ(|s|) that are smooth enough at 0, and those of Lemmas A.5 and A.6. *)
From Coquelicot Require Import Coquelicot.
From Loh Require Import Model Hyperbolic Dominant Column Differences.

Record smooth (C : R) (κ : derivatives) := {
  smooth_chain : chain 5 κ;
  smooth_bounded : forall l s, (l <= 5)%nat -> 0 <= s -> Rabs (κ l s) <= C;
  smooth_at_0 : κ 1%nat 0 = 0 /\ κ 3%nat 0 = 0 }.

(* The derivatives of κ(|s|). *)
Definition even (κ : derivatives) : derivatives :=
  fun l s => if Rle_dec 0 s then κ l s else (-1) ^ l * κ l (- s).

Lemma even_right κ l s : 0 <= s -> even κ l s = κ l s.
Proof. intro. unfold even. now destruct Rle_dec. Qed.

Lemma even_abs κ s : even κ 0%nat s = κ 0%nat (Rabs s).
Proof. unfold even, Rabs. destruct Rle_dec, Rcase_abs; simpl; lra. Qed.

Lemma derivative_from_both_sides (f left right : R -> R) s slope :
  (forall x, x <= 0 -> f x = left x) -> (forall x, 0 <= x -> f x = right x) ->
  (s <= 0 -> derivable_pt_lim left s slope) ->
  (0 <= s -> derivable_pt_lim right s slope) -> derivable_pt_lim f s slope.
Proof.
  intros is_left is_right from_left from_right.
  destruct (Rtotal_order s 0) as [? | [-> | ?]].
  - apply (derivable_pt_lim_locally_ext left f s (s - 1) 0); [lra | | apply from_left; lra].
    intros. symmetry. apply is_left. lra.
  - intros ε ε_pos. destruct (from_left (Rle_refl 0) ε ε_pos) as [δ near_left].
    destruct (from_right (Rle_refl 0) ε ε_pos) as [δ' near_right].
    exists (mkposreal _ (Rmin_stable_in_posreal δ δ')). simpl. intros h ? ?.
    generalize (Rmin_l δ δ') (Rmin_r δ δ'). intros. destruct (Rle_dec 0 h).
    + rewrite !is_right by lra. apply near_right; lra.
    + rewrite !is_left by lra. apply near_left; lra.
  - apply (derivable_pt_lim_locally_ext right f s 0 (s + 1)); [lra | | apply from_right; lra].
    intros. symmetry. apply is_right. lra.
Qed.

Lemma stretched (f : R -> R) c ρ s slope : derivable_pt_lim f (ρ * s) slope ->
  derivable_pt_lim (fun x => c * f (ρ * x)) s (c * ρ * slope).
Proof.
  intro. replace (c * ρ * slope) with (c * (slope * (ρ * 1))) by ring.
  apply derivable_pt_lim_scal, (derivable_pt_lim_comp (fun x => ρ * x) f); [| easy].
  apply derivable_pt_lim_scal, derivable_pt_lim_id.
Qed.

Section Even.
Context {C : R} {κ : derivatives} (κ_smooth : smooth C κ).

Lemma even_left l s : (l <= 4)%nat -> s <= 0 -> even κ l s = (-1) ^ l * κ l (-1 * s).
Proof.
  intros. replace (-1 * s) with (- s) by ring. unfold even. destruct Rle_dec; [| easy].
  replace s with 0 by lra. rewrite Ropp_0. destruct (smooth_at_0 _ _ κ_smooth).
  do 5 (destruct l as [| l]; [simpl; lra |]). lia.
Qed.

Lemma even_chain : chain 4 (even κ).
Proof.
  intros l s ?.
  apply (derivative_from_both_sides _ (fun x => (-1) ^ l * κ l (-1 * x)) (κ l)); intros.
  - apply even_left; [lia | easy].
  - now apply even_right.
  - rewrite even_left, <- tech_pow_Rmult, (Rmult_comm (-1)) by (lia || easy).
    apply stretched, κ_smooth. lia.
  - rewrite even_right by easy. apply κ_smooth. lia.
Qed.

Lemma even_tame l : (l <= 4)%nat -> tame C (even κ l).
Proof.
  intro order.
  assert (right_side : forall s t, 0 <= s -> 0 <= t ->
    Rabs (κ l s - κ l t) <= C * Rabs (s - t)).
  { intros. destruct (mean_value (κ l) (κ (S l)) s t) as (x & -> & ?).
    - intro. apply κ_smooth. lia.
    - apply abs_mult_le; [apply κ_smooth; [lia | lra] | lra]. }
  assert (one_side : forall s t, 0 <= s /\ 0 <= t \/ s <= 0 /\ t <= 0 ->
    Rabs (even κ l s - even κ l t) <= C * Rabs (s - t)).
  { intros s t [[? ?] | [? ?]]; [rewrite !even_right by easy; auto |].
    rewrite !even_left, <- Rmult_minus_distr_l, Rabs_mult, pow_1_abs, Rmult_1_l by easy.
    rewrite (Rabs_minus_sym s). replace (t - s) with (-1 * s - -1 * t) by ring.
    apply right_side; lra. }
  intros s t. split.
  - unfold even. destruct Rle_dec; rewrite ?Rabs_mult, ?pow_1_abs, ?Rmult_1_l.
    all: apply κ_smooth; [lia | lra].
  - destruct (Rle_dec 0 (s * t)); [apply one_side; nra |].
    (* From s to t by way of 0. *)
    replace (Rabs (s - t)) with (Rabs (s - 0) + Rabs (0 - t))
      by (unfold Rabs; repeat destruct Rcase_abs; nra).
    generalize (one_side s 0 ltac:(lra)) (one_side 0 t ltac:(lra)). rewrite !abs_le. lra.
Qed.

Lemma even_approximates w : 0 < w -> approximates w 4 C (even κ) (even κ).
Proof.
  intro. split; [exact even_chain |]. intros l order. split; [now apply even_tame |].
  intro s. generalize (even_tame l order 0 0) (Rabs_pos (even κ l 0)). intros.
  apply abs_le. nra.
Qed.

End Even.

(* The derivatives of (p₀ + p₁s + p₂s² + p₃s³) exp (−s). *)
Fixpoint damped (p0 p1 p2 p3 : R) (l : nat) (s : R) : R :=
  match l with
  | O => (p0 + p1 * s + p2 * s ^ 2 + p3 * s ^ 3) * exp (- s)
  | S l => damped (p1 - p0) (2 * p2 - p1) (3 * p3 - p2) (- p3) l s
  end.

Lemma damped_derivative l s : forall p0 p1 p2 p3,
  derivable_pt_lim (damped p0 p1 p2 p3 l) s (damped p0 p1 p2 p3 (S l) s).
Proof.
  induction l as [| l IH]; intros; [| apply IH].
  apply is_derive_Reals. unfold damped. auto_derive; [easy | ring].
Qed.

Lemma power_damped k s : (k <= 3)%nat -> 0 <= s -> Rabs (s ^ k * exp (- s)) <= 27.
Proof.
  intros order ?. pose proof (exp_pos (- s)).
  assert (cube : (1 + s / 3) ^ 3 * exp (- s) <= 1).
  { apply Rle_trans with (exp (s / 3) ^ 3 * exp (- s)).
    - apply Rmult_le_compat_r, pow_incr; generalize (exp_ineq1_le (s / 3)); lra.
    - simpl. rewrite Rmult_1_r, <- !exp_plus, <- exp_0. apply exp_monotone. lra. }
  assert (0 <= s ^ k <= 27 * (1 + s / 3) ^ 3); [| apply abs_le; nra].
  do 4 (destruct k as [| k]; [simpl; nra |]). lia.
Qed.

Lemma damped_bounded l s : 0 <= s -> forall M p0 p1 p2 p3,
  Rabs p0 <= M -> Rabs p1 <= M -> Rabs p2 <= M -> Rabs p3 <= M ->
  Rabs (damped p0 p1 p2 p3 l s) <= 108 * M * 4 ^ l.
Proof.
  intro s_pos. induction l as [| l IH]; intros M p0 p1 p2 p3.
  - assert (term : forall k p, (k <= 3)%nat -> Rabs p <= M ->
      Rabs (p * (s ^ k * exp (- s))) <= M * 27) by auto using abs_mult_le, power_damped.
    intros H0%(term 0%nat) H1%(term 1%nat) H2%(term 2%nat) H3%(term 3%nat); try lia.
    revert H0 H1 H2 H3. simpl. rewrite !abs_le. lra.
  - intros ?%abs_le ?%abs_le ?%abs_le ?%abs_le.
    replace (108 * M * 4 ^ S l) with (108 * (4 * M) * 4 ^ l) by (simpl; ring).
    apply IH; apply abs_le; lra.
Qed.

Definition damped_bound := 108 * 6 * 4 ^ 5.

Lemma damped_small p0 p1 p2 p3 l s :
  -6 <= p0 <= 6 -> -6 <= p1 <= 6 -> -6 <= p2 <= 6 -> -6 <= p3 <= 6 ->
  (l <= 5)%nat -> 0 <= s -> Rabs (damped p0 p1 p2 p3 l s) <= damped_bound.
Proof.
  intros. apply Rle_trans with (108 * 6 * 4 ^ l).
  - apply damped_bounded; [easy | apply abs_le; lra ..].
  - apply Rmult_le_compat_l, Rle_pow; [lra | lra | easy].
Qed.

Lemma damped_smooth p0 p2 p3 :
  -6 <= p0 <= 6 -> -6 <= p2 <= 6 -> -6 <= p3 <= 6 -> 2 * p0 - 6 * p2 + 6 * p3 = 0 ->
  smooth damped_bound (damped p0 p0 p2 p3).
Proof.
  intros. split.
  - intros l s _. apply damped_derivative.
  - intros. now apply damped_small.
  - simpl. rewrite Ropp_0, exp_0. lra.
Qed.

(* The paper's kernel, and what is left of it at ρ θ once ρ³ times it at θ is taken off. *)
Definition matern : derivatives := damped 1 1 0 0.
Definition mismatch (ρ : R) : derivatives :=
  fun l s => ρ ^ l * matern l (ρ * s) - ρ ^ 3 * matern l s.

Lemma mismatch_smooth ρ B : 0 < ρ <= B -> 1 <= B ->
  smooth (2 * (B ^ 5 * damped_bound)) (mismatch ρ).
Proof.
  intros. split.
  - intros l s _. unfold mismatch. change (ρ ^ S l) with (ρ * ρ ^ l).
    rewrite (Rmult_comm ρ (ρ ^ l)).
    apply derivable_pt_lim_minus; [apply stretched | apply derivable_pt_lim_scal].
    all: apply damped_derivative.
  - assert (term : forall k l s, (k <= 5)%nat -> (l <= 5)%nat -> 0 <= s ->
      Rabs (ρ ^ k * matern l s) <= B ^ 5 * damped_bound).
    { intros. apply abs_mult_le; [| apply damped_small; (lra || easy)].
      apply Rle_trans with (B ^ k); [| now apply Rle_pow].
      rewrite <- RPow_abs, Rabs_pos_eq by lra. apply pow_incr. lra. }
    intros l s order ?. generalize (term l l (ρ * s) order order ltac:(nra)).
    generalize (term 3%nat l s ltac:(lia) order ltac:(lra)).
    unfold mismatch. rewrite !abs_le. lra.
  - unfold mismatch, matern. rewrite Rmult_0_r. simpl. split; ring.
Qed.
