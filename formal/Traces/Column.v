(* A three-term equation with a dominant diagonal and a slowly varying right side.
   Its solution follows the right side, except in thin layers at the two ends. *)
From Loh Require Import Summation Dominant.

Lemma attains_maximum (f : Z -> R) first last : (first <= last)%Z ->
  exists k, (first <= k <= last)%Z /\ forall l, (first <= l <= last)%Z -> f l <= f k.
Proof.
  revert last. refine (induction_from first _ _ _).
  - exists first. split; [lia |]. intros l ?. replace l with first by lia. lra.
  - intros last ? (k & ? & best).
    destruct (Rle_dec (f k) (f (last + 1)%Z)); [exists (last + 1)%Z | exists k].
    all: split; [lia |]; intros l ?; destruct (Z.eq_dec l (last + 1)) as [-> |]; [lra |].
    all: specialize (best l ltac:(lia)); lra.
Qed.

Lemma halving k : (0 <= k)%Z -> 0 < (1 / 2) ** k <= 1.
Proof.
  revert k. refine (induction_from 0 _ _ _); [simpl; lra |].
  intros k _. expand_powers. lra.
Qed.

Lemma maximum_principle (e : Z -> R) n δ : (2 <= n)%Z -> 0 <= δ ->
  (forall i, 0 <= e i) ->
  (forall i, (3 <= i <= n)%Z -> e i <= (e (i - 1)%Z + e (i + 1)%Z) / 4 + δ) ->
  forall i, (3 <= i <= n)%Z ->
  e i <= 2 * δ + e 2%Z * (1 / 2) ** (i - 2) + e (n + 1)%Z * (1 / 2) ** (n + 1 - i).
Proof.
  intros size δ_pos e_pos averaging i inside.
  set (left := fun k => e 2%Z * (1 / 2) ** (k - 2)).
  set (right := fun k => e (n + 1)%Z * (1 / 2) ** (n + 1 - k)).
  (* Look at the index where e exceeds the proposed bound by most. *)
  destruct (attains_maximum (fun k => e k - left k - right k) 2 (n + 1))
    as (k & range & worst); [lia |].
  enough (e k - left k - right k <= 2 * δ).
  { specialize (worst i ltac:(lia)). unfold left, right in *. lra. }
  assert (0 <= left k /\ 0 <= right k).
  { split; apply Rmult_le_pos; trivial; apply powerRZ_le; lra. }
  assert (k = 2 \/ k = n + 1 \/ 3 <= k <= n)%Z as [-> | [-> | interior]] by lia.
  - assert (left 2%Z = e 2%Z) by (unfold left; simpl; ring). lra.
  - assert (right (n + 1)%Z = e (n + 1)%Z) by (unfold right; algebra). lra.
  - assert (left (k - 1)%Z + left (k + 1)%Z = 5 / 2 * left k) by (unfold left; algebra).
    assert (right (k - 1)%Z + right (k + 1)%Z = 5 / 2 * right k) by (unfold right; algebra).
    generalize (averaging k interior).
    generalize (worst (k - 1)%Z ltac:(lia)) (worst (k + 1)%Z ltac:(lia)). lra.
Qed.

Lemma abs_mult_le x y X Y : Rabs x <= X -> Rabs y <= Y -> Rabs (x * y) <= X * Y.
Proof. intros. rewrite Rabs_mult. apply Rmult_le_compat; trivial; apply Rabs_pos. Qed.

Lemma between_abs x : - Rabs x <= x <= Rabs x.
Proof. apply abs_le, Rle_refl. Qed.

Definition layers (n i : Z) := (1 / 2) ** (i - 2) + (1 / 2) ** (n + 1 - i).

Section Column.
(* t, g and v are the entries of the tridiagonal matrix, over their powers of w. *)
Variables (w t g v C : R) (n : Z) (z target : Z -> R) (second : R).
Hypotheses (w_small : 0 < w <= 1 / 10) (size : (3 <= n)%Z).
Hypotheses (dominant : 0 <= 4 * t <= g) (row_sum : Rabs (1 - (g + 2 * t)) <= 4 * w).
Hypothesis v_near : Rabs (1 - v) <= 4 * w.
Hypothesis target_bounded : forall i, Rabs (target i) <= C.
Hypothesis target_slow : forall i, Rabs (target (i + 1)%Z - target i) <= C * w.
Hypothesis second_bounded : Rabs second <= C.
Hypothesis row_2 : Rabs (v * z 2%Z / 4 + w * t * z 3%Z - second) <= C * w.
Hypothesis rows : forall i, (3 <= i <= n)%Z ->
  Rabs (t * z (i - 1)%Z + g * z i + t * z (i + 1)%Z - target i) <= C * w.
Hypothesis beyond : z (n + 1)%Z = 0.

Let error i := Rabs (z i - target i).

Lemma sizes : 0 <= C /\ 0 <= C * w <= C / 10 /\ Rabs t <= 1 / 4 /\ 2 / 5 <= g.
Proof.
  generalize (Rabs_pos second) (proj1 (abs_le _ _) row_sum). intros.
  rewrite abs_le. repeat split; nra.
