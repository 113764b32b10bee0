(* Appendix B: its constants are what rows i and i + 1 make of one mode. *)
From Loh Require Import Model Signs Modes.

(* A mode after row i, in column i + d. *)
Definition crossed (w u gap : R) (d : Z) : R :=
  tau_hat w u (d - 1) - tau_hat w u (-2) * mode w u gap (d + 1).

Section AppendixB.
Context {w u : R} (V : valid w u) (gap : R) (gap_nonzero : gap <> 0).
Local Notation t := (tau w u (-1)).
Local Notation tilde := (tau_tilde w u).
Local Notation X := (crossed w u gap).

(* Each is an identity of rational functions of w, u and gap. *)
Local Ltac by_definition :=
  know_denominators V;
  unfold crossed, mode, appendix_b._bracket_1, appendix_b._bracket_2,
    appendix_b._bracket_3, constant, a, b, tau_hat, tau_tilde;
  index_cases; rewrite tau_minus_1 in *; algebra.

Lemma C_3 : appendix_b._c3 w u gap = X 0.
Proof. unfold appendix_b._c3; by_definition. Qed.

Lemma C_7 : appendix_b._c7 w u gap = X 1.
Proof. unfold appendix_b._c7; by_definition. Qed.

Lemma C_6 : appendix_b._c6 w u gap = tilde (-1) * X 0 - tilde (-2) * X 1.
Proof. unfold appendix_b._c6; by_definition. Qed.

Lemma C_1_and_2 d : (0 <= d)%Z ->
  t * u ^ 4 * (appendix_b._c1 w u gap + appendix_b._c2 w u gap * IZR d) * u ** d
  = tilde d * X 1 - tilde (-1) * X (d + 2).
Proof. intro; unfold appendix_b._c1, appendix_b._c2; by_definition. Qed.

Lemma C_4_and_5 d : (0 <= d)%Z ->
  t * u ^ 4 * (appendix_b._c4 w u gap + appendix_b._c5 w u gap * IZR d) * u ** d
  = tilde d * X 0 - tilde (-2) * X (d + 2).
Proof. intro; unfold appendix_b._c4, appendix_b._c5; by_definition. Qed.

End AppendixB.
