(* Theorem 10's first display fails as printed. Take d = 3, ν = 1/5, φ = 1.9 and θ = (1, 1, 1), and
   round the truth down to get the point of comparison. At n = m⁵ with m = 10k + 1, that puts φb
   nine tenths of a step below φ. A rival has the neighbour above φ, and θ' = (2, 2, 2). Its better
   φ gains order 1/m², its wrong θ costs order 1/m⁵, and the noise is of order 1/m^7.5. *)
From Coquelicot Require Import Coquelicot.
From Loh Require Import Model Dominant Column Expectation OverAxes Likelihood Observations.
From Loh Require Import Divergence ScaleMoments ExpectedLoss Sieve.
From Coq Require Import ssreflect ssrfun ssrbool FunctionalExtensionality.
From mathcomp Require Import ssrnat fintype bigop zify Rstruct.
Local Open Scope R_scope.

(* Every parameter is known to lie between 1/2 and 3. *)
Definition example_box : box 3 :=
  {| φ_low := 1 / 2; φ_high := 3; θ_low := fun=> 1 / 2; θ_high := fun=> 3 |}.

Lemma example_encloses : encloses example_box (19 / 10) ones.
Proof. by rewrite /encloses /ones /=; repeat split; lra. Qed.

Lemma example_ν : 0 < 1 / 5 < sieve.nu_limit (Z.of_nat 3).
Proof. by rewrite /sieve.nu_limit /=; lra. Qed.

Lemma round_down_is m x i : IZR i <= x * m < IZR i + 1 -> round_down m x = IZR i / m.
Proof.
  move=> ?; rewrite /round_down -(tech_up _ (i + 1)) ?Z.add_simpl_r // plus_IZR; lra.
Qed.

(* The two neighbours are φ (1 - 9v) and φ (1 + v). *)
Lemma nearer_is_better v : 0 < v <= 1 / 19 ->
  f ((/ (1 + v)) ^ 3) + 80 * v ^ 2 <= f ((/ (1 - 9 * v)) ^ 3).
