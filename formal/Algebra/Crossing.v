(* The bordered minors as they cross rows i and i + 1, for 3 <= i <= j. *)
From Loh Require Import Model Signs Taus RowReduction Modes Theorem1 AppendixB.

(* P_k(i) of Theorem 4, where C_{k,l} is C at the gap of α_l. *)
Definition P (w u : R) (i : Z) (C : R -> R) : R :=
  mixture w u (a_tilde w u) (b_tilde w u) (i - 3) C.

Section Crossing.
Context {w u : R} (V : valid w u).
Local Notation t := (tau w u (-1)).
Local Notation tilde := (tau_tilde w u).
Local Notation M := (minor (kernel w u)).
Local Notation P := (P w u).

Lemma P_ext i C C' : (forall gap, gap <> 0 -> C gap = C' gap) -> P i C = P i C'.
Proof.
  intro same; know_denominators V; unfold Crossing.P, mixture; now rewrite !same.
Qed.

Lemma P_linear i x y C C' :
  x * P i C - y * P i C' = P i (fun gap => x * C gap - y * C' gap).
Proof. unfold Crossing.P, mixture, Rdiv; ring. Qed.

Lemma front_row_i i j c : (3 <= i <= j)%Z -> (i <= c)%Z ->
  front w u i j i c = P i (fun gap => crossed w u gap (c - i)).
Proof.
  intros; rewrite (front_step V), skip_before, !(row_i V) by lia.
  rewrite minor_untouched, (det_mixture V) by lia.
  replace c with (i - 1 + (c - i + 1))%Z at 2 by lia.
  rewrite (front_before V) by lia.
  replace (i - 1 - 2)%Z with (i - 3)%Z by lia.
  replace (i - 1 - i - 1)%Z with (-2)%Z by lia.
  unfold Crossing.P, mixture, crossed, Rdiv; ring.
Qed.

(* The first column kept from i on is i + s: s is 1 if j = i, and else 0. *)
Lemma front_row_next i j s d : (3 <= i <= j)%Z -> (-1 <= d)%Z ->
  skip j i = (i + s)%Z ->
  front w u i j (i + 1) (i + 1 + 1 + d)
  = P i (fun gap =>
      tilde d * crossed w u gap s - tilde (s - 2) * crossed w u gap (d + 2)).
Proof.
  intros ? ? kept; assert (0 <= s)%Z by (revert kept; unfold skip; index_cases; lia).
  rewrite (front_step V), Z.add_simpl_r, minor_front, kept by lia.
  rewrite !(row_next V), !front_row_i, <- P_linear by lia.
  replace (i + 1 + 1 + d - i)%Z with (d + 2)%Z by lia.
  now rewrite Z.add_simpl_l, Z.add_simpl_r.
Qed.

(* For j = i and j = i + 1 the result is a ramp, with these coefficients. *)
Definition after_crossing i (C C' : R -> R) : Z -> R :=
  let scaled C := t * u ^ 4 * P i C in ramp u (scaled C) (scaled C' - scaled C).

Lemma after_crossing_P i C C' d :
  after_crossing i C C' d
  = P i (fun gap => t * u ^ 4 * (C gap + C' gap * IZR d) * u ** d).
Proof. unfold after_crossing, ramp, Crossing.P, mixture, Rdiv; ring. Qed.

Lemma front_diagonal i d : (3 <= i)%Z -> (0 <= d)%Z ->
  front w u i i (i + 1) (i + 1 + 1 + d)
  = after_crossing i (appendix_b._c1 w u) (appendix_b._c2 w u) d.
Proof.
  intros; rewrite (front_row_next i i 1), after_crossing_P
    by (rewrite ?skip_after; lia).
  apply P_ext; intros; now rewrite (C_1_and_2 V).
Qed.

Lemma front_superdiagonal i d : (3 <= i)%Z -> (0 <= d)%Z ->
  front w u i (i + 1) (i + 1) (i + 1 + 1 + d)
  = after_crossing i (appendix_b._c4 w u) (appendix_b._c5 w u) d.
Proof.
  intros; rewrite (front_row_next i (i + 1) 0), after_crossing_P
    by (rewrite ?skip_before; lia).
  apply P_ext; intros; now rewrite (C_4_and_5 V).
Qed.

End Crossing.