Qed.

Lemma error_averages i : (3 <= i <= n)%Z ->
  error i <= (error (i - 1)%Z + error (i + 1)%Z) / 4 + 14 * (C * w).
Proof.
  intro inside. destruct sizes as (_ & ? & t_small & g_large).
  (* The target solves the equation up to O(w). *)
  assert (residual : Rabs (g * (z i - target i)
    + t * (z (i - 1)%Z - target (i - 1)%Z + (z (i + 1)%Z - target (i + 1)%Z)))
    <= 11 / 2 * (C * w)).
  { generalize (rows i inside) (abs_mult_le _ _ _ _ row_sum (target_bounded i)).
    generalize (abs_mult_le _ _ _ _ t_small (target_slow i)).
    generalize (abs_mult_le _ _ _ _ t_small (target_slow (i - 1)%Z)).
    rewrite Z.sub_add, !abs_le. lra. }
  unfold error. revert residual.
  generalize (z i - target i) (z (i - 1)%Z - target (i - 1)%Z).
  generalize (z (i + 1)%Z - target (i + 1)%Z). intros next here previous residual.
  assert (quarter : Rabs t <= g / 4) by (apply abs_le; lra).
  generalize (abs_mult_le _ _ _ _ quarter (Rabs_triang previous next)). revert residual.
  rewrite !abs_le. intros. assert (2 / 5 * (C * w) <= g * (C * w)) by nra.
  split; apply Rmult_le_reg_l with g; lra.
Qed.

Lemma error_by_ends i : (3 <= i <= n)%Z ->
  error i <= 28 * (C * w) + error 2%Z * (1 / 2) ** (i - 2) + C * (1 / 2) ** (n + 1 - i).
Proof.
  intro inside. destruct sizes as (_ & ? & _).
  assert (error (n + 1)%Z <= C).
  { unfold error. now rewrite beyond, Rminus_0_l, Rabs_Ropp. }
  generalize (halving (n + 1 - i) ltac:(lia)).
  generalize (maximum_principle error n (14 * (C * w)) ltac:(lia) ltac:(lra)
    (fun k => Rabs_pos _) error_averages i inside). nra.
Qed.

Lemma start_bounded : Rabs (z 2%Z) <= 10 * C /\ Rabs (z 3%Z) <= 12 * C.
Proof.
  destruct sizes as (? & ? & t_small & _).
  assert (third : Rabs (z 3%Z) <= 6 * C + Rabs (z 2%Z) / 2).
  { generalize (error_by_ends 3 ltac:(lia)) (halving (n + 1 - 3) ltac:(lia)).
    change ((1 / 2) ** (3 - 2)) with (1 / 2 * 1). intros by_ends ?.
    assert (error 2%Z <= Rabs (z 2%Z) + C).
    { generalize (target_bounded 2%Z) (between_abs (z 2%Z)).
      unfold error. rewrite !abs_le. lra. }
    assert (error_3 : error 3%Z <= 5 * C + Rabs (z 2%Z) / 2) by nra.
    generalize error_3 (target_bounded 3%Z). unfold error. rewrite !abs_le. lra. }
  assert (Rabs (z 2%Z) <= 9 / 2 * C + 2 / 5 * Rabs (z 2%Z) + Rabs (z 3%Z) / 10); [| lra].
  assert (wt : Rabs (w * t) <= 1 / 10 * (1 / 4)).
  { apply abs_mult_le; [apply abs_le; lra | assumption]. }
  assert (v_rough : Rabs (1 - v) <= 2 / 5) by lra.
  generalize (abs_mult_le _ _ _ _ wt (Rle_refl (Rabs (z 3%Z)))).
  generalize (abs_mult_le _ _ _ _ v_rough (Rle_refl (Rabs (z 2%Z)))).
  generalize row_2 second_bounded. rewrite !abs_le. lra.
Qed.

Lemma column_estimate :
  Rabs (z 2%Z / 4 - second) <= 28 * C * w /\
  forall i, (3 <= i <= n)%Z -> Rabs (z i - target i) <= 28 * C * (w + layers n i).
Proof.
  destruct sizes as (? & ? & t_small & _), start_bounded as [z_2 z_3]. split.
  - assert (wt : Rabs (w * t) <= w * (1 / 4)).
    { apply abs_mult_le; [apply abs_le; lra | assumption]. }
    generalize row_2 (abs_mult_le _ _ _ _ wt z_3) (abs_mult_le _ _ _ _ v_near z_2).
    rewrite !abs_le. lra.
  - intros i inside. assert (error 2%Z <= 11 * C).
    { generalize z_2 (target_bounded 2%Z). unfold error. rewrite !abs_le. lra. }
    generalize (halving (i - 2) ltac:(lia)) (halving (n + 1 - i) ltac:(lia)).
    generalize (error_by_ends i inside). fold (error i). unfold layers. nra.
Qed.

End Column.
