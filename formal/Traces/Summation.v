(* Rules for finite sums. *)
From Loh Require Export Indices.

Ltac by_terms :=
  unfold total, fold;
  match goal with |- context [Z.to_nat ?count] => induction (Z.to_nat count) end;
  simpl; lra.

Lemma total_ext f g first last :
  (forall k, (first <= k <= last)%Z -> f k = g k) ->
  total f first last = total g first last.
Proof. apply fold_ext. Qed.

Lemma total_plus f g first last :
  total (fun k => f k + g k) first last = total f first last + total g first last.
Proof. by_terms. Qed.

Lemma total_scale c f first last :
  total (fun k => c * f k) first last = c * total f first last.
Proof.
  unfold total, fold. induction (Z.to_nat _) as [| k IH]; simpl; [| rewrite IH]; ring.
Qed.

Lemma total_zero first last : total (fun _ => 0) first last = 0.
Proof. by_terms. Qed.

Lemma total_swap (f : Z -> Z -> R) first last :
  total (fun k => total (f k) first last) first last
  = total (fun l => total (fun k => f k l) first last) first last.
Proof.
  unfold total at 1 4, fold. induction (Z.to_nat _) as [| k IH]; simpl.
  - now rewrite total_zero.
  - now rewrite total_plus, IH.
Qed.

Lemma total_next f first last : (first <= last + 1)%Z ->
  total f first (last + 1) = total f first last + f (last + 1)%Z.
Proof. intro. now rewrite total_last, Z.add_simpl_r. Qed.

(* Induction on the last index, starting with the empty sum. *)
Lemma from_empty first (P : Z -> Prop) :
  (forall last, (last < first)%Z -> P last) ->
  (forall last, (first <= last + 1)%Z -> P last -> P (last + 1)%Z) ->
  forall last, P last.
Proof.
  intros empty next last. destruct (Z_lt_le_dec last first); [auto |].
  apply (induction_from (first - 1)); [apply empty; lia | | lia].
  intros. apply next; [lia | assumption].
Qed.

Lemma total_close f g bound first last :
  (forall k, (first <= k <= last)%Z -> Rabs (f k - g k) <= bound k) ->
  Rabs (total f first last - total g first last) <= total bound first last.
Proof.
  induction last as [last | last ? IH] using (from_empty first); intro close.
  - rewrite !total_empty by assumption. apply Rabs_le. lra.
  - rewrite !total_next by assumption.
    specialize (IH ltac:(intros; apply close; lia)).
    specialize (close (last + 1)%Z ltac:(lia)).
    eapply Rle_trans; [| apply Rplus_le_compat; eassumption].
    eapply Rle_trans; [| apply Rabs_triang]. right. f_equal. ring.
Qed.

Lemma total_constant c first last : (first <= last + 1)%Z ->
  total (fun _ => c) first last = (IZR last - IZR first + 1) * c.
Proof.
  induction last as [last | last ? IH] using (from_empty first); intro.
  - rewrite total_empty by assumption. replace first with (last + 1)%Z by lia. algebra.
  - rewrite total_next, IH by assumption. algebra.
Qed.

Lemma total_geometric x c first last : x <> 0 -> x <> 1 -> (first <= last + 1)%Z ->
  total (fun k => x ** (c - k)) first last
  = (x ** (c - last) - x ** (c - first + 1)) / (1 - x).
Proof.
  intros ? ?. induction last as [last | last ? IH] using (from_empty first); intro.
  - rewrite total_empty by assumption. replace first with (last + 1)%Z by lia. algebra.
  - rewrite total_next, IH by assumption. algebra.
Qed.

Lemma total_first_two f last : (2 <= last)%Z ->
  total f 1 last = f 1%Z + f 2%Z + total f 3 last.
Proof.
  revert last. refine (induction_from 2 _ _ _).
  - unfold total, fold. simpl. ring.
  - intros last ? IH. rewrite !total_next, IH by lia. ring.
Qed.

Lemma total_symmetric (f : Z -> Z -> R) first last : (forall i j, f i j = f j i) ->
  total (fun i => total (f i) first last) first last
  = total (fun i => f i i + 2 * total (f i) first (i - 1)) first last.
Proof.
  intro symmetric. induction last as [last | last ? IH] using (from_empty first).
  - now rewrite !total_empty.
  - rewrite !total_next, Z.add_simpl_r, <- IH by assumption.
    rewrite (total_ext _ (fun i => total (f i) first last + f (last + 1)%Z i)).
    + rewrite total_plus. ring_simplify. now rewrite double, Rplus_assoc.
    + intros. now rewrite total_next, symmetric.
Qed.

Definition identity (i j : Z) : R := if (i =? j)%Z then 1 else 0.

Lemma total_identity i f first last :
  total (fun k => identity i k * f k) first last
  = if (first <=? i)%Z then if (i <=? last)%Z then f i else 0 else 0.
Proof.
  induction last as [last | last ? IH] using (from_empty first).
  - rewrite total_empty by assumption. now index_cases.
  - rewrite total_next, IH by assumption. unfold identity. index_cases; subst; ring.
Qed.

Lemma total_derivative (f : R -> Z -> R) f' x first last :
  (forall k, (first <= k <= last)%Z -> derivable_pt_lim (fun y => f y k) x (f' k)) ->
  derivable_pt_lim (fun y => total (f y) first last) x (total f' first last).
Proof.
  unfold total, fold. generalize (le_n (Z.to_nat (last - first + 1))).
  generalize (Z.to_nat (last - first + 1)) at 1 3 4. intros count within terms.
  induction count as [| k IH]; simpl; [apply derivable_pt_lim_const |].
  apply derivable_pt_lim_plus; [apply IH | apply terms]; lia.
Qed.