Proof.
  move=> small; have weakly s s' : 1 <= s <= s' \/ 0 < s' <= s /\ s <= 1 -> f s <= f s'.
  { by move=> ?; case: (Req_dec s s') => [->|?]; [right | left; apply: f_monotone; lra]. }
  have above : 1 + 27 * v <= (/ (1 - 9 * v)) ^ 3.
  { have ? := Rinv_r (1 - 9 * v) ltac:(lra).
    by apply: Rle_trans (pow_incr (1 + 9 * v) _ 3 _); nra. }
  have below : 1 - 3 * v <= (/ (1 + v)) ^ 3 <= 1.
  { have ? := Rinv_r (1 + v) ltac:(lra).
    split; first by apply: Rle_trans (pow_incr (1 - v) _ 3 _); nra.
    by apply: Rle_trans (pow_incr _ 1 3 _) _; nra. }
  have far : 100 * v ^ 2 <= f (1 + 27 * v).
  { have := f_grows (1 + 27 * v) ltac:(lra); move: (f _) => y; clear -small => grows.
    have ? : 0 <= y by nra.
    by nra. }
  have near : f (1 - 3 * v) <= 20 * v ^ 2.
  { have := f_small (1 - 3 * v) ltac:(lra); move: (f _) => y; clear -small.
    by case: (Rle_dec y 0); nra. }
  have := weakly (1 + 27 * v) ((/ (1 - 9 * v)) ^ 3) ltac:(lra).
  by have := weakly ((/ (1 + v)) ^ 3) (1 - 3 * v) ltac:(lra); lra.
Qed.

Section Example.
Local Notation φ := (19 / 10).
Variable X : observations φ ones.
Local Notation inside := (@inside 3 (1 / 2) 3).
Let β0_pos : 0 < 1 / 2. Proof. lra. Qed.
Let truth : inside φ ones. Proof. by split=> *; rewrite /ones; lra. Qed.

(* For a fixed θ', only f matters up to O(1/n). *)
Lemma excess_by_f θ' : exists K, forall n φ', 1 <= INR n -> 1 / 2 <= φ' <= 3 ->
  Rabs (excess n φ ones φ' θ' - f ((φ / φ') ^ 3)) <= K * / INR n.
Proof.
  rewrite /excess; move: (∑ t, g _ _) (∑ t, h _ _) => G H.
  exists (Rabs G + 216 * Rabs H) => n φ' /inverse_small ? φ'_in.
  rewrite (_ : _ - f _ = (G + ((φ / φ') ^ 3 - 1) * H) * / INR n); last ring.
  apply: abs_mult_le; last by apply/abs_le; lra.
  apply/(Rle_trans _ _ _ (Rabs_triang _ _))/Rplus_le_compat_l/abs_mult_le/Rle_refl/abs_le.
  by have := ratio_power _ _ β0_pos 3 (proj1 truth) φ'_in; lra.
Qed.

(* If φ' gains δ on φb in f, and δ is more than order 1/n, then the rival usually wins. *)
Lemma rival_wins : exists C K, 1 <= C /\ for_large_n (fun n => forall φb φ' δ,
  1 / 2 <= φb <= 3 -> 1 / 2 <= φ' <= 3 -> 0 < δ -> K * / INR n <= δ ->
  f ((φ / φ') ^ 3) + 3 * δ <= f ((φ / φb) ^ 3) ->
  chance_at_most (law X n)
    (fun ω => likelihood n φ' (fun=> 2) (data X n ω) <= likelihood n φb ones (data X n ω))
    (2 * (C / INR n ^ 3) / δ ^ 2)).
Proof.
  have [C [c [C_large moments]]] := loss_moments X β0_pos truth.
  have [K1 at_ones] := excess_by_f ones; have [K2 at_twos] := excess_by_f (fun=> 2).
  exists C, (K1 + K2 + 2 * C); split=> //; apply: (large_mono (large_and moments (large_above 1))).
  move=> n [{}moments /Rlt_le n_large] φb φ' δ φb_in φ'_in δ_pos δ_large gain.
  have [_ [mb [vb [exact_b [vb_small mb_near]]]]] := moments φb ones (conj φb_in (proj2 truth)).
  have [|_ [m [v [exact [v_small m_near]]]]] := moments φ' (fun=> 2); first by split=> *; lra.
  have apart : m + 0 + 2 * δ <= mb.
  { have : C * (/ INR n * / INR n) <= C * / INR n.
    { by apply: Rmult_le_compat_l; [lra | have := inverse_small n_large; clear; nra]. }
    move: m_near mb_near (at_ones n φb n_large φb_in) (at_twos n φ' n_large φ'_in).
    by move: (excess _ _ _ φ' _) (excess _ _ _ φb _) => e eb; rewrite !abs_le; lra. }
  apply: (chance_mono (chance_of_reversal exact_b exact vb_small v_small δ_pos apart)); last lra.
  move=> ω /(ln_le _ _ (exp_pos _)); rewrite !ln_exp /loss.
  by have := Rinv_0_lt_compat _ (pow_lt (INR n) 3 ltac:(lra)); clear; nra.
Qed.

(* Along infinitely many n, the event of the display has a probability that tends to 0. The rival
   misses θ by 1 and its ratio exceeds 1, so it serves for every ε up to 1. *)
Lemma display_fails ε p N : ε <= 1 -> 0 < p -> exists n, (N <= n)%nat /\
  let m := Rpower (INR n) (1 / 5) in
  chance_at_most (law X n) (fun ω => ~ ratio_exceeds example_box (1 / 5) n ε φ ones
    (round_down m φ) (fun t => round_down m (ones t)) (data X n ω)) p.
Proof.
  move=> ε_small p_pos; have [C [K [C_large [N' wins]]]] := rival_wins.
  have [k0 large] := large_and (large_quotient (400 * K) Rlt_0_1)
    (large_quotient (320000 * C) p_pos).
  pose k := (k0 + N + N')%nat; pose side := (10 * k + 1)%nat; pose m := INR side.
  have [[m_large K_small] [_ C_small]] := large side ltac:(rewrite /side /k; lia).
  rewrite -/m in m_large K_small C_small.
  have m_is : m = 10 * IZR (Z.of_nat k) + 1.
  { by rewrite /m /side plus_INR mult_INR -INR_IZR_INZ /=; lra. }
  have n_large : (N + N' <= expn side 5)%nat.
  { by apply: leq_trans (leq_pexp2l (n1 := 1) _ _); rewrite // ?expn1 /side /k; lia. }
  move: (expn side 5) n_large (INR_expn side 5) => n n_large; rewrite -/m => n_is.
  have root : Rpower (INR n) (1 / 5) = m.
  { by rewrite n_is -Rpower_pow ?Rpower_mult 1?(_ : INR 5 * _ = 1) ?Rpower_1 //=; lra. }
  exists n; split; first lia.
  clearbody m; rewrite /ratio_exceeds /in_sieve /on_sieve root; cbv zeta.
  have inverse := inverse_small m_large; pose v := / m / 19.
  have -> : round_down m φ = φ * (1 - 9 * v).
  { rewrite (round_down_is _ _ (19 * Z.of_nat k + 1)) ?plus_IZR ?mult_IZR; last lra.
    by rewrite /v m_is; field; lra. }
  have -> : (fun t => round_down m (ones t)) = ones.
  { apply: functional_extensionality => t; rewrite /ones (round_down_is _ _ (10 * Z.of_nat k + 1)).
    all: rewrite plus_IZR mult_IZR -m_is; try lra.
    by field; lra. }
  have v_small : 0 < v <= 1 / 19 by rewrite /v; lra.
  have fading j : 0 < (/ m) ^ j <= 1.
  { by split; [apply: pow_lt | rewrite -(pow1 j); apply: pow_incr]; lra. }
  have square := pow_lt _ 2 (proj1 inverse).
  apply: (chance_mono (wins n _ (φ * (1 - 9 * v)) (φ * (1 + v)) ((/ m) ^ 2 / 400) _ _ _ _ _)).
  1: lia.
  1-3: lra.
  - rewrite n_is (_ : K * _ = 400 * K / m * (/ m) ^ 2 * ((/ m) ^ 2 / 400)); last by field; lra.
    have : 400 * K / m * (/ m) ^ 2 <= 1 by move: (fading 2%nat); clear -K_small; nra.
    by clear -square; nra.
  - have cancel y : 0 < y -> φ / (φ * y) = / y by move=> ?; field; lra.
    rewrite !cancel; try lra.
    by have := nearer_is_better v v_small; rewrite {2}/v; lra.
  - move=> ω no_rival; apply: Rnot_lt_le => beats.
    apply: no_rival; exists (φ * (1 + v)), (fun=> 2); split; [split|split].
    + split; first by rewrite /=; lra.
      by exists (19 * Z.of_nat k + 2)%Z; rewrite plus_IZR mult_IZR /v m_is; field; lra.
    + move=> t; split; first by rewrite /=; lra.
      by exists (20 * Z.of_nat k + 2)%Z; rewrite plus_IZR mult_IZR m_is; field; lra.
    + by right; exists ord0; rewrite /sieve.is_far /ones Rabs_pos_eq; lra.
    + have pos := likelihood_pos n (φ * (1 - 9 * v)) ones (data X n ω).
      apply/(Rle_lt_trans _ _ _ ε_small)/(Rlt_div_r _ _ _ pos).
      by move: pos beats; do 2 move: (likelihood _ _ _ _) => ?; lra.
  - rewrite n_is (_ : _ / _ = 320000 * C / m * (/ m) ^ 10); last by field; lra.
    by move: (fading 10%nat); move: (_ ^ 10) => y; clear -C_small p_pos; nra.
Qed.
End Example.
