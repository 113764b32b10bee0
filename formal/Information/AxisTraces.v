(* The two traces that Theorem 8 needs of an axis, up to O(1/n). With M = R⁻¹ ∂R/∂θ they are
   those of 3/θ - M and its square. As in Lemma A.6, taking 3/θ off M leaves a smoother kernel. *)
From Loh Require Import Model Inverse Dominant Matrices Column Differences Kernels.
From Loh Require Import SmoothTraces SquaredTrace LemmaA6.

Definition relative_slope n θ := times n (inverse_entry n (Rmat θ n)) (Rmat_derivative 1 n θ).

Definition first_trace n θ := 3 / θ * IZR n - trace n (relative_slope n θ).

Definition second_trace n θ := let M := relative_slope n θ in
  9 / θ ^ 2 * IZR n - 6 / θ * trace n M + trace n (times n M M).

Lemma trace_limits θ : 0 < θ -> exists C N, forall n, (N <= n)%Z ->
  Rabs (first_trace n θ - 2 * (θ + 2) / θ) <= C / IZR n /\
  Rabs (second_trace n θ - 2 * (2 * θ + 5) / θ ^ 2) <= C / IZR n.
Proof.
  intro θ_pos. destruct (smooth_traces damped_bound θ) as [K traces].
  destruct (small_from θ) as [N small].
  set (L := Rmax (/ θ * K) (/ θ ^ 2 * (K + 9 + 20 * θ))). exists (L * θ), N. intros n large.
  destruct (small θ n) as (size & n_pos & w_small & product); [lra | easy |].
  unfold first_trace, second_trace, relative_slope. cbv zeta.
  destruct (derivative_splits n θ θ_pos n_pos) as [-> _].
  replace (L * θ / IZR n) with (L * (θ / IZR n)) by lra. set (w := θ / IZR n) in *.
  edestruct (trace_split n (Rmat θ n) (3 / θ)) as [-> ->]; [lia | |].
  { apply Rgt_not_eq, det_positive; [easy | lia]. }
  destruct (traces slope_rest w n) as [first squared];
    [apply damped_smooth; lra | easy .. | lra |].
  generalize first squared (squared_limit w w_small n size).
  rewrite product, Rmat_kernel. destruct (limits_of_rests θ) as [-> _]. fold w.
  set (M := times n (inverse_entry n _) _). generalize (trace n M) (trace n (times n M M)).
  intros x y ?%abs_le ?%abs_le ?%abs_le.
  assert (0 < / θ /\ 0 < / θ ^ 2) by (split; apply Rinv_0_lt_compat; nra). split.
  - eapply Rle_trans; [| apply Rmult_le_compat_r, Rmax_l; lra].
    replace (_ - _) with (/ θ * (-4 - 2 * θ - x)) by (field; lra).
    rewrite Rmult_assoc. apply abs_mult_le; apply abs_le; lra.
  - eapply Rle_trans; [| apply Rmult_le_compat_r, Rmax_r; lra].
    replace (_ - _) with (/ θ ^ 2 * (y - 10 - 4 * θ)) by (field; lra).
    rewrite Rmult_assoc. apply abs_mult_le; apply abs_le; lra.
Qed.
