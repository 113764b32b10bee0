(* The traces of R⁻¹S and of its square, up to O(w), for a smooth kernel S. *)
From Loh Require Import Model Dominant Matrices Column Differences Kernels Similar.

Section Weights.
Variables (w β : R) (n : Z).
Hypotheses (w_small : 0 < w <= 1 / 10) (size : (3 <= n)%Z) (range : IZR n * w <= β).

Lemma weighted_total x :
  total (fun i => weight w i * x i) 1 n = x 1%Z + x 2%Z + w / 4 * total x 3 n.
Proof.
  rewrite total_first_two, <- total_scale by lia. f_equal; [unfold weight; simpl; ring |].
  apply total_ext. intros. unfold weight. now index_cases.
Qed.

Lemma weight_size i : Rabs (weight w i) <= weight w i.
Proof. apply abs_le. unfold weight. index_cases; lra. Qed.

Lemma slack_size i : (1 <= i <= n)%Z -> 0 <= slack w n i <= 3.
Proof.
  intro. unfold slack, layers. index_cases; [lra |].
  generalize (halving (i - 2) ltac:(lia)) (halving (n + 1 - i) ltac:(lia)). lra.
Qed.

Lemma total_weight : 0 <= total (fun i => weight w i * 1) 1 n <= 3 + β.
Proof. rewrite weighted_total, total_constant by lia. apply IZR_le in size. nra. Qed.

Lemma total_slack : 0 <= total (fun i => weight w i * slack w n i) 1 n <= (3 + β) * w.
Proof.
  rewrite weighted_total. change (slack w n 1) with w. change (slack w n 2) with w.
  rewrite (total_ext _ (fun i => w + (2 ** (2 - i) + (1 / 2) ** (n + 1 - i)))).
  2: { intros. unfold slack, layers. index_cases. rewrite !power_quotient, !powerRZ_R1.
       algebra. }
  rewrite !total_plus, total_constant, !total_geometric by (lra || lia).
  replace (2 ** (2 - n)) with ((1 / 2) ** (n - 2))
    by (rewrite power_quotient, powerRZ_R1; algebra).
  replace (n + 1 - n)%Z with 1%Z by lia. replace (n + 1 - 3 + 1)%Z with (n - 2 + 1)%Z by lia.
  rewrite (powerRZ_add _ (n - 2)) by lra. generalize (halving (n - 2) ltac:(lia)).
  generalize ((1 / 2) ** (n - 2)). intros x ?. simpl. apply IZR_le in size.
  assert (0 <= (IZR n - 2) * w <= β) by nra. nra.
Qed.

Variables (K : R) (Y F : entries).
Hypothesis F_bounded : forall i j, Rabs (F i j) <= K.
Hypothesis Y_near : forall i j, (1 <= i <= n)%Z -> (1 <= j <= n)%Z ->
  Rabs (Y i j - F i j) <= K * slack w n i.

Lemma K_positive : 0 <= K.
Proof. eapply Rle_trans; [apply Rabs_pos | apply (F_bounded 1%Z 1%Z)]. Qed.

Lemma diagonals_close :
  Rabs (total (fun i => weight w i * Y i i) 1 n - total (fun i => weight w i * F i i) 1 n)
  <= K * (3 + β) * w.
Proof.
  apply Rle_trans with (total (fun i => K * (weight w i * slack w n i)) 1 n).
  - apply total_close. intros i inside.
    generalize (abs_mult_le _ _ _ _ (weight_size i) (Y_near i i inside inside)).
    rewrite !abs_le. lra.
  - rewrite total_scale. generalize K_positive total_slack. nra.
Qed.

Definition paired (Y : entries) :=
  total (fun i => total (fun j => weight w i * weight w j * (Y i j * Y j i)) 1 n) 1 n.

Lemma pair_close i j : (1 <= i <= n)%Z -> (1 <= j <= n)%Z ->
  Rabs (Y i j * Y j i - F i j * F j i) <= 4 * K ^ 2 * slack w n i + K ^ 2 * slack w n j.
Proof.
  intros row column. assert (Y_bounded : Rabs (Y j i) <= 4 * K).
  { generalize (Y_near j i column row) (F_bounded j i) (slack_size j column) K_positive.
    rewrite !abs_le. nra. }
  generalize (abs_mult_le _ _ _ _ (Y_near i j row column) Y_bounded).
  generalize (abs_mult_le _ _ _ _ (Y_near j i column row) (F_bounded i j)).
  rewrite !abs_le. lra.
Qed.

Lemma pairs_close : Rabs (paired Y - paired F) <= 5 * K ^ 2 * (3 + β) ^ 2 * w.
Proof.
  pose proof total_weight as mass_size. pose proof total_slack as loose_size.
  set (mass := total _ 1 n) in mass_size. set (loose := total _ 1 n) in loose_size.
  apply Rle_trans with (total (fun i => 4 * K ^ 2 * mass * (weight w i * slack w n i)
                                        + K ^ 2 * loose * (weight w i * 1)) 1 n).
  - apply total_close. intros i row. apply Rle_trans with (total (fun j =>
      4 * K ^ 2 * weight w i * slack w n i * (weight w j * 1)
      + K ^ 2 * weight w i * (weight w j * slack w n j)) 1 n).
    + apply total_close. intros j column.
      generalize (abs_mult_le _ _ _ _ (abs_mult_le _ _ _ _ (weight_size i) (weight_size j))
                              (pair_close i j row column)).
      rewrite !abs_le. lra.
    + rewrite total_plus, !total_scale. fold mass loose. lra.
  - rewrite total_plus, !total_scale. fold mass loose.
    assert (mass * loose <= (3 + β) * ((3 + β) * w)) by (apply Rmult_le_compat; lra).
    generalize (pow2_ge_0 K). nra.
