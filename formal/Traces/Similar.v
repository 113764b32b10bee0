(* For a smooth kernel S, the matrix R⁻¹S is similar to one with known entries:
   entry (i, j) is [weight i] times the whitened limit, up to a small [slack i]. *)
From Loh Require Import Model Signs Inverse Dominant Matrices.
From Loh Require Import Whitening Column Differences Coefficients.
Import notation.

Definition weight w (i : Z) := if (i <=? 2)%Z then 1 else w / 4.
Definition slack w (n i : Z) := if (i <=? 2)%Z then w else w + layers n i.

(* Undoes the whitening's powers of w. *)
Definition rescaled w (N : entries) : entries :=
  fun i j => N i j * scale w i / (scale w j * weight w i).

Section Similar.
Variables (w C : R) (n : Z) (f : derivatives).
Hypotheses (w_small : 0 < w <= 1 / 10) (size : (3 <= n)%Z).
Hypothesis f_smooth : approximates w 4 C f f.
Local Notation u := (exp (- w)).
Local Notation S := (sampled w (f 0%nat)).

Let V : valid w u := conj (proj1 w_small) eq_refl.

Lemma scale_positive i : 0 < scale w i.
Proof. unfold scale. index_cases; nra. Qed.

Lemma column_of_solution (N : entries) j :
  N (n + 1)%Z j = 0 ->
  (forall i, (1 <= i <= n)%Z ->
    beside w u (i - 1) * N (i - 1)%Z j + diagonal w u i * N i j
    + beside w u i * N (i + 1)%Z j = whitened w u S i j) ->
  forall i, (1 <= i <= n)%Z ->
  Rabs (rescaled w N i j - sampled w (limit f i j) i j) <= 28 * (2401 * C) * slack w n i.
Proof.
  intros beyond equation. pose proof (scale_positive j) as scale_pos.
  pose proof (fun i => proj1 (whitened_limit w w_small C f i j f_smooth)) as limit_tame.
  pose proof (fun i => proj2 (whitened_limit w w_small C f i j f_smooth)) as near.
  assert (interior : forall i, (3 <= i)%Z -> limit f i j = limit f 3 j).
  { intros. unfold limit, row_operator. now index_cases. }
  set (z := fun i => 4 * w * N i j / scale w j).
  destruct (column_estimate w (tau w u (-1) / (4 * w ^ 3)) (linear w u / (4 * w ^ 3))
    (a_tilde w u / w ^ 2) (2401 * C) n z (fun i => sampled w (limit f 3 j) i j)
    (sampled w (limit f 2 j) 2%Z j)) as [second others]; trivial.
  - assert (0 < / (4 * w ^ 3)) by (apply Rinv_0_lt_compat; generalize (pow_lt w 3); lra).
    generalize (tau_positive V) (linear_above V). unfold Rdiv. nra.
  - now apply row_sum_near.
  - now apply two_sites_near.
  - intro. apply (limit_tame 3%Z _ 0).
  - intro i. eapply Rle_trans; [apply limit_tame | right; f_equal].
    rewrite plus_IZR, Rabs_pos_eq; lra.
  - apply (limit_tame 2%Z _ 0).
  - eapply Rle_trans; [right | apply (near 2%Z)]. do 2 f_equal.
    rewrite <- equation by lia. change (scale w 2) with w.
    unfold z, beside, diagonal. cbn [Z.leb Z.eqb]. simpl. field. lra.
  - intros i ?. eapply Rle_trans; [right | apply (near i)].
    rewrite (interior i), <- equation by lia. do 2 f_equal.
    unfold z, beside, diagonal. unfold scale at 4. index_cases. field. lra.
  - unfold z. rewrite beyond. field. lra.
  - intros i ?. assert (i = 1 \/ i = 2 \/ 3 <= i)%Z as [-> | [-> | ?]] by lia.
    + generalize (near 1%Z). rewrite <- equation by lia.
      replace (_ / _) with (rescaled w N 1%Z j).
      * change (slack w n 1) with w. rewrite !abs_le. lra.
      * unfold rescaled, weight, beside, diagonal. change (scale w 1) with 1.
        simpl. field. lra.
    + replace (rescaled w N 2%Z j) with (z 2%Z / 4); [exact second |].
      unfold z, rescaled, weight. change (scale w 2) with w. simpl. field. lra.
    + rewrite (interior i) by assumption. replace (rescaled w N i j) with (z i).
      * unfold slack. index_cases. apply others. lia.
      * unfold z, rescaled, weight. unfold scale at 2. index_cases. field. lra.
Qed.

Lemma similar_matrix :
  let M := times n (inverse_entry n (kernel w u)) S in
  exists Y : entries,
    trace n M = total (fun i => weight w i * Y i i) 1 n /\
    trace n (times n M M)
    = total (fun i => total (fun j => weight w i * weight w j * (Y i j * Y j i)) 1 n) 1 n /\
    forall i j, (1 <= i <= n)%Z -> (1 <= j <= n)%Z ->
    Rabs (Y i j - sampled w (limit f i j) i j) <= 28 * (2401 * C) * slack w n i.
Proof.
  destruct (three_term_equations w u V n S) as (N & first & second & beyond & equation).
  { lia. }
  { apply Rgt_not_eq, (kernel_det_positive V). lia. }
  assert (weight_pos : forall i, 0 < weight w i) by (intro; unfold weight; index_cases; lra).
  intro M. exists (rescaled w N). unfold M. rewrite <- first, <- second. repeat split.
  - apply total_ext. intros i _. unfold rescaled.
    generalize (scale_positive i) (weight_pos i). intros. field. lra.
  - apply total_ext. intros i _. apply total_ext. intros j _. unfold rescaled.
    generalize (scale_positive i) (weight_pos i) (scale_positive j) (weight_pos j).
    intros. field. lra.
  - intros. apply column_of_solution; auto.
Qed.

End Similar.
