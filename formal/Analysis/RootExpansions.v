(* The expansions in the proof of Theorem 5. Each quantity vanishes at w = 0,
   so we first divide out its power of w, and then expand what is left. *)
From Coq Require Import Reals Lra Psatz.
From Loh.Analysis Require Import Hyperbolic Roots Bounded Taylor.
Local Open Scope R_scope.

Definition sinh_rest w := (sinh w - w) / w ^ 3.
Definition cosh_rest w := (cosh w - 1) / w ^ 2.

(* λ₁ and λ₂ are 2u²w³ (centre ± half_gap), and ã is u²w² scaled_two_sites. *)
Definition centre w :=
  sinh_rest w + cosh_rest w + w ^ 2 * sinh_rest w * cosh_rest w.
Definition half_gap w :=
  (1 + w ^ 2 * sinh_rest w) * sqrt (sinh_rest w * (2 + w ^ 2 * sinh_rest w)).
Definition scaled_two_sites w :=
  (cosh_rest w + w * sinh_rest w)
  * (2 + 2 * w + w ^ 2 * (cosh_rest w + w * sinh_rest w)).

Section Scaling.
Variable w : R.
Hypothesis w_pos : 0 < w.
Local Notation u := (exp (- w)).

Lemma sinh_rest_pos : 0 < sinh_rest w.
Proof.
  apply Rdiv_lt_0_compat; [generalize (sinh_above_w w w_pos); lra | now apply pow_lt].
Qed.

Lemma half_gap_pos : 0 < half_gap w.
Proof.
  generalize sinh_rest_pos. intro.
  assert (0 < w ^ 2 * sinh_rest w) by (apply Rmult_lt_0_compat; nra).
  apply Rmult_lt_0_compat; [lra | apply sqrt_lt_R0; nra].
Qed.

Lemma root_sum_scaled : root_sum w = 4 * u ^ 2 * w ^ 3 * centre w.
Proof. unfold centre, sinh_rest, cosh_rest. hyperbolic w. Qed.

Lemma radicand_scaled : sqrt (radicand w) = 4 * u ^ 2 * w ^ 3 * half_gap w.
Proof.
  apply sqrt_lem_1.
  - left. now apply radicand_pos.
  - left. generalize half_gap_pos (u_square_pos w) (pow_lt w 3 w_pos). intros.
    do 3 (apply Rmult_lt_0_compat; trivial). lra.
  - unfold half_gap. set (inner := sinh_rest w * (2 + _)).
    assert (0 <= inner) by (unfold inner; generalize sinh_rest_pos; nra).
    transitivity ((4 * u ^ 2 * w ^ 3 * (1 + w ^ 2 * sinh_rest w)) ^ 2
                  * (sqrt inner * sqrt inner)); [ring |].
    rewrite sqrt_sqrt by assumption. unfold inner, sinh_rest. hyperbolic w.
Qed.

Lemma lambda_1_scaled : lambda_1 w = 2 * u ^ 2 * w ^ 3 * (centre w + half_gap w).
Proof. unfold lambda_1. rewrite radicand_scaled, root_sum_scaled. field. Qed.

Lemma lambda_2_scaled : lambda_2 w = 2 * u ^ 2 * w ^ 3 * (centre w - half_gap w).
Proof. unfold lambda_2. rewrite radicand_scaled, root_sum_scaled. field. Qed.

Lemma two_sites_scaled : two_sites w = u ^ 2 * w ^ 2 * scaled_two_sites w.
Proof. unfold scaled_two_sites, sinh_rest, cosh_rest. hyperbolic w. Qed.

End Scaling.

(* The two factors of the dominant term, each over its limit. *)
Definition growth_factor w := 3 / (2 + sqrt 3) * (centre w + half_gap w).
Definition amplitude_factor w :=
  exp (- w) ^ 2 * (scaled_two_sites w - 2 * w * (centre w - half_gap w))
  * / sqrt 3 * / half_gap w.