Qed.

End Weights.

Definition limit_matrix w κ : entries := fun i j => sampled w (limit (even κ) i j) i j.

Definition trace_limit (κ : derivatives) θ :=
  κ 0%nat 0 - κ 2%nat 0 + θ / 4 * (κ 4%nat 0 - 2 * κ 2%nat 0 + κ 0%nat 0).

Lemma limit_diagonal w κ i : limit_matrix w κ i i =
  if (i <=? 1)%Z then κ 0%nat 0 else if (i =? 2)%Z then - κ 2%nat 0
  else κ 4%nat 0 - 2 * κ 2%nat 0 + κ 0%nat 0.
Proof.
  unfold limit_matrix, sampled, limit, row_operator.
  replace (w * _) with 0 by ring.
  index_cases; unfold operator; rewrite !even_right by lra; ring.
Qed.

Theorem smooth_traces C β : exists K, forall κ w n,
  smooth C κ -> 0 < w <= 1 / 10 -> (3 <= n)%Z -> IZR n * w <= β ->
  let M := times n (inverse_entry n (kernel w (exp (- w)))) (sampled w (even κ 0%nat)) in
  Rabs (trace n M - trace_limit κ (IZR n * w)) <= K * w /\
  Rabs (trace n (times n M M) - paired w n (limit_matrix w κ)) <= K * w.
Proof.
  set (K := 28 * (2401 * C)).
  exists (Rmax (K * (3 + β) + K) (5 * K ^ 2 * (3 + β) ^ 2)).
  intros κ w n κ_smooth w_small size range M.
  pose proof (even_approximates κ_smooth w (proj1 w_small)) as close.
  destruct (similar_matrix w C n _ w_small size close) as (Y & first & second & near).
  assert (bounded : forall i j, Rabs (limit_matrix w κ i j) <= K).
  { intros. destruct (whitened_limit w w_small C _ i j close) as [limit_tame _].
    generalize (proj1 (limit_tame (w * (IZR i - IZR j)) 0)).
    unfold limit_matrix, sampled, K. rewrite !abs_le. lra. }
  unfold M. rewrite first, second. split.
  - eapply Rle_trans; [| apply Rmult_le_compat_r, Rmax_l; lra].
    generalize (diagonals_close w β n w_small size range K Y _ bounded near).
    rewrite (weighted_total w n size (fun i => limit_matrix w κ i i)).
    rewrite (total_ext (fun i => limit_matrix w κ i i) (fun _ => limit_matrix w κ 3%Z 3%Z))
      by (intros; rewrite !limit_diagonal; now index_cases).
    generalize (abs_mult_le _ w _ w (bounded 3%Z 3%Z) ltac:(apply abs_le; lra)).
    rewrite total_constant, !limit_diagonal by lia. unfold trace_limit. simpl.
    rewrite !abs_le. lra.
  - eapply Rle_trans; [| apply Rmult_le_compat_r, Rmax_r; lra].
    now apply pairs_close.
Qed.

(* From n on, w is small for every θ up to β. *)
Lemma small_from β : exists N, forall θ n, 0 < θ <= β -> (N <= n)%Z ->
  (3 <= n)%Z /\ 0 < IZR n /\ 0 < θ / IZR n <= 1 / 10 /\ IZR n * (θ / IZR n) = θ.
Proof.
  exists (Z.max 3 (up (10 * β))). intros θ n ? ?.
  assert (3 <= IZR n /\ IZR (up (10 * β)) <= IZR n) by (split; apply IZR_le; lia).
  assert (IZR n * (θ / IZR n) = θ) by (field; lra).
  generalize (archimed (10 * β)). repeat split; [lia | nra ..].
Qed.

(* Dividing by n turns O(w) into O(n⁻²). *)
Lemma per_site x y K θ β n : 0 < θ <= β -> 0 < n ->
  Rabs (x - n * y) <= K * (θ / n) -> Rabs (x / n - y) <= K * β / n ^ 2.
Proof.
  intros range n_pos close. assert (inverse_pos : 0 < / n) by now apply Rinv_0_lt_compat.
  replace (x / n - y) with ((x - n * y) * / n) by (field; lra).
  replace (K * β / n ^ 2) with (K * (β / n) * / n) by (field; lra).
  apply abs_mult_le; [| apply abs_le; lra].
  assert (0 < θ / n <= β / n) by (unfold Rdiv; nra).
  generalize (Rabs_pos (x - n * y)). intro. assert (0 <= K) by nra. nra.
Qed.

Lemma Rmat_sampled θ n i j :
  Rmat θ n i j = matern 0%nat (θ / IZR n * Rabs (IZR i - IZR j)).
Proof.
  unfold Rmat, covariance.correlation_entry, matern, damped, Rdiv.
  rewrite abs_IZR, minus_IZR. f_equal; [| f_equal]; ring.
Qed.

Lemma sampled_even w κ i j : 0 < w ->
  sampled w (even κ 0%nat) i j = κ 0%nat (w * Rabs (IZR i - IZR j)).
Proof. intro. unfold sampled. now rewrite even_abs, Rabs_mult, (Rabs_pos_eq w) by lra. Qed.
