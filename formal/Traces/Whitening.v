(* The differences y₁ = x₁, y₂ = x₂ − (1 + w)u x₁ and yᵢ = xᵢ − 2u xᵢ₋₁ + u² xᵢ₋₂
   have a tridiagonal covariance matrix. In these variables, each column of R⁻¹S
   solves a three-term equation. *)
From Loh Require Import Model Signs Taus Matrices.
Import notation.

Section Whitening.
Variables w u : R.

Definition whiten (x : Z -> R) (i : Z) : R :=
  if (i <=? 1)%Z then x i
  else if (i =? 2)%Z then x i - (1 + w) * u * x (i - 1)%Z
  else x i - 2 * u * x (i - 1)%Z + u ^ 2 * x (i - 2)%Z.

Definition whitened (A : entries) : entries :=
  fun i j => whiten (fun k => whiten (A k) j) i.

Definition whitener : entries := fun i k => whiten (fun l => identity l k) i.

Lemma total_of_three c d e i j k x n :
  total (fun l => (c * identity i l + d * identity j l + e * identity k l) * x l) 1 n
  = c * total (fun l => identity i l * x l) 1 n
    + d * total (fun l => identity j l * x l) 1 n
    + e * total (fun l => identity k l * x l) 1 n.
Proof. rewrite <- !total_scale, <- !total_plus. apply total_ext. intros. ring. Qed.

Lemma whitener_whitens x n i : (1 <= i <= n)%Z ->
  total (fun k => whitener i k * x k) 1 n = whiten x i.
Proof.
  intro. set (c := whiten (identity (i - 1)) i). set (d := whiten (identity (i - 2)) i).
  rewrite (total_ext _ (fun k =>
    (1 * identity i k + c * identity (i - 1) k + d * identity (i - 2) k) * x k)).
  - rewrite total_of_three, !total_identity.
    unfold c, d, whiten, identity. index_cases; ring.
  - intros. unfold c, d, whitener, whiten, identity. index_cases; ring.
Qed.

Lemma whitened_product n A :
  same n (times n whitener (times n A (transposed whitener))) (whitened A).
Proof.
  intros i j ? ?. unfold whitened. rewrite <- (whitener_whitens _ n) by assumption.
  apply total_ext. intros. f_equal. rewrite <- (whitener_whitens _ n) by assumption.
  apply total_ext. intros. apply Rmult_comm.
Qed.

Lemma det_whitener n : (1 <= n)%Z -> det n whitener = 1.
Proof.
  rewrite <- det_transposed. revert n. refine (induction_from 1 _ _ _).
  - now rewrite det_1.
  - assert (triangular : forall i k, (i <= k)%Z -> whitener i k = identity i k).
    { intros. unfold whitener, whiten, identity. index_cases; ring. }
    intros n ? IH. rewrite det_last_row, IH, !triangular; try lia.
    + unfold identity. index_cases. ring.
    + intros. rewrite triangular by lia. unfold identity. now index_cases.
Qed.

Hypothesis V : valid w u.
Local Notation t := (tau w u (-1)).

Definition diagonal (i : Z) :=
  if (i <=? 1)%Z then 1 else if (i =? 2)%Z then a_tilde w u else linear w u.
Definition beside (i : Z) := if (i <=? 1)%Z then 0 else t.

Lemma rho_even k : rho w u (- k) = rho w u k.
Proof. unfold rho. now rewrite Z.abs_opp. Qed.

Lemma whitened_upper i j : (1 <= i <= j)%Z ->
  whitened (kernel w u) i j = diagonal i * identity i j + beside i * identity (i + 1) j.
Proof.
  intro range. destruct (Z_le_gt_dec j 2).
  - assert (i = 1 /\ j = 1 \/ i = 1 /\ j = 2 \/ i = 2 /\ j = 2)%Z
      as [[-> ->] | [[-> ->] | [-> ->]]] by lia.
    all: unfold whitened, whiten, kernel, rho, diagonal, beside, identity, a_tilde.
    all: simpl; ring.
  - (* Whitening a row of R gives τ, which vanishes beyond lag −1. *)
    assert (row : forall k, whiten (kernel w u k) j = tau w u (k - j)).
    { intro k. rewrite <- (tau_rho V). unfold whiten, kernel. index_cases.
      rewrite <- (rho_even (j - k)), <- (rho_even (j - 1 - k)), <- (rho_even (j - 2 - k)).
      repeat (f_equal; try lia). }
    unfold whitened. unfold whiten at 1. rewrite !row.
    unfold diagonal, beside, identity. index_cases.
    all: repeat match goal with |- context [tau w u (?k - ?l)] =>
      first [ rewrite (@tau_left w u (k - l)) by lia
            | replace (k - l)%Z with (-1)%Z by lia
            | replace (k - l)%Z with 0%Z by lia ] end.
    all: unfold linear, constant, a, tau; simpl; ring.
Qed.

Lemma whitened_kernel i j : (1 <= i)%Z -> (1 <= j)%Z ->
  whitened (kernel w u) i j
  = beside (i - 1) * identity (i - 1) j + diagonal i * identity i j
    + beside i * identity (i + 1) j.
Proof.
  intros. destruct (Z_le_gt_dec i j).
  - rewrite whitened_upper by lia. unfold identity. index_cases; ring.
  - transitivity (whitened (kernel w u) j i).
    + assert (symmetric : forall k l, kernel w u k l = kernel w u l k).
      { intros. unfold kernel. rewrite <- rho_even. f_equal. lia. }
      unfold whitened, whiten.
      rewrite !(symmetric i), !(symmetric (i - 1)%Z), !(symmetric (i - 2)%Z).
      index_cases; ring.
    + rewrite whitened_upper by lia. unfold identity. index_cases; [| ring].
      replace (i - 1)%Z with j by lia. ring.
Qed.

Lemma three_term_equations n S : (1 <= n)%Z -> det n (kernel w u) <> 0 ->
  let M := times n (inverse_entry n (kernel w u)) S in
  exists N, trace n N = trace n M /\ trace n (times n N N) = trace n (times n M M) /\
    (forall j, N (n + 1)%Z j = 0) /\
    forall i j, (1 <= i <= n)%Z -> (1 <= j <= n)%Z ->
      beside (i - 1) * N (i - 1)%Z j + diagonal i * N i j + beside i * N (i + 1)%Z j
      = whitened S i j.
Proof.
  intros size regular M.
  destruct (change_of_variables n whitener (kernel w u) S)
    as (N & solves & first & second); [rewrite det_whitener; [lra | easy] | easy |].
  rewrite !whitened_product in solves.
  set (cut := fun i j => if (i <=? n)%Z then N i j else 0).
  assert (inside : same n cut N) by (intros i j ? ?; unfold cut; now index_cases).
  exists cut. rewrite inside. repeat split; trivial.
  - intro. unfold cut. now index_cases.
  - intros i j ? ?. rewrite <- solves by assumption. unfold times.
    erewrite total_ext by (intros; rewrite whitened_kernel by lia; reflexivity).
    rewrite total_of_three, !total_identity. unfold cut, beside. index_cases; ring.
Qed.

End Whitening.
