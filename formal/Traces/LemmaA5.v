(* Lemma A.5: the trace under a misspecified θ. The paper adds up the entries of
   Theorems 6 and 7. We write R_θ' = ρ³ R_θ + S instead, where S is smoother than
   either, and use the general formula for tr (R⁻¹S). *)
From Loh Require Import Model Inverse Matrices Differences Kernels SmoothTraces.

(* claim: lemma-A.5 *)
Theorem lemma_A5 β0 β1 :
  0 < β0 ->
  exists C N, forall θ θ' n, β0 <= θ <= β1 -> β0 <= θ' <= β1 -> (N <= n)%Z ->
  Rabs (trace n (times n (inverse_entry n (Rmat θ n)) (Rmat θ' n)) / IZR n
        - trace_expansions.lemma_a5 (θ / IZR n) (θ' / θ) n)
  <= C / IZR n ^ 2.
Proof.
  intro β0_pos. set (B := β1 / β0).
  destruct (smooth_traces (2 * (B ^ 5 * damped_bound)) β1) as [K traces].
  destruct (small_from β1) as [N small].
  exists (K * β1), N. intros θ θ' n inside inside' large.
  destruct (small θ n) as (size & n_pos & w_small & product); [lra | easy |].
  apply (per_site _ _ K θ); [lra | easy |]. set (ρ := θ' / θ). set (w := θ / IZR n) in *.
  assert (split : same n (Rmat θ' n)
    (combination (ρ ^ 3) (Rmat θ n) 1 (sampled w (even (mismatch ρ) 0%nat)))).
  { intros i j _ _. unfold combination. rewrite sampled_even, !Rmat_sampled by easy.
    unfold mismatch. fold w. rewrite <- (Rmult_assoc ρ).
    replace (ρ * w) with (θ' / IZR n) by (unfold ρ, w; field; lra). ring. }
  rewrite split. edestruct trace_split as [-> _]; [lia | |].
  { apply Rgt_not_eq, det_positive; [lra | lia]. }
  assert (ρ_range : 0 < ρ <= B /\ 1 <= B).
  { assert (ρ * θ = θ' /\ B * β0 = β1) by (unfold ρ, B; split; field; lra).
    assert (1 <= B) by nra. nra. }
  destruct (traces (mismatch ρ) w n) as [close _]; [now apply mismatch_smooth | easy .. | lra |].
  eapply Rle_trans; [right | exact close]. f_equal.
  rewrite Rmat_kernel. fold w.
  unfold trace_expansions.lemma_a5, trace_expansions.interior_entry.
  generalize (trace n (times n (inverse_entry n (kernel w (exp (- w))))
                             (sampled w (even (mismatch ρ) 0%nat)))). intro.
  unfold trace_limit, mismatch, matern. rewrite Rmult_0_r. simpl.
  rewrite Ropp_0, exp_0. field. lra.
Qed.

Example lemma_A5_applies := lemma_A5 1 2 Rlt_0_1.
