(* Lemma A.6: traces of the derivatives of the inverse. As in Lemma A.5, we take off
   a multiple of R: both θ R' − 3R and θ² R'' − 6R are smoother than R. *)
From Loh Require Import Model Inverse Dominant Matrices Column Differences Kernels.
From Loh Require Import SmoothTraces SquaredTrace Derivatives.

Definition curvature_rest : derivatives := damped (-6) (-6) (-1) 1.

(* The l-th derivative in θ of R: equation (41). *)
Definition Rmat_derivative l n θ : entries := fun i j =>
  let lag := Rabs (IZR i - IZR j) / IZR n in lag ^ l * matern l (lag * θ).

Lemma Rmat_derivative_next l n θ i j :
  derivable_pt_lim (fun x => Rmat_derivative l n x i j) θ (Rmat_derivative (S l) n θ i j).
Proof.
  unfold Rmat_derivative. set (lag := _ / IZR n). cbv zeta.
  replace (lag ^ S l) with (lag ^ l * lag) by (simpl; ring).
  apply stretched, damped_derivative.
Qed.

Lemma Rmat_slope n θ i j :
  derivable_pt_lim (fun x => Rmat x n i j) θ (Rmat_derivative 1 n θ i j).
Proof.
  eapply derivable_pt_lim_ext; [| apply Rmat_derivative_next]. intro x.
  rewrite Rmat_sampled. unfold Rmat_derivative, Rdiv. rewrite pow_O, Rmult_1_l. f_equal. ring.
Qed.

Lemma derivative_splits n θ : 0 < θ -> 0 < IZR n ->
  let rest κ := sampled (θ / IZR n) (even κ 0%nat) in
  same n (Rmat_derivative 1 n θ) (combination (3 / θ) (Rmat θ n) (/ θ) (rest slope_rest)) /\
  same n (Rmat_derivative 2 n θ)
    (combination (6 / θ ^ 2) (Rmat θ n) (/ θ ^ 2) (rest curvature_rest)).
Proof.
  intros. split; intros i j _ _; unfold combination, rest, Rmat_derivative.
  all: rewrite sampled_even, Rmat_sampled by now apply Rdiv_lt_0_compat.
  all: generalize (Rabs (IZR i - IZR j)); intro lag; cbv zeta.
  all: replace (lag / IZR n * θ) with (θ / IZR n * lag) by (field; lra).
  all: unfold matern, slope_rest, curvature_rest; simpl; field; lra.
Qed.

Lemma limits_of_rests θ :
  trace_limit slope_rest θ = -4 - 2 * θ /\ trace_limit curvature_rest θ = -10 - 8 * θ.
Proof.
  unfold trace_limit, slope_rest, curvature_rest. simpl. rewrite Ropp_0, exp_0. split; field.
Qed.

Lemma both_expansions θ : 0 < θ ->
  exists C N, forall n, (N <= n)%Z -> exists D D',
  is_derivative n (fun θ => inverse_entry n (Rmat θ n)) D /\ is_derivative n D D' /\
  Rabs (trace n (times n (D θ) (Rmat θ n)) / IZR n - trace_expansions.lemma_a6_first θ n)
  <= C / IZR n ^ 2 /\
  Rabs (trace n (times n (D' θ) (Rmat θ n)) / IZR n - trace_expansions.lemma_a6_second θ n)
  <= C / IZR n ^ 2.
Proof.
  intro θ_pos. destruct (smooth_traces damped_bound θ) as [K traces].
  destruct (small_from θ) as [N small].
  set (L := Rmax (/ θ * K) (/ θ ^ 2 * (15 * K + 2 * (9 + 20 * θ)))).
  exists (L * θ), N. intros n large.
  destruct (small θ n) as (size & n_pos & w_small & product); [lra | easy |].
  assert (regular : forall x, 0 < x -> det n (Rmat x n) <> 0).
  { intros. apply Rgt_not_eq, det_positive; [easy | lia]. }
  destruct (inverse_derivative_traces n (fun x => Rmat x n) (Rmat_derivative 1 n)
    (Rmat_slope n) regular (Rmat_derivative 2 n)) as (D & D' & of_inverse & of_D & identities).
  { intros x i j _ _ _. apply Rmat_derivative_next. }
  exists D, D'. do 2 (split; [assumption |]). destruct (identities θ θ_pos) as [-> ->].
  destruct (derivative_splits n θ θ_pos n_pos) as [-> ->]. set (w := θ / IZR n) in *.
  edestruct (trace_split n (Rmat θ n) (3 / θ)) as [-> ->]; [lia | auto |].
  edestruct (trace_split n (Rmat θ n) (6 / θ ^ 2)) as [-> _]; [lia | auto |].
  (* Three traces are left, each known up to O(w). *)
  destruct (traces slope_rest w n) as [first squared];
    [apply damped_smooth; lra | easy .. | lra |].
  destruct (traces curvature_rest w n) as [second _];
    [apply damped_smooth; lra | easy .. | lra |].
  generalize first squared second (squared_limit w w_small n size).
  rewrite product, Rmat_kernel. destruct (limits_of_rests θ) as [-> ->]. fold w.
  set (inverse := inverse_entry n _). set (M := times n inverse (sampled w (even slope_rest _))).
  generalize (trace n M) (trace n (times n M M)).
  generalize (trace n (times n inverse (sampled w (even curvature_rest 0%nat)))).
  intros z x y ?%abs_le ?%abs_le ?%abs_le ?%abs_le.
  assert (0 < / θ /\ 0 < / θ ^ 2) by (split; apply Rinv_0_lt_compat; nra).
  split; apply (per_site _ _ L θ); try lra; fold w.
  - eapply Rle_trans; [| apply Rmult_le_compat_r, Rmax_l; lra].
    replace (_ - _) with (/ θ * (-4 - 2 * θ - x))
      by (unfold trace_expansions.lemma_a6_first; field; lra).
    rewrite Rmult_assoc. apply abs_mult_le; apply abs_le; lra.
  - eapply Rle_trans; [| apply Rmult_le_compat_r, Rmax_r; lra].
    replace (_ - _) with (/ θ ^ 2 * (12 * x + 2 * y - z + 18 + 8 * θ))
      by (unfold trace_expansions.lemma_a6_second; field; lra).
    rewrite Rmult_assoc. apply abs_mult_le; apply abs_le; lra.
Qed.

(* claim: lemma-A.6/first-derivative *)
Theorem lemma_A6_first θ :
  0 < θ ->
  exists C N, forall n, (N <= n)%Z ->
  exists D, is_derivative n (fun θ => inverse_entry n (Rmat θ n)) D /\
  Rabs (trace n (times n (D θ) (Rmat θ n)) / IZR n
        - trace_expansions.lemma_a6_first θ n)
  <= C / IZR n ^ 2.
Proof.
  intros (C & N & both)%both_expansions. exists C, N.
  intros n (D & D' & ?)%both. now exists D.
Qed.

(* claim: lemma-A.6/second-derivative *)
Theorem lemma_A6_second θ :
  0 < θ ->
  exists C N, forall n, (N <= n)%Z ->
  exists D D', is_derivative n (fun θ => inverse_entry n (Rmat θ n)) D /\
  is_derivative n D D' /\
  Rabs (trace n (times n (D' θ) (Rmat θ n)) / IZR n
        - trace_expansions.lemma_a6_second θ n)
  <= C / IZR n ^ 2.
Proof.
  intros (C & N & both)%both_expansions. exists C, N.
  intros n (D & D' & ?)%both. now exists D, D'.
Qed.

Example lemma_A6_first_applies := lemma_A6_first 1 Rlt_0_1.
Example lemma_A6_second_applies := lemma_A6_second 1 Rlt_0_1.
