(* Whitening takes differences, and on a smooth function differences act like
   derivatives. [f l] stands for the l-th derivative of [f 0]. *)
From Loh Require Import Model Dominant Whitening Column.

Definition derivatives := nat -> R -> R.

Definition chain (m : nat) (f : derivatives) :=
  forall l s, (l < m)%nat -> derivable_pt_lim (f l) s (f (S l) s).

(* Bounded and Lipschitz. *)
Definition tame (C : R) (f : R -> R) :=
  forall s t, Rabs (f s) <= C /\ Rabs (f s - f t) <= C * Rabs (s - t).

Lemma mean_value (f f' : R -> R) s t : (forall x, derivable_pt_lim f x (f' x)) ->
  exists x, f s - f t = f' x * (s - t) /\ (s <= x <= t \/ t <= x <= s).
Proof.
  intro slope. destruct (Rtotal_order s t) as [less | [-> | less]].
  - destruct (MVT_cor2 f f' s t less) as (x & ? & ?); trivial. exists x. lra.
  - exists t. lra.
  - destruct (MVT_cor2 f f' t s less) as (x & ? & ?); trivial. exists x. lra.
Qed.

Lemma u_near w : 0 < w -> 1 - w <= exp (- w) /\ (1 + w) * exp (- w) <= 1.
Proof.
  intro. assert (exp w * exp (- w) = 1) by (now rewrite <- exp_plus, Rplus_opp_r, exp_0).
  generalize (exp_ineq1_le w) (exp_ineq1_le (- w)) (exp_pos (- w)). nra.
Qed.

Section Differences.
Variable w : R.
Hypothesis w_small : 0 < w <= 1 / 10.
Local Notation u := (exp (- w)).

(* Up to the m-th derivative, g is within C w of the tame function f. *)
Definition approximates m C (g f : derivatives) := chain m g /\
  forall l, (l <= m)%nat -> tame C (f l) /\ forall s, Rabs (g l s - f l s) <= C * w.

(* The side is 1 for the row index and −1 for the column index. *)
Definition difference side c (g : derivatives) : derivatives :=
  fun l s => (g l s - c * g l (s - side * w)) / w.
Definition operator side d (f : derivatives) : derivatives :=
  fun l s => side * f (S l) s + d * f l s.

Lemma approximates_weaken m m' C C' g f :
  (m' <= m)%nat -> (0 <= C -> C <= C') -> approximates m C g f -> approximates m' C' g f.
Proof.
  intros fewer larger [g_chain close]. split; [intros l s ?; apply g_chain; lia |].
  intros l ?. destruct (close l ltac:(lia)) as [f_tame near].
  assert (C <= C') by (apply larger; generalize (f_tame 0 0) (Rabs_pos (f l 0)); lra).
  split; [intros s t | intro s; generalize (near s); nra].
  generalize (f_tame s t) (Rabs_pos (s - t)). nra.
Qed.

Lemma difference_chain m side c g : chain m g -> chain m (difference side c g).
Proof.
  intros g_chain l s ?. unfold difference.
  replace (_ / w) with ((g (S l) s - c * (g (S l) (s - side * w) * (1 - 0))) * / w)
    by (field; lra).
  apply derivable_pt_lim_scal_right, derivable_pt_lim_minus; [now apply g_chain |].
  apply derivable_pt_lim_scal, (derivable_pt_lim_comp (fun s => s - side * w) (g l)).
  - apply derivable_pt_lim_minus; [apply derivable_pt_lim_id | apply derivable_pt_lim_const].
  - now apply g_chain.
Qed.

Lemma difference_approximates m C side c d g f :
  side = 1 \/ side = -1 -> d = 0 \/ d = 1 -> Rabs (1 - c - d * w) <= w * w ->
  approximates (S m) C g f ->
  approximates m (7 * C) (difference side c g) (operator side d f).
Proof.
  intros sides ds c_near [g_chain close].
  split; [apply difference_chain; intros l s ?; apply g_chain; lia |]. intros l ?.
  destruct (close l ltac:(lia)) as [f_tame near].
  destruct (close (S l) ltac:(lia)) as [slope_tame slope_near].
  assert (0 <= C) by (generalize (f_tame 0 0) (Rabs_pos (f l 0)); lra). split.
  - intros s t. assert (0 <= C * Rabs (s - t)) by (generalize (Rabs_pos (s - t)); nra).
    generalize (f_tame s t) (slope_tame s t). unfold operator. rewrite !abs_le.
    destruct sides, ds; subst side d; lra.
  - intro s. set (t := s - side * w). set (rate := (1 - c) / w).
    destruct (mean_value (g l) (g (S l)) s t) as (x & mean & between).
    { intro. apply g_chain. lia. }
    assert (nearby : forall y, s <= y <= t \/ t <= y <= s -> C * Rabs (y - s) <= C * w).
    { intros. apply Rmult_le_compat_l, abs_le; trivial. unfold t in *. nra. }
    assert (rate_near : Rabs (rate - d) <= w).
    { assert (rate * w = 1 - c) by (unfold rate; field; lra).
      revert c_near. rewrite !abs_le. nra. }
    assert (g_near : Rabs (g l t - f l s) <= 2 * (C * w)).
    { generalize (near t) (proj2 (f_tame t s)) (nearby t ltac:(lra)).
      rewrite !abs_le. lra. }
    replace (difference side c g l s) with (side * g (S l) x + rate * g l t).
    2: { unfold difference. fold t. replace (g l s) with (g l t + g (S l) x * (side * w)).
         - unfold rate. field. lra.
         - replace (side * w) with (s - t) by (unfold t; ring). lra. }
    assert (rate_bounded : Rabs rate <= 2) by (revert rate_near; rewrite !abs_le; lra).
    generalize (abs_mult_le _ _ _ _ rate_bounded g_near).
    generalize (abs_mult_le _ _ _ _ rate_near (proj1 (f_tame s s))).
    generalize (slope_near x) (proj2 (slope_tame x s)) (nearby x between).
    unfold operator. rewrite !abs_le. clearbody t. destruct sides; subst side; lra.
Qed.

(* Row i of the whitening is [scale i] times these differences. *)
Definition scale (i : Z) := if (i <=? 1)%Z then 1 else if (i =? 2)%Z then w else w ^ 2.

Definition row_difference side (i : Z) g :=
  if (i <=? 1)%Z then g
  else if (i =? 2)%Z then difference side ((1 + w) * u) g
  else difference side u (difference side u g).

Definition row_operator side (i : Z) f :=
  if (i <=? 1)%Z then f
  else if (i =? 2)%Z then operator side 0 f
  else operator side 1 (operator side 1 f).

Lemma row_approximates m C side i g f : side = 1 \/ side = -1 ->
  approximates (2 + m) C g f ->
  approximates m (7 * (7 * C)) (row_difference side i g) (row_operator side i f).
Proof.
  intros sides close. pose proof (u_near w (proj1 w_small)).
  unfold row_difference, row_operator. index_cases.
  - revert close. apply approximates_weaken; [lia | lra].
  - apply difference_approximates; [easy | lra | apply abs_le; nra |].
    revert close. apply approximates_weaken; [lia | lra].
  - do 2 (apply difference_approximates; [easy | lra | apply abs_le; nra |]). easy.
Qed.

Lemma whiten_by_differences x c g side s i :
  (forall k, x k = c * g 0%nat (s + side * w * (IZR k - IZR i))) ->
  whiten w u x i = c * scale i * row_difference side i g 0%nat s.
Proof.
  intro sampled. unfold whiten. rewrite !sampled, !minus_IZR.
  replace (s + _ * (IZR i - IZR i)) with s by ring.
  replace (s + _ * (IZR i - 1 - IZR i)) with (s - side * w) by ring.
  replace (s + _ * (IZR i - 2 - IZR i)) with (s - side * w - side * w) by ring.
  unfold scale, row_difference. index_cases; unfold difference; field; lra.
Qed.

Definition sampled (f : R -> R) : entries := fun i j => f (w * (IZR i - IZR j)).

(* What entry (i, j) of the whitened matrix tends to, at lag s. *)
Definition limit (f : derivatives) (i j : Z) : R -> R :=
  row_operator 1 i (row_operator (-1) j f) 0%nat.

Lemma whitened_limit C f i j : approximates 4 C f f ->
  tame (2401 * C) (limit f i j) /\
  Rabs (whitened w u (sampled (f 0%nat)) i j / (scale i * scale j)
        - sampled (limit f i j) i j) <= 2401 * C * w.
Proof.
  intro smooth. replace (2401 * C) with (7 * (7 * (7 * (7 * C)))) by ring.
  apply (row_approximates 2 C (-1) j), (row_approximates 0 _ 1 i) in smooth; auto.
  destruct (proj2 smooth 0%nat (le_n 0)) as [limit_tame near]. split; [assumption |].
  eapply Rle_trans; [right | apply (near (w * (IZR i - IZR j)))]. do 2 f_equal.
  unfold whitened.
  rewrite (whiten_by_differences _ (scale j) (row_difference (-1) j f) 1
                                 (w * (IZR i - IZR j))).
  - field. unfold scale. split; index_cases; nra.
  - intro k. rewrite <- (Rmult_1_l (scale j)). apply whiten_by_differences.
    intro l. rewrite Rmult_1_l. unfold sampled. f_equal. ring.
Qed.

End Differences.
