(* Lemma A.4: the generating functions of ξ in (17) and ξ̃ in (20).
   Up to a factor, ξ_m is the bordered minor of size i + 1 in column m + 1. *)
From Loh Require Import Model Signs Taus RowReduction Modes Crossing LemmaA1.

Section LemmaA4.
Context {w u : R} (V : valid w u).
Local Notation t := (tau w u (-1)).
Local Notation D := (fun k => det k (kernel w u)).

(* Equation (7), for any last column. *)
Lemma front_as_sum i j m r : (i <= j)%Z -> (1 <= m)%Z -> (2 <= r)%Z -> (r < i)%Z ->
  front w u i j r (m + 1)
  = (-1) ** r * t ** (r + 2) * (tau_star w u (m - 1) / t ^ 4
      + total (fun k => (-1) ** (k + 1) * tau w u (m - k) * t ** (- k - 3) * D k)
          2 (r - 1)).
Proof.
  intros ? ?; know_denominators V; revert r; refine (induction_from 2 _ _ _).
  - intro; rewrite (front_2 V), total_empty by lia.
    replace (m + 1 - 2)%Z with (m - 1)%Z by lia; algebra.
  - intros r ? IH ?.
    rewrite (front_step V), Z.add_simpl_r, IH, (total_last _ 2 r) by lia.
    rewrite !(row_before V), skip_before, minor_untouched by lia.
    replace (m + 1 - (r + 1))%Z with (m - r)%Z by lia.
    replace (r - (r + 1))%Z with (-1)%Z by lia.
    expand_powers; both_signs; algebra.
Qed.

(* The first column kept from i on is i + s: s is 1 in (17), and 0 in (20). *)
Lemma xi_front i j s m : (3 <= i <= j)%Z -> (i <= m)%Z -> (0 <= s)%Z ->
  skip j i = (i + s)%Z ->
  inverse_steps._xi_1 w u (tau_tilde w u (s - 2)) i m D (minor (kernel w u) i j)
  = front w u i j (i + 1) (m + 1) / (- t) ** (i + 1).
Proof.
  intros ? ? ? kept; know_denominators V; unfold inverse_steps._xi_1.
  (* Expand along row i + 1, then along row i. *)
  rewrite (front_step V), Z.add_simpl_r, kept, !(row_next V) by lia.
  rewrite (front_step V), skip_before, !(row_i V), front_as_sum by lia.
  rewrite (minor_untouched _ i j (i - 1)), Z.add_simpl_l by lia.
  replace (m + 1 - i - 2)%Z with (m - i - 1)%Z by lia.
  replace (m + 1 - i - 1)%Z with (m - i)%Z by lia.
  replace (i - 1 - i - 1)%Z with (-2)%Z by lia.
  replace (i - 1 - 1)%Z with (i - 2)%Z by lia.
  (* The printed sum is that of (7), times a constant. *)
  set (sum_7 := total _ 2 (i - 2)) at 2.
  rewrite (total_scaled (tau_hat w u (-2) * tau_tilde w u (s - 2)) _
    (fun k => (-1) ** (k + 1) * tau w u (m - k) * t ** (- k - 3) * D k))
    by (intro; ring).
  fold sum_7; expand_powers; both_signs; algebra.
Qed.

