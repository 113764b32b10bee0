(* Between the deleted row and the deleted column the reduced matrix is
   triangular, with τ_{-1} on its diagonal. After that column comes the block
   of Lemma A.2. Theorems 2 and 3 and the end of Theorem 4 rest on this. *)
From Loh Require Import Model Signs Taus RowReduction Modes LemmaA2.

Section Blocks.
Context {w u : R} (V : valid w u).
Local Notation t := (tau w u (-1)).
Local Notation M := (minor (kernel w u)).

Lemma front_between i j m c : (1 <= i)%Z -> (i + 2 <= m <= j)%Z ->
  front w u i j m c = tau w u (c - m - 1) * M i j (m - 1).
Proof.
  intros; rewrite (front_step V), !(row_after V), skip_before by lia.
  rewrite (tau_left (m - 1 - m - 1)) by lia; ring.
Qed.

Lemma triangular_block i j m : (1 <= i)%Z -> (i + 1 <= m)%Z -> (m < j)%Z ->
  M i j m = t ** (m - i - 1) * M i j (i + 1).
Proof.
  intro; know_denominators V; revert m; refine (induction_from _ _ _ _).
  - intros _; replace (i + 1 - i - 1)%Z with 0%Z by lia; algebra.
  - intros m ? IH ?.
    rewrite minor_front, front_between, skip_before by lia.
    rewrite Z.add_simpl_r, IH, Z.sub_diag by lia.
    change (0 - 1)%Z with (-1)%Z; algebra.
Qed.

Lemma trailing_block i j m : (1 <= i)%Z -> (i + 2 <= j <= m)%Z ->
  M i j m = M i j (j - 1) * inverse.lemma_a2 w u (m - j + 1).
Proof.
  intros; know_denominators V; set (factor := M i j (j - 1)).
  transitivity (mixture w u (factor * a w u) (factor * b w u) (m - j)
    (fun gap => mode w u gap 0)).
  - rewrite <- (run_of_rows V (fun k d => front w u i j k (k + 1 + d)) _ _ j m);
      try lia.
    + now rewrite minor_front, skip_after, Z.add_0_r by lia.
    + intros d ?; rewrite front_between by lia; fold factor.
      replace (j + 1 + d - j - 1)%Z with d by lia.
      rewrite (tau_ramp V) by easy; unfold ramp; ring.
    + intros k d ? ?; apply (front_after V); lia.
  - rewrite (mixture_at_0 V), (lemma_a2_mixture V), Z.add_simpl_r.
    unfold mixture; algebra.
Qed.

End Blocks.
