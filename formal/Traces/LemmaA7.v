(* Lemma A.7: the trace of the square. As in Lemma A.5, R_θ' = ρ³ R_θ + S with S smooth. So the
   trace is ρ⁶ n + 2ρ³ tr (R⁻¹S) + tr (R⁻¹S)², and the last two traces are bounded. *)
From Loh Require Import Model Inverse Dominant Matrices Column Differences Kernels Similar.
From Loh Require Import SmoothTraces.

(* The double sum that approximates tr (R⁻¹S)² is bounded, as its weights have a bounded sum. *)
Lemma paired_bounded w β n K F : 0 < w <= 1 / 10 -> (3 <= n)%Z -> IZR n * w <= β ->
  (forall i j, Rabs (F i j) <= K) -> Rabs (paired w n F) <= K * K * ((3 + β) * (3 + β)).
Proof.
  intros w_small size range bounded.
  pose proof (total_weight w β n w_small size range) as mass_size.
  set (mass := total _ 1 n) in mass_size.
  assert (sum : forall f c, (forall i, Rabs (f i) <= c * (weight w i * 1)) ->
    Rabs (total f 1 n) <= c * mass).
  { intros f c each. unfold mass. rewrite <- total_scale, <- (Rminus_0_r (total f 1 n)).
    rewrite <- (total_zero 1 n). apply total_close. intros. now rewrite Rminus_0_r. }
  apply Rle_trans with (K * K * mass * mass).
  - apply sum. intro i. apply Rle_trans with (K * K * weight w i * mass); [| lra].
    apply sum. intro j. eapply Rle_trans.
    + do 2 apply abs_mult_le; try apply bounded; now apply weight_size.
    + lra.
  - rewrite (Rmult_assoc (K * K)). apply Rmult_le_compat_l; nra.
Qed.

(* claim: lemma-A.7 *)
Theorem lemma_A7 β0 β1 :
  0 < β0 ->
  exists C N, forall θ θ' n, β0 <= θ <= β1 -> β0 <= θ' <= β1 -> (N <= n)%Z ->
  let M := times n (inverse_entry n (Rmat θ n)) (Rmat θ' n) in
  Rabs (trace n (times n M M) / IZR n) <= C.
Proof.
  intro β0_pos. set (B := β1 / β0). set (C := 2 * (B ^ 5 * damped_bound)).
  destruct (smooth_traces C β1) as [K traces]. destruct (small_from β1) as [N small].
  set (P := 2401 * C * (2401 * C) * ((3 + β1) * (3 + β1))).
  set (T := Rabs K + 2 * C + β1 / 4 * (4 * C)).
  exists (B ^ 3 * B ^ 3 + (2 * (B ^ 3 * T) + (Rabs K + P))), N. intros θ θ' n inside inside' large.
  destruct (small θ n) as (size & n_pos & w_small & product); [lra | easy |].
  set (ρ := θ' / θ). set (w := θ / IZR n) in *. cbv zeta.
  assert (split : same n (Rmat θ' n)
    (combination (ρ ^ 3) (Rmat θ n) 1 (sampled w (even (mismatch ρ) 0%nat)))).
  { intros i j _ _. unfold combination. rewrite sampled_even, !Rmat_sampled by easy.
    unfold mismatch. fold w. rewrite <- (Rmult_assoc ρ).
    replace (ρ * w) with (θ' / IZR n) by (unfold ρ, w; field; lra). ring. }
  rewrite split. edestruct (trace_split n (Rmat θ n)) as [_ ->]; [lia | |].
  { apply Rgt_not_eq, det_positive; [lra | lia]. }
  assert (0 < ρ <= B /\ 1 <= B) as [ρ_range B_large].
  { assert (ρ * θ = θ' /\ B * β0 = β1) by (unfold ρ, B; split; field; lra).
    assert (1 <= B) by nra. nra. }
  pose proof (mismatch_smooth ρ B ρ_range B_large) as κ_smooth. fold C in κ_smooth.
  destruct (traces (mismatch ρ) w n) as [first second]; [easy .. | lra |].
  (* Bound x = tr (R⁻¹S) by T, and y = tr (R⁻¹S)² by |K| + P. *)
  assert (pairs : Rabs (paired w n (limit_matrix w (mismatch ρ))) <= P).
  { apply paired_bounded; [easy .. | lra |]. intros i j.
    destruct (whitened_limit w w_small C _ i j (even_approximates κ_smooth w (proj1 w_small)))
      as [limit_tame _]. apply (limit_tame _ 0). }
  rewrite Rmat_kernel. fold w. revert first second. rewrite product.
  set (M := times n (inverse_entry n _) _). generalize (trace n M) (trace n (times n M M)).
  intros x y first second.
  assert (K * w <= Rabs K) by (generalize (between_abs K); nra).
  assert (at_0 : forall l, (l <= 5)%nat -> - C <= mismatch ρ l 0 <= C).
  { intros. apply abs_le, κ_smooth; [easy | lra]. }
  assert (x_size : Rabs x <= T).
  { generalize (at_0 0%nat ltac:(lia)) (at_0 2%nat ltac:(lia)) (at_0 4%nat ltac:(lia)). intros.
    generalize first (abs_mult_le (θ / 4)
      (mismatch ρ 4%nat 0 - 2 * mismatch ρ 2%nat 0 + mismatch ρ 0%nat 0) (β1 / 4) (4 * C)
      ltac:(apply abs_le; lra) ltac:(apply abs_le; lra)).
    unfold trace_limit, T. rewrite !abs_le. lra. }
  assert (cube : Rabs (ρ ^ 3) <= B ^ 3).
  { rewrite <- RPow_abs, Rabs_pos_eq by lra. apply pow_incr. lra. }
  assert (rest : Rabs (2 * (ρ ^ 3 * x) + y) <= 2 * (B ^ 3 * T) + (Rabs K + P)).
  { generalize (abs_mult_le _ _ _ _ cube x_size) second pairs. rewrite !abs_le. lra. }
  assert (shrink : Rabs (/ IZR n) <= 1).
  { apply IZR_le in size. assert (/ IZR n * IZR n = 1) by (field; lra). apply abs_le. nra. }
  generalize (abs_mult_le _ _ _ _ rest shrink) (abs_mult_le _ _ _ _ cube cube).
  replace (_ / IZR n) with (ρ ^ 3 * ρ ^ 3 + (2 * (ρ ^ 3 * x) + y) * / IZR n) by (field; lra).
  rewrite !abs_le. lra.
Qed.

Example lemma_A7_applies := lemma_A7 1 2 Rlt_0_1.