(* The paper's coefficients are P_k(i), rescaled. *)
Definition coefficient i (C : R -> R) : R :=
  t * u ^ 4 * P w u i C / ((- t) ** (i + 1) * u ** (i + 1)).

Lemma coefficient_as_printed i (C : R -> R) :
  let term gap weight α :=
    C gap * weight * (leading w u * α / constant w u) ** (i - 3) in
  coefficient i C
  = (term (gap_1 w u) (weight_1 w u) (alpha_1 w u)
     - term (gap_2 w u) (weight_2 w u) (alpha_2 w u))
    / (t ^ 3 * (alpha_1 w u - alpha_2 w u)).
Proof.
  know_denominators V; cbv beta zeta.
  unfold coefficient, P, mixture, weight_1, weight_2, growth_1, growth_2, constant.
  rewrite !power_quotient, !powerRZ_mult; algebra.
Qed.

Lemma xi_series (ξ : Z -> R) i C C' z : (3 <= i)%Z -> Rabs z < 1 ->
  (forall d, (0 <= d)%Z ->
     ξ (i + 1 + d)%Z = @after_crossing w u i C C' d / (- t) ** (i + 1)) ->
  sums_to (fun k => ξ k * z ** k / u ** k) (i + 1)
    (inverse.G_xi (coefficient i C) (coefficient i C' - coefficient i C) i z).
Proof.
  intros ? ? is_ramp; know_denominators V.
  apply generating_function; try (assumption || lia).
  intros d ?; rewrite is_ramp by easy.
  unfold after_crossing, ramp, coefficient; algebra.
Qed.

(* The lemma writes out braces of its own, which are constants of Appendix B. Three
   are the same expression. The fourth has a factor u^2 that cancels. *)
Lemma xi_step_is_c2 gap : gap <> 0 ->
  lemma_braces.xi_step w u gap = appendix_b._c2 w u gap.
Proof.
  intro; know_denominators V.
  unfold lemma_braces.xi_step, appendix_b._c2, appendix_b._bracket_2; algebra.
Qed.

End LemmaA4.

(* claim: lemma-A.4/diagonal *)
Theorem lemma_a4_diagonal θ n i z : 0 < θ -> (3 <= i <= n - 1)%Z -> Rabs z < 1 ->
  let w := θ / IZR n in let u := exp (- w) in
  let ξ k := inverse_steps.eq_17_1 w u i k
    (fun m => det m (Rmat θ n)) (minor (Rmat θ n) i i) in
  sums_to (fun k => ξ k * z ** k / u ** k) (i + 1)
    (inverse.G_xi
      (inverse.xi_coefficients_1 w u i) (inverse.xi_coefficients_2 w u i) i z).
Proof.
  intros ? ? ? w u; in_terms_of w u V; intro ξ.
  know_denominators V; unfold inverse.xi_coefficients_2; rewrite !(xi_step_is_c2 V) by easy.
  pose proof (xi_series V ξ i (appendix_b._c1 w u) (appendix_b._c2 w u) z) as series.
  rewrite !(coefficient_as_printed V) in series; apply series; try easy.
  intros d ?; rewrite <- (front_diagonal V) by easy.
  replace (i + 1 + 1 + d)%Z with (i + 1 + d + 1)%Z by lia.
  apply (xi_front V i i 1); rewrite ?skip_after; lia.
Qed.

(* claim: lemma-A.4/superdiagonal *)
Theorem lemma_a4_superdiagonal θ n i z :
  0 < θ -> (3 <= i <= n - 1)%Z -> Rabs z < 1 ->
  let w := θ / IZR n in let u := exp (- w) in
  let ξ k := inverse_steps.eq_20_1 w u i k
    (fun m => det m (Rmat θ n)) (minor (Rmat θ n) i (i + 1)) in
  sums_to (fun k => ξ k * z ** k / u ** k) (i + 1)
    (inverse.G_xi (inverse.xi_tilde_coefficients_1 w u i)
      (inverse.xi_tilde_coefficients_2 w u i) i z).
Proof.
  intros ? ? ? w u; in_terms_of w u V; intro ξ.
  pose proof (xi_series V ξ i (appendix_b._c4 w u) (appendix_b._c5 w u) z) as series.
  rewrite !(coefficient_as_printed V) in series; apply series; try easy.
  intros d ?; rewrite <- (front_superdiagonal V) by easy.
  replace (i + 1 + 1 + d)%Z with (i + 1 + d + 1)%Z by lia.
  apply (xi_front V i (i + 1) 0); rewrite ?skip_before; lia.
Qed.

Example lemma_a4_diagonal_applies :=
  lemma_a4_diagonal 1 4 3 _ Rlt_0_1 ltac:(lia) half_is_small.
Example lemma_a4_superdiagonal_applies :=
  lemma_a4_superdiagonal 1 4 3 _ Rlt_0_1 ltac:(lia) half_is_small.
