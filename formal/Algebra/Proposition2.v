(* Proposition 2 and Cases 1-3: a recurrence for the minors. Three of the
   printed entries have a slip. Each is refuted, and proved as repaired. *)
From Loh Require Import Model Signs Taus Hessenberg RowReduction Cases Theorem3.

(* A_{θ,n;-i,-j}: R without row i and column j, after the row operations. *)
Definition Amat (θ : R) (n i j : Z) : entries :=
  fun k l => reduced (exp (- (θ / IZR n))) (Rmat θ n) i k (skip j l).

Lemma Amat_repaired θ n i j k l : 0 < θ ->
  (1 <= n /\ 1 <= i <= j /\ 2 <= j)%Z -> (1 <= k /\ 1 <= l)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  Amat θ n i j k l = reduction_repairs.reduced_entry w u i j k l.
Proof.
  intros ? ? ? w u; unfold Amat; in_terms_of w u V; apply (reduced_repaired V); lia.
Qed.

(* Where there is no slip, the repair adds nothing. *)
Local Ltac as_printed :=
  intros; rewrite Amat_repaired by (assumption || lia);
  unfold reduction_repairs.reduced_entry, reduction_repairs._correction,
    reduction.reduced_entry;
  index_cases; apply Rplus_0_r.

(* claim: proposition-2/zeros *)
Theorem zeros θ n i j k l : 0 < θ ->
  (1 <= n /\ 1 <= i <= j /\ 2 <= j)%Z -> (1 <= l /\ l + 2 <= k)%Z ->
  Amat θ n i j k l = 0.
Proof. as_printed. Qed.

(* claim: proposition-2/case-1 *)
Theorem case_1 θ n j k l : 0 < θ ->
  (1 <= n /\ 2 <= j)%Z -> (1 <= l /\ 1 <= k <= l + 1)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  Amat θ n 1 j k l = reduction._case_1 w u j k l.
Proof. as_printed. Qed.

(* claim: proposition-2/case-2 *)
Theorem case_2 θ n j k l : 0 < θ ->
  (1 <= n /\ 2 <= j)%Z -> (1 <= l /\ 1 <= k <= 2)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  Amat θ n 2 j k l = reduction._case_2 w u j k l.
Proof. as_printed. Qed.

(* claim: proposition-2/case-3 *)
Theorem case_3 θ n i j k l : 0 < θ ->
  (1 <= n /\ 3 <= i <= j)%Z -> (1 <= l /\ 1 <= k <= l + 1 /\ k <> i)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  Amat θ n i j k l = reduction._case_3 w u i j k l.
Proof. as_printed. Qed.

(* claim: proposition-2/case-2-row-3 *)
Theorem case_2_row_3 θ n j l : 0 < θ -> (1 <= n /\ 2 <= j /\ 2 <= l)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  Amat θ n 2 j 3%Z l = reduction_repairs.reduced_entry w u 2 j 3 l /\
  Amat θ n 2 j 3%Z l
  = if (l <? j)%Z then tau_tilde w u (l - 4) else tau_tilde w u (l - 3).
Proof.
  intros; rewrite Amat_repaired by (assumption || lia); split; [easy|].
  rewrite (repaired_row_next 2) by lia; unfold skip; index_cases; f_equal; lia.
Qed.

(* claim: proposition-2/case-2-row-3 *)
Theorem case_2_row_3_fails_as_printed θ : 0 < θ ->
  let w := θ / 4 in let u := exp (- w) in
  Amat θ 4 2 3 3%Z 2%Z < reduction._case_2 w u 3 3 2.
Proof.
  intros ? w u; unfold Amat; in_terms_of w u V; rewrite (row_next V 2) by now cbn.
  change (tau w u (-1) * u / 2 < 2 * tau w u (-1) * u).
  pose proof (tau_positive V); pose proof (u_range V); nra.
Qed.

(* claim: proposition-2/case-2-later-rows *)
Theorem case_2_later_rows θ n j k l : 0 < θ ->
  (1 <= n /\ 2 <= j /\ 4 <= k <= l + 1)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  Amat θ n 2 j k l = reduction_repairs.reduced_entry w u 2 j k l /\
  Amat θ n 2 j k l = if (l <? j)%Z then tau w u (l - k - 1) else tau w u (l - k).
Proof.
  intros; rewrite Amat_repaired by (assumption || lia); split; [easy|].
  rewrite repaired_row_after by lia; unfold skip; index_cases; f_equal; lia.
Qed.

(* claim: proposition-2/case-2-later-rows *)
Theorem case_2_later_rows_fail_as_printed θ : 0 < θ ->
  let w := θ / 5 in let u := exp (- w) in
  reduction._case_2 w u 5 4 4 < Amat θ 5 2 5 4%Z 4%Z.
Proof.
  intros ? w u; unfold Amat; in_terms_of w u V; rewrite (row_after V) by lia.
  exact (tau_positive V).
Qed.

(* claim: proposition-2/case-3-row-i *)
Theorem case_3_row_i θ n i j l : 0 < θ -> (1 <= n /\ 3 <= i <= j /\ i - 1 <= l)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  Amat θ n i j i l = reduction_repairs.reduced_entry w u i j i l /\
  Amat θ n i j i l
  = if (l <? j)%Z then tau_hat w u (l - i - 1) else tau_hat w u (l - i).
Proof.
  intros; rewrite Amat_repaired by (assumption || lia); split; [easy|].
  rewrite repaired_row_i by lia; unfold skip; index_cases; f_equal; lia.
Qed.

