(* Theorem 10. Its first display is refuted as printed, and proved for the repaired point of
   comparison. The consistency of the sieve estimator follows, as printed. *)
From Coquelicot Require Import Coquelicot.
From Coq Require Import Epsilon Classical_Prop.
From Loh Require Import Model Expectation OverAxes Likelihood Observations.
From Loh Require Import Limits ExpectedLoss Sieve Rival Counterexample.
From Coq Require Import ssreflect ssrfun ssrbool.
From mathcomp Require Import ssrnat fintype zify.
Local Open Scope R_scope.

Lemma near_tends {ν u x} : 0 < ν ->
  for_large_n (fun n => sieve.is_near (u n) x (Z.of_nat n) ν) -> tends_to u x.
Proof.
  move=> ν_pos near e e_pos; apply: (large_mono (large_and near (small_power ν_pos e_pos))) => n.
  by rewrite is_near_spacing Rabs_minus_sym; lra.
Qed.

(* The sum (28) has O(n^((d+1)ν)) terms of size O(n^(2-d)). This is where ν must be small. *)
Lemma sum_vanishes {d ν} C {p} : ν < sieve.nu_limit (Z.of_nat d) -> 0 < p ->
  for_large_n (fun n => C * (Rpower (INR n) ν ^ d.+1 * (INR n ^ 2 / INR n ^ d)) <= p).
Proof.
  rewrite /sieve.nu_limit minus_IZR plus_IZR -INR_IZR_INZ.
  have above : INR d + 1 > 0 by have := pos_INR d; lra.
  move=> /(Rlt_div_r _ _ _ above) ν_small p_pos.
  pose a := INR d - 2 - ν * (INR d + 1); have a_pos : 0 < a by rewrite /a; lra.
  apply: (large_mono (large_and (large_above 0) (large_power (C / p) a_pos))) => n [n_pos large].
  rewrite (_ : _ * (_ / _) = / Rpower (INR n) a).
  - by apply/Rle_div_l; [apply: exp_pos | move/(Rlt_div_l _ _ _ p_pos): large; lra].
  - rewrite -!Rpower_pow //; last exact: exp_pos.
    rewrite Rpower_mult /Rdiv -!Rpower_Ropp -!Rpower_plus (S_INR d) /a /=.
    by congr Rpower; ring.
Qed.

(* claim: theorem-10/likelihood-ratio *)
Theorem theorem_10_repaired d (B : box d) ν φ θ (X : observations φ θ) ε φb θb :
  (3 <= d)%nat -> 0 < ν < sieve.nu_limit (Z.of_nat d) -> encloses B φ θ -> 0 < ε ->
  for_large_n (fun n => comparison_point B ν n φ θ (φb n) (θb n) /\ minimises_f B ν n φ (φb n)) ->
  chance_vanishes X (fun n => ratio_exceeds B ν n ε φ θ (φb n) (θb n)).
