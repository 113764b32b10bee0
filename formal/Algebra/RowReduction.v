(* The row operations of Propositions 1 and 2, which the paper does not name.
   Row i of R is deleted. From the third row on, each row gains the multiples of
   the two rows above it that cancel every sequence (c + c' k) u^k. *)
From Loh Require Import Model Signs Taus Hessenberg.

(* Row k after the operations, in column c of the original matrix A. *)
Definition reduced (u : R) (A : entries) (i : Z) : entries := fun k c =>
  let row r := A (skip i r) c in
  let add x y := row k + x * row (k - 1)%Z + y * row (k - 2)%Z in
  if (k <=? 2)%Z then row k
  else if (k =? i)%Z then add (- 3 * u ^ 2) (2 * u ^ 3)
  else if (k =? i + 1)%Z then add (- 3 / 2 * u) (1 / 2 * u ^ 3)
  else add (- 2 * u) (u ^ 2).

(* Such operations keep the determinant: do them from the last row upwards. *)
Lemma det_row_operations m (A B : entries) :
  (forall k l, (k <= 2)%Z -> B k l = A k l) ->
  (forall k, (3 <= k)%Z -> exists x y, forall l,
     B k l = A k l + x * A (k - 1)%Z l + y * A (k - 2)%Z l) ->
  det m B = det m A.
Proof.
  intros first_rows later_rows.
  pose (below r := fun k l => if (k <=? r)%Z then A k l else B k l).
  assert (partly : forall r, (2 <= r)%Z -> det m B = det m (below r)).
  { refine (induction_from 2 _ _ _).
    - apply det_ext; intros k l _ _; unfold below; index_cases; auto.
    - intros r r_range ->; destruct (Z_le_gt_dec m r) as [outside|inside].
      + apply det_ext; intros k l ? ?; unfold below; now index_cases.
      + destruct (later_rows (r + 1)%Z) as (x & y & row); [lia|].
        symmetry; rewrite <- (det_add_row m _ (r + 1) (r + 1 - 1) x) by lia.
        rewrite <- (det_add_row m _ (r + 1) (r + 1 - 2) y) by lia.
        apply det_ext; intros k l _ _; unfold below.
        index_cases; subst; auto. }
  rewrite (partly (Z.max 2 m)) by lia.
  apply det_ext; intros k l ? ?; unfold below; now index_cases.
Qed.

Lemma reduced_minor u A i j m :
  det m (fun k l => reduced u A i k (skip j l)) = minor A i j m.
Proof.
  apply det_row_operations; intros k; unfold reduced.
  - intros l early; now index_cases.
  - intro late; index_cases; now do 2 eexists.
Qed.

Section Rows.
Context {w u : R} (V : valid w u).
Local Notation H := (reduced u (kernel w u)).

Local Ltac same_combination :=
  unfold reduced, kernel, skip; index_cases; simplify_index (rho w u); field.

Lemma first_rows i k c : (k <= 2)%Z -> H i k c = rho w u (c - skip i k).
Proof. intro; unfold reduced; now index_cases. Qed.

Lemma row_before i k c : (3 <= k < i)%Z -> H i k c = tau w u (c - k).
Proof. intro; rewrite <- (tau_rho V); same_combination. Qed.

Lemma row_i i c : (3 <= i)%Z -> (i - 1 <= c)%Z ->
  H i i c = tau_hat w u (c - i - 1).
Proof. intros; rewrite <- (tau_hat_rho V) by lia; same_combination. Qed.

Lemma row_next i c : (2 <= i <= c)%Z ->
  H i (i + 1)%Z c = tau_tilde w u (c - i - 2).
Proof. intro; rewrite <- (tau_tilde_rho V) by lia; same_combination. Qed.

Lemma row_after i k c : (1 <= i)%Z -> (i + 2 <= k)%Z ->
  H i k c = tau w u (c - k - 1).
Proof. intros; rewrite <- (tau_rho V); same_combination. Qed.

Lemma reduced_hessenberg i j : (1 <= i <= j)%Z -> hessenberg (H i) (skip j).
Proof.
  intros range k l l_positive below.
  assert (k < i \/ k = i \/ k = i + 1 \/ i + 2 <= k)%Z as [?|[->|[->|?]]] by lia.
  - rewrite row_before by lia; apply tau_left; unfold skip; index_cases; lia.
  - rewrite <- (tau_hat_left V (l - i - 1)) by lia; same_combination.
  - rewrite <- (tau_tilde_left V (l - i - 2)) by lia; same_combination.
  - rewrite row_after by lia; apply tau_left; unfold skip; index_cases; lia.
Qed.

End Rows.

Lemma skip_before j l : (l < j)%Z -> skip j l = l.
Proof. intro; unfold skip; now index_cases. Qed.

Lemma skip_after j l : (j <= l)%Z -> skip j l = (l + 1)%Z.
Proof. intro; unfold skip; now index_cases. Qed.

(* A block that ends before the deleted row and column is untouched. *)
Lemma minor_untouched A i j m : (m < i <= j)%Z -> minor A i j m = det m A.
Proof. intro; apply det_ext; intros; now rewrite !skip_before by lia. Qed.

(* The minor of size m of R without row i and column j, with column c of R as
   its last column. The proofs follow it down the matrix, row by row. *)
Definition front (w u : R) (i j : Z) : Z -> Z -> R :=
  bordered (reduced u (kernel w u) i) (skip j).

Section Front.
Context {w u : R} (V : valid w u).
Local Notation H := (reduced u (kernel w u)).

Lemma minor_front i j m :
  minor (kernel w u) i j m = front w u i j m (skip j m).
Proof. unfold front; now rewrite bordered_own, reduced_minor. Qed.

Lemma front_1 i j c : front w u i j 1 c = rho w u (c - skip i 1).
Proof. unfold front; now rewrite bordered_1, first_rows. Qed.

Lemma front_step i j m c : (1 <= i <= j)%Z -> (2 <= m)%Z ->
  front w u i j m c
  = H i m c * minor (kernel w u) i j (m - 1)
    - H i m (skip j (m - 1)) * front w u i j (m - 1) c.
Proof.
  intros range m_range; unfold front; rewrite <- (reduced_minor u).
  pose proof (bordered_step (reduced_hessenberg V i j range) (m - 1) c) as step.
  rewrite Z.sub_add in step; apply step; lia.
Qed.

(* τ* of equation (6). *)
Lemma front_2 i j c : (3 <= i <= j)%Z -> (2 <= c)%Z ->
  front w u i j 2 c = tau_star w u (c - 2).
Proof.
  intros; rewrite front_step, minor_front, !front_1, !first_rows by lia.
  rewrite !skip_before, <- (tau_star_rho V) by lia.
  simplify_index (rho w u); reflexivity.
Qed.

(* Past the deleted row and column, every row is a τ row. *)
Lemma front_after i j m d : (1 <= i <= j)%Z -> (i + 2 <= m)%Z -> (j < m)%Z ->
  let f m d := front w u i j m (m + 1 + d) in
  f m d = tau w u d * f (m - 1)%Z 0%Z - tau w u (-1) * f (m - 1)%Z (d + 1)%Z.
Proof.
  intros; unfold f; rewrite front_step, minor_front by lia.
  rewrite !(row_after V), !skip_after by lia; repeat (f_equal; try lia).
Qed.

End Front.
