(* Cases 1-3, repaired, are the entries that the row operations leave. *)
From Loh Require Import Model Signs Taus RowReduction.

Section Cases.
Context {w u : R} (V : valid w u).
Local Notation H := (reduced u (kernel w u)).
Local Notation repaired := (reduction_repairs.reduced_entry w u).

Lemma correlation_rho lag k : lag = Z.abs k ->
  reduction._correlation w u lag = rho w u k.
Proof. now intros ->. Qed.

(* Find the branch of the printed formulas that these indices select. *)
Local Ltac select_branch :=
  unfold reduction_repairs.reduced_entry, reduction_repairs._correction,
    reduction.reduced_entry, reduction._case_1, reduction._case_2,
    reduction._case_3, skip;
  index_cases; rewrite ?Rplus_0_r.

Lemma repaired_first_rows i j k l :
  (1 <= i <= j /\ 2 <= j)%Z -> (1 <= l /\ 1 <= k <= 2)%Z ->
  repaired i j k l = rho w u (skip j l - skip i k).
Proof. intros; select_branch; apply correlation_rho; lia. Qed.

Lemma repaired_row_before i j k l : (3 <= k < i /\ k <= l + 1)%Z ->
  repaired i j k l = tau w u (skip j l - k).
Proof. intro; select_branch; f_equal; lia. Qed.

Lemma repaired_row_i i j l : (3 <= i <= l + 1)%Z ->
  repaired i j i l = tau_hat w u (skip j l - i - 1).
Proof.
  intro; select_branch; [|f_equal; lia].
  rewrite Z.sub_diag; change (0 - 1)%Z with (-1)%Z; ring.
Qed.

Lemma repaired_row_next i j l : (2 <= i <= l)%Z ->
  repaired i j (i + 1) l = tau_tilde w u (skip j l - i - 2).
Proof. intro; select_branch; rewrite ?Rplus_minus; f_equal; lia. Qed.

Lemma repaired_row_after i j k l : (1 <= i /\ i + 2 <= k <= l + 1)%Z ->
  repaired i j k l = tau w u (skip j l - k - 1).
Proof.
  intro; select_branch;
    rewrite ?(tau_left (- k)), ?(tau_left (- k - 1)), ?Rplus_0_l by lia;
    f_equal; lia.
Qed.

Lemma reduced_repaired i j k l :
  (1 <= i <= j /\ 2 <= j)%Z -> (1 <= k /\ 1 <= l)%Z ->
  H i k (skip j l) = repaired i j k l.
Proof.
  intros; destruct (Z_le_gt_dec (l + 2) k).
  { rewrite (reduced_hessenberg V i j) by lia; now select_branch. }
  assert (l <= skip j l)%Z by (unfold skip; index_cases; lia).
  destruct (Z_le_gt_dec k 2).
  { now rewrite first_rows, repaired_first_rows by lia. }
  assert (k < i \/ k = i \/ k = i + 1 \/ i + 2 <= k)%Z as [?|[->|[->|?]]] by lia.
  - now rewrite (row_before V), repaired_row_before by lia.
  - now rewrite (row_i V), repaired_row_i by lia.
  - now rewrite (row_next V), repaired_row_next by lia.
  - now rewrite (row_after V), repaired_row_after by lia.
Qed.

End Cases.