(* claim: proposition-2/case-3-row-i *)
Theorem case_3_row_i_fails_as_printed θ : θ = 4 ->
  let w := θ / 4 in let u := exp (- w) in
  Amat θ 4 3 3 3%Z 2%Z < reduction._case_3 w u 3 3 3 2.
Proof.
  intros ? w u; assert (0 < θ) by lra; assert (one : w = 1) by (unfold w; lra).
  unfold Amat; in_terms_of w u V; rewrite (row_i V) by now cbn.
  pose proof (u_range V); pose proof (quadratic_below_exp V); subst w.
  change (tau_hat 1 u (-2) < tau_hat 1 u (-1)); unfold tau_hat; cbn -[pow tau].
  assert (u < 1 / 2) by nra; assert (0 < 1 - 3 * u ^ 2 - 2 * u ^ 3) by nra.
  pose proof (pow_lt u 5); rewrite tau_minus_1; nra.
Qed.

(* claim: proposition-2/case-2-row-3, proposition-2/case-3-row-i *)
Theorem taus_from_correlations θ n k : 0 < θ -> (1 <= n /\ -2 <= k)%Z ->
  let w := θ / IZR n in let u := exp (- w) in let ρ := rho w u in
  tau_hat w u k = ρ k - 3 * u ^ 2 * ρ (k + 2)%Z + 2 * u ^ 3 * ρ (k + 3)%Z /\
  tau_tilde w u k = ρ k - 3 / 2 * u * ρ (k + 1)%Z + 1 / 2 * u ^ 3 * ρ (k + 3)%Z.
Proof.
  intros ? ? w u; in_terms_of w u V.
  split; symmetry; [apply (tau_hat_rho V)|apply (tau_tilde_rho V)]; lia.
Qed.

(* claim: proposition-2/recurrence *)
Theorem row_operations_keep_minors θ n i j m :
  det m (Amat θ n i j) = minor (Rmat θ n) i j m.
Proof. apply reduced_minor. Qed.

(* claim: proposition-2/recurrence *)
Theorem recurrence θ n i j m : 0 < θ ->
  (1 <= n /\ 1 <= i <= j /\ 2 <= j)%Z -> (1 <= m)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  minor (Rmat θ n) i j 0 = 1 /\
  minor (Rmat θ n) i j m
  = reduction.recurrence (reduction_repairs.reduced_entry w u i j) m
      (minor (Rmat θ n) i j).
Proof.
  intros ? ? ? w u; in_terms_of w u V; split; [apply det_0|].
  assert (range : (1 <= i <= j)%Z) by lia; rewrite <- (reduced_minor u).
  rewrite (hessenberg_recurrence (reduced_hessenberg V i j range)) by easy.
  apply fold_ext; intros k ?; rewrite reduced_minor, (reduced_repaired V) by lia.
  f_equal; apply fold_ext; intros l ?; apply (reduced_repaired V); lia.
Qed.

(* As printed, row 4 of Case 2 is zero, and so is the whole sum. *)
(* claim: proposition-2/recurrence *)
Theorem recurrence_fails_as_printed θ : 0 < θ ->
  let w := θ / 5 in let u := exp (- w) in
  reduction.recurrence (reduction.reduced_entry w u 2 5) 4 (minor (Rmat θ 5) 2 5)
  < minor (Rmat θ 5) 2 5 4.
Proof.
  intros ? w u; in_terms_of w u V; apply Rle_lt_trans with 0.
  - apply Req_le; unfold reduction.recurrence; generalize (minor (kernel w u) 2 5).
    intro M; cbv -[Rplus Rmult Rminus Rdiv Ropp Rinv IZR]; ring.
  - change (0 < minor (kernel w u) 2 5 (5 - 1)); rewrite (second_row_minor V) by lia.
    pose proof (tau_positive V); pose proof (brace_positive V).
    unfold inverse.theorem_3; index_cases.
    apply Rmult_lt_0_compat; [apply Rmult_lt_0_compat; [apply powerRZ_lt|]|]; lra.
Qed.

Example zeros_applies := zeros 1 4 2 3 3 1 Rlt_0_1 ltac:(lia) ltac:(lia).
Example case_1_applies := case_1 1 4 4 3 2 Rlt_0_1 ltac:(lia) ltac:(lia).
Example case_2_applies := case_2 1 4 3 2 2 Rlt_0_1 ltac:(lia) ltac:(lia).
Example case_3_applies := case_3 1 5 3 4 4 3 Rlt_0_1 ltac:(lia) ltac:(lia).
Example case_2_row_3_applies := case_2_row_3 1 4 3 2 Rlt_0_1 ltac:(lia).
Example case_2_row_3_fails_as_printed_applies :=
  case_2_row_3_fails_as_printed 1 Rlt_0_1.
Example case_2_later_rows_applies := case_2_later_rows 1 5 5 4 4 Rlt_0_1 ltac:(lia).
Example case_2_later_rows_fail_as_printed_applies :=
  case_2_later_rows_fail_as_printed 1 Rlt_0_1.
Example case_3_row_i_applies := case_3_row_i 1 4 3 3 2 Rlt_0_1 ltac:(lia).
Example case_3_row_i_fails_as_printed_applies :=
  case_3_row_i_fails_as_printed 4 eq_refl.
Example taus_from_correlations_applies :=
  taus_from_correlations 1 4 0 Rlt_0_1 ltac:(lia).
Example row_operations_keep_minors_applies := row_operations_keep_minors 1 4 2 3 3.
Example recurrence_applies := recurrence 1 4 2 3 3 Rlt_0_1 ltac:(lia) ltac:(lia).
Example recurrence_fails_as_printed_applies := recurrence_fails_as_printed 1 Rlt_0_1.