Proof.
  move=> d_large [ν_pos ν_small] truth ε_pos comparison p p_pos.
  have [β0 [β1 [β0_pos [truth_in bounded]]]] := box_interval (ν := ν) truth.
  have φb_tends : tends_to φb φ.
  { by apply: (near_tends ν_pos); apply: (large_mono comparison) => n [[_ []]]. }
  have θb_tends t : tends_to (θb^~ t) (θ t).
  { by apply: (near_tends ν_pos); apply: (large_mono comparison) => n [[_ [_ ?]] _]. }
  have [K [K_pos rival]] := one_rival β0_pos truth_in (ltnW d_large) ε_pos φb_tends θb_tends X.
  have [C [_ finite]] := sieve_listed ν_pos truth.
  apply: (large_mono (large_and (large_and comparison rival)
    (large_and finite (large_and (large_above 0) (sum_vanishes (C * K) ν_small p_pos))))).
  move=> n [[[[/bounded on _] best] /(_ on) {}rival] [[points [few all]] [n_pos small]]].
  apply: (chance_mono (union_bound points (fun point => rival point.1 point.2))).
  - move=> ω [φ' [θ' [on' [away exceeds]]]]; exists (φ', θ'); split; first exact: all.
    split; first by split; [apply: bounded on' | split; last exact: best (proj1 on')].
    move/(ln_increasing _ _ ε_pos): exceeds; rewrite ln_div ?ln_exp /=; try exact: exp_pos.
    by lra.
  - apply: Rle_trans (Rmult_le_compat_r _ _ _ _ few) _; last lra.
    by apply/Rmult_le_pos/Rlt_le/Rdiv_lt_0_compat => //; apply: pow_lt.
Qed.

(* claim: theorem-10/likelihood-ratio *)
Theorem theorem_10_repair_is_possible d (B : box d) ν φ θ :
  (3 <= d)%nat -> 0 < ν -> encloses B φ θ ->
  (exists φb θb, for_large_n (fun n =>
     comparison_point B ν n φ θ (φb n) (θb n) /\ minimises_f B ν n φ (φb n))) /\
  (forall n φb, on_sieve ν n (φ_low B) (φ_high B) φb -> minimises_f B ν n φ φb ->
     sieve.is_near φb φ (Z.of_nat n) ν).
Proof.
  move=> /ltnW/ltnW d_pos ν_pos truth; split; last exact: minimiser_is_near truth d_pos.
  pose good n point := comparison_point B ν n φ θ point.1 point.2 /\ minimises_f B ν n φ point.1.
  pose chosen n := epsilon (inhabits (φ, θ)) (good n).
  exists (fun n => (chosen n).1), (fun n => (chosen n).2).
  apply: (large_mono (repaired_point_exists ν_pos truth d_pos)) => n [φb [θb ?]].
  by apply: (epsilon_spec _ (good n)); exists (φb, θb).
Qed.

(* claim: theorem-10/likelihood-ratio *)
Theorem theorem_10_fails_as_printed (X : observations (19 / 10) ones) :
  let B := example_box in let ν := 1 / 5 in let φ := 19 / 10 in
  0 < ν < sieve.nu_limit 3 /\ encloses B φ ones /\
  exists φb θb, for_large_n (fun n => comparison_point B ν n φ ones (φb n) (θb n)) /\
  forall ε, 0 < ε <= 1 -> let exceeds n := ratio_exceeds B ν n ε φ ones (φb n) (θb n) in
  ~ chance_vanishes X exceeds /\
  forall p N, 0 < p -> exists n, (N <= n)%nat /\
    chance_at_most (law X n) (fun ω => ~ exceeds n (data X n ω)) p.
Proof.
  split; first exact: example_ν.
  split; first exact: example_encloses.
  do 2 eexists; split; first exact: rounded_truth_compares (proj1 example_ν) example_encloses.
  move=> ε [_ ε_small]; split; last by move=> p N; apply: display_fails.
  (* An event and its opposite cannot both be unlikely. *)
  move/(_ (1 / 3) ltac:(lra)) => [N seldom].
  have [n [/seldom yes no]] := display_fails X ε (1 / 3) N ε_small ltac:(lra).
  by have := chance_sure (chance_or yes no) (fun ω => classic _); lra.
Qed.

(* claim: theorem-10/consistency *)
Theorem theorem_10_consistency d (B : box d) ν φ θ (X : observations φ θ) ε :
  (3 <= d)%nat -> 0 < ν < sieve.nu_limit (Z.of_nat d) -> encloses B φ θ -> 0 < ε ->
  for_large_n (fun n => forall x, exists φ' θ', is_sieve_estimate B ν n x φ' θ') /\
  chance_vanishes X (fun n x =>
    exists φ' θ', is_sieve_estimate B ν n x φ' θ' /\ misses ε φ θ φ' θ').
Proof.
  move=> d_large ν_range truth ε_pos; split; first exact: estimate_exists (proj1 ν_range) truth.
  have [[φb [θb comparison]] _] :=
    theorem_10_repair_is_possible d B ν φ θ d_large (proj1 ν_range) truth.
  have [e [e_pos [? ?]]] : exists e, 0 < e /\ e <= ε /\ e < 1.
  { by exists (Rmin ε (1 / 2)); rewrite /Rmin; case: Rle_dec; lra. }
  have display := theorem_10_repaired d B ν φ θ X e φb θb d_large ν_range truth e_pos comparison.
  move=> p /display {}display.
  apply: (large_mono (large_and display comparison)) => n [{}display [[on _] _]].
  (* An estimate is at least as likely as the point of comparison, so its ratio exceeds e. *)
  apply: (chance_mono display _ (Rle_refl _)) => ω [φ' [θ' [[on' /(_ _ _ on) best] away]]].
  exists φ', θ'; split=> //; split.
  - by case: away => [|[t]]; rewrite /misses /sieve.is_far; [left | right; exists t]; lra.
  - by apply/Rlt_div_r; have := likelihood_pos n (φb n) (θb n) (data X n ω); nra.
Qed.

(* Each example has Gaussian data, in the setting of the counterexample. *)
Lemma example_φ : 0 < 19 / 10.
Proof. lra. Qed.
Definition example_data := gaussian example_φ ones_positive.

Example theorem_10_repair_is_possible_applies := theorem_10_repair_is_possible
  3 example_box (1 / 5) (19 / 10) ones isT (proj1 example_ν) example_encloses.
Definition example_φb :=
  constructive_indefinite_description _ (proj1 theorem_10_repair_is_possible_applies).
Definition example_θb := constructive_indefinite_description _ (proj2_sig example_φb).
Example theorem_10_repaired_applies := theorem_10_repaired
  3 example_box (1 / 5) (19 / 10) ones example_data 1 (sval example_φb) (sval example_θb)
  isT example_ν example_encloses Rlt_0_1 (proj2_sig example_θb).
Example theorem_10_fails_as_printed_applies := theorem_10_fails_as_printed example_data.
Example theorem_10_consistency_applies := theorem_10_consistency
  3 example_box (1 / 5) (19 / 10) ones example_data 1 isT example_ν example_encloses Rlt_0_1.