(* Proves an identity between rational functions of √3. *)
Ltac with_sqrt3 := generalize sqrt3_bounds; intro; field [sqrt3_square]; lra.

Section Expansions.
Variable thetas : range.
Local Notation expands := (expands thetas).

Definition exp_rest c w := (exp (c * w) - exp_polynomial (c * w)) / w ^ 6.

Lemma exp_rest_bounded c :
  c = 1 \/ c = -1 -> bounded thetas (fun w _ => exp_rest c w).
Proof.
  intro sign. exists 1. given (eventually_small thetas 1 Rlt_0_1).
  apply always. intros w _. now apply exp_taylor.
Qed.

Let rising := exp_rest_bounded 1 (or_introl eq_refl).
Let falling := exp_rest_bounded (-1) (or_intror eq_refl).

(* Checks a remainder that is written with those of exp w and exp (−w). *)
Ltac by_taylor :=
  split; [bounded_polynomial |];
  given (eventually_positive thetas); apply always; intros w _ w_pos;
  unfold sinh_rest, cosh_rest, sinh, cosh, exp_rest, exp_polynomial;
  rewrite ?Rmult_1_l; replace (-1 * w) with (- w) by ring; field; lra.

Lemma u_expands : expands (fun w => exp (- w)) 1 (-1) (1 / 2).
Proof.
  exists (fun w _ => - 1 / 6 + w / 24 - w ^ 2 / 120 + w ^ 3 * exp_rest (-1) w).
  by_taylor.
Qed.

Lemma sinh_rest_expands : expands sinh_rest (1 / 6) 0 (1 / 120).
Proof. exists (fun w _ => (exp_rest 1 w - exp_rest (-1) w) / 2). by_taylor. Qed.

Lemma cosh_rest_expands : expands cosh_rest (1 / 2) 0 (1 / 24).
Proof. exists (fun w _ => w * (exp_rest 1 w + exp_rest (-1) w) / 2). by_taylor. Qed.

Lemma centre_expands : expands centre (2 / 3) 0 (2 / 15).
Proof.
  pose proof sinh_rest_expands. pose proof cosh_rest_expands.
  unfold centre. expand; field.
Qed.

Lemma scaled_two_sites_expands : expands scaled_two_sites 1 (4 / 3) (2 / 3).
Proof.
  pose proof sinh_rest_expands. pose proof cosh_rest_expands.
  unfold scaled_two_sites. expand; field.
Qed.

Lemma half_gap_expands : expands half_gap (sqrt 3 / 3) 0 (7 * sqrt 3 / 90).
Proof.
  pose proof sinh_rest_expands.
  assert (root : expands (fun w => sqrt (sinh_rest w * (2 + w ^ 2 * sinh_rest w)))
                         (sqrt 3 / 3) 0 (sqrt 3 / 45)).
  { apply expands_sqrt; [generalize sqrt3_bounds; lra |]. expand; with_sqrt3. }
  unfold half_gap. expand; field.
Qed.

Lemma growth_factor_expands :
  expands growth_factor 1 0 ((12 + 7 * sqrt 3) / (60 + 30 * sqrt 3)).
Proof.
  pose proof centre_expands. pose proof half_gap_expands.
  unfold growth_factor. expand; with_sqrt3.
Qed.

(* The coefficient of w is the term that the printed Theorem 5 lacks. *)
Lemma amplitude_factor_expands :
  expands amplitude_factor 1 (- (2 - 2 / sqrt 3)) (73 / 30 - 4 / sqrt 3).
Proof.
  pose proof u_expands. pose proof scaled_two_sites_expands.
  pose proof centre_expands. pose proof half_gap_expands as gap.
  assert (gap_pos : 0 < sqrt 3 / 3) by (generalize sqrt3_bounds; lra).
  pose proof (expands_inv _ _ _ _ _ gap gap_pos).
  unfold amplitude_factor. expand; with_sqrt3.
Qed.

End Expansions.
