(* Theorem 1: the determinant in closed form. *)
From Loh Require Import Model Signs Taus RowReduction Modes.

Section Theorem1.
Context {w u : R} (V : valid w u).

(* Above the deleted row, all rows after the second are τ rows. *)
Lemma front_before i j m d : (2 <= m < i)%Z -> (i <= j)%Z -> (0 <= d)%Z ->
  front w u i j m (m + d)
  = mixture w u (a_tilde w u) (b_tilde w u) (m - 2) (fun gap => mode w u gap d).
Proof.
  intros; apply (run_of_rows V (fun m d => front w u i j m (m + d)) _ _ 2 m);
    try lia.
  - intros e ?; rewrite (front_2 V), <- (tau_star_ramp V) by lia.
    f_equal; lia.
  - intros k e ? ?; rewrite (front_step V), minor_front by lia.
    rewrite !(row_before V), !skip_before by lia.
    repeat (f_equal; try lia).
Qed.

Lemma det_mixture m : (2 <= m)%Z ->
  det m (kernel w u)
  = mixture w u (a_tilde w u) (b_tilde w u) (m - 2) (fun _ => 1).
Proof.
  intro; rewrite <- (minor_untouched _ (m + 1) (m + 1)), minor_front by lia.
  rewrite <- (mixture_at_0 V), <- (front_before (m + 1) (m + 1)) by lia.
  now rewrite skip_before, Z.add_0_r by lia.
Qed.

Lemma det_closed_form m : (2 <= m)%Z ->
  det m (kernel w u) = determinant.closed_form w u m.
Proof.
  intro; rewrite det_mixture by easy.
  unfold mixture; now rewrite !Rmult_1_l.
Qed.

End Theorem1.

(* claim: theorem-1 *)
Theorem theorem_1 θ n m : 0 < θ -> (2 <= m <= n)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  det m (Rmat θ n) = determinant.closed_form w u m.
Proof. intros ? ? w u; in_terms_of w u V; now apply det_closed_form. Qed.

(* The formula never takes the root of a negative number, or divides by zero. *)
(* claim: theorem-1 *)
Theorem well_defined θ n : 0 < θ -> (1 <= n)%Z ->
  let w := θ / IZR n in let u := exp (- w) in
  0 < discriminant w u /\ 0 < leading w u /\ alpha_1 w u < alpha_2 w u < 0.
Proof.
  intros ? ? w u; in_terms_of w u V.
  exact (conj (discriminant_positive V) (conj (leading_positive V) (alpha_order V))).
Qed.

Example theorem_1_applies := theorem_1 1 2 2 Rlt_0_1 ltac:(lia).
Example well_defined_applies := well_defined 1 2 Rlt_0_1 ltac:(lia).
