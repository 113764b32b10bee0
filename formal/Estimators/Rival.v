(* One rival that misses the truth by ε seldom comes near the likelihood at the point of comparison
   (φb, θb). Its mean loss is larger by order 1/n, while the variances are O(1/n^d). *)
From Coquelicot Require Import Coquelicot.
From Loh Require Import Model Dominant Column Expectation OverAxes Likelihood Observations.
From Loh Require Import Divergence Limits ScaleMoments ExpectedLoss Sieve.
From Coq Require Import ssreflect ssrfun ssrbool Classical_Prop.
From mathcomp Require Import eqtype ssrnat fintype bigop zify Rstruct.
Local Open Scope R_scope.

Lemma power_farther r k : 0 < r -> (1 <= k)%nat -> Rabs (r - 1) <= Rabs (r ^ k - 1).
Proof.
  case: k => // k ? _ /=; have := pow_R1_Rle r k; have := pow_incr r 1 k; rewrite pow1.
  by move: (r ^ k) => p; rewrite /Rabs; repeat destruct Rcase_abs; nra.
Qed.

Section Interval.
Context {d : nat} {β0 β1 φ ε : R} {θ : 'I_d -> R}.
Hypotheses (β0_pos : 0 < β0) (truth : inside β0 β1 φ θ) (d_large : (2 <= d)%nat) (ε_pos : 0 < ε).
Local Notation s φ' := ((φ / φ') ^ d).
Local Notation G θ' := (∑ t, g (θ t) (θ' t)).
Local Notation H θ' := (∑ t, h (θ t) (θ' t)).

Let φ_in := proj1 truth.
Let θ_in := proj2 truth.
(* A lower bound for g on an axis where θ' misses. *)
Let γ := 2 * (ε / β1) ^ 2.

Let relative_pos : 0 < ε / β1.
Proof. by apply: Rdiv_lt_0_compat; lra. Qed.

Let γ_pos : 0 < γ.
Proof. by rewrite /γ; have := pow_lt _ 2 relative_pos; lra. Qed.

Lemma relative_miss x y : β0 <= y <= β1 -> Rabs (x - y) >= ε -> ε / β1 <= Rabs (x / y - 1).
Proof.
  move=> y_in; have : x / y * y = x /\ ε / β1 * β1 = ε by split; field; lra.
  move: (x / y) (ε / β1) relative_pos => r e e_pos [<- <-]; clear -y_in β0_pos e_pos.
  by rewrite /Rabs; repeat destruct Rcase_abs; nra.
Qed.

Lemma G_large θ' : (forall t, β0 <= θ' t <= β1) ->
  0 <= G θ' /\ forall t, Rabs (θ' t - θ t) >= ε -> γ <= G θ'.
Proof.
  move=> θ'_in.
  have grows t := g_grows (θ t) (θ' t) ltac:(have := θ_in t; lra) ltac:(have := θ'_in t; lra).
  have part P : 0 <= \big[Rplus/0]_(t | P t) g (θ t) (θ' t).
  { by apply: big_ind => [|x y|t _]; try lra; move: (grows t) (pow2_ge_0 (θ' t / θ t - 1)); lra. }
  split=> [|t /(relative_miss _ _ (θ_in t))]; first exact: part.
  rewrite (bigD1 t) //= /γ; move: (part (fun k => k != t)) (grows t); rewrite -pow2_abs.
  by set rest := \big[_/_]_(k | _) _; move: (Rabs _) => x; clear -relative_pos; nra.
Qed.

(* The repaired (29). Here f0 stands for f at the point of comparison: it is small, and no larger
   than f at the rival. That last fact is what the printed theorem lacks. *)
Lemma rivals_lose {C} : 1 <= C -> exists κ, 0 < κ /\ for_large_n (fun n =>
  forall φ' θ' f0, inside β0 β1 φ' θ' -> misses ε φ θ φ' θ' -> Rabs (H θ') <= C ->
  f0 <= κ -> f0 <= f (s φ') -> f0 + γ / 2 * / INR n <= excess n φ θ φ' θ').
Proof.
  move=> C_large; pose δ := Rmin (ε / β1) (γ / 2 / C); pose S := (β1 / β0) ^ d.
  have S_pos : 0 < S by have := ratio_power β0 β1 β0_pos d φ_in φ_in; rewrite /S; lra.
  have δ_pos : 0 < δ by apply: Rmin_glb_lt => //; apply: Rdiv_lt_0_compat; lra.
  have δ_small : δ * C <= γ / 2 by apply/Rle_div_r; [lra | apply: Rmin_r].
  pose κ := δ ^ 2 / (2 * (1 + S)).
  have κ_pos : 0 < κ / 2.
  { by have := Rdiv_lt_0_compat _ (2 * (1 + S)) (pow_lt _ 2 δ_pos); rewrite -/κ; lra. }
  exists (κ / 2); split=> //; apply: (large_mono (large_quotient (γ + (1 + S) * C) κ_pos)).
  move=> n [/inverse_small [inverse _] n_large] φ' θ' f0 [φ'_in θ'_in] away H_size f0_small best.
  have [G_pos G_big] := G_large θ' θ'_in; rewrite /excess.
  have s_range : 0 < s φ' <= S := ratio_power β0 β1 β0_pos d φ_in φ'_in.
  case: (Rle_lt_dec δ (Rabs (s φ' - 1))) => [wide|narrow].
  - (* φ' is far from φ, so f alone is large. *)
    have f_big : κ <= f (s φ').
    { apply/Rle_div_l; first lra.
      have := f_grows _ (proj1 s_range); rewrite -pow2_abs => grows.
      clear -grows wide δ_pos s_range.
      have ? : δ ^ 2 <= Rabs (s φ' - 1) ^ 2 by nra.
      have ? : 0 <= f (s φ') by nra.
      by nra. }
    have low : - ((1 + S) * C) <= G θ' + (s φ' - 1) * H θ'.
    { by move/abs_le: H_size; clear -G_pos s_range; nra. }
    move: (Rmult_le_compat_r _ _ _ (Rlt_le _ _ inverse) low) (Rmult_lt_0_compat _ _ γ_pos inverse).
    by lra.
  - (* φ' is near φ, so some θ' t misses and its g is large. *)
    have [t /G_big ?] : exists t, Rabs (θ' t - θ t) >= ε.
    { case: away => //; rewrite /sieve.is_far Rabs_minus_sym => /(relative_miss _ _ φ'_in) miss.
      have := power_farther (φ / φ') d ltac:(apply: Rdiv_lt_0_compat; lra) (ltnW d_large).
      by have := Rmin_l (ε / β1) (γ / 2 / C); rewrite -/δ; lra. }
    have /abs_le ? := abs_mult_le _ _ _ _ (Rlt_le _ _ narrow) H_size.
    by apply: Rplus_le_compat => //; apply: Rmult_le_compat_r; lra.
Qed.

Context {φb : nat -> R} {θb : nat -> 'I_d -> R}.
Hypotheses (φb_tends : tends_to φb φ) (θb_tends : forall t, tends_to (θb^~ t) (θ t)).

(* At the point of comparison f is small, and the rest of the excess is o(1/n). *)
Lemma comparison_close {C κ} : 1 <= C -> 0 < κ -> for_large_n (fun n =>
  Rabs (H (θb n)) <= C ->
  f (s (φb n)) <= κ /\ excess n φ θ (φb n) (θb n) <= f (s (φb n)) + γ / 8 * / INR n).
Proof.
  move=> C_large κ_pos; have d_pos : 0 < INR d by apply: lt_0_INR; lia.
  have s_1 : s φ = 1 by rewrite /Rdiv Rinv_r ?pow1; lra.
  have of_s : for_large_n (fun n => Rabs (s (φb n) - 1) <= γ / 16 / C).
  { apply: (tends_to_zero_of (fun x => s x - 1) _ φb_tends); first auto_derive; try lra.
    by apply: Rdiv_lt_0_compat; lra. }
  have of_f : for_large_n (fun n => Rabs (f (s (φb n))) <= κ).
  { apply: (tends_to_zero_of (fun x => f (s x)) _ φb_tends) => //; last by rewrite s_1 f_at_1.
    by rewrite /f; auto_derive; move: s_1; rewrite /Rdiv; repeat split; lra. }
  have /large_all of_g t : for_large_n (fun n => Rabs (g (θ t) (θb n t)) <= γ / 16 / INR d).
  { have ? := θ_in t; have one : θ t * / θ t = 1 by field; lra.
    apply: (tends_to_zero_of (g (θ t)) _ (θb_tends t)); last by apply: Rdiv_lt_0_compat; lra.
    - by rewrite /g; auto_derive; lra.
    - by rewrite /g /Rdiv one ln_1; lra. }
  apply: (large_mono (large_and (large_above 0) (large_and of_s (large_and of_f of_g)))).
  move=> n [/Rinv_0_lt_compat ? [s_close [/abs_le ? g_small]]] H_size; split; first lra.
  apply/Rplus_le_compat_l/Rmult_le_compat_r; first lra.
  have := abs_mult_le _ _ _ _ s_close H_size.
  have := sum_close d (fun t => g (θ t) (θb n t)) (fun=> 0) (γ / 16 / INR d).
  move/(_ ltac:(by move=> t; rewrite Rminus_0_r)); rewrite (sum_const d) !abs_le.
  have [-> ->] : INR d * (γ / 16 / INR d) = γ / 16 /\ γ / 16 / C * C = γ / 16 by split; field; lra.
  by lra.
Qed.

(* One term of the sum (28). *)
Lemma one_rival (X : observations φ θ) : exists K, 0 <= K /\ for_large_n (fun n =>
  inside β0 β1 (φb n) (θb n) -> forall φ' θ',
  chance_at_most (law X n) (fun ω =>
    (inside β0 β1 φ' θ' /\ misses ε φ θ φ' θ' /\ f (s (φb n)) <= f (s φ')) /\
    ln ε <= log_likelihood n φ' θ' (data X n ω) - log_likelihood n (φb n) (θb n) (data X n ω))
  (K * (INR n ^ 2 / INR n ^ d))).
Proof.
  have [C [c [C_large moments]]] := loss_moments X β0_pos truth.
  have [κ [κ_pos lose]] := rivals_lose C_large; have close := comparison_close C_large κ_pos.
  have K_pos : 0 <= 2 * C / (γ / 16) ^ 2 by left; apply/Rdiv_lt_0_compat/pow_lt; lra.
  have eighth : 0 < γ / 8 by lra.
  exists (2 * C / (γ / 16) ^ 2); split=> //.
  apply: (large_mono (large_and (large_and moments (large_and lose close))
    (large_quotient (2 * C + 2 * Rabs (ln ε)) eighth))).
  move=> n [[{}moments [{}lose {}close]] [n_large rest]] comparison φ' θ'.
  have [inverse _] := inverse_small n_large; have n_pos : 0 < INR n by lra.
  have sites := Rinv_0_lt_compat _ (pow_lt _ d n_pos).
  case: (classic (inside β0 β1 φ' θ' /\ misses ε φ θ φ' θ' /\ f (s (φb n)) <= f (s φ'))).
  2: { move=> no_rival; apply: chance_never => [ω [] //|].
       by apply/Rmult_le_pos/Rmult_le_pos/Rlt_le => //; apply: pow2_ge_0. }
  move=> [rival [away best]].
  have [H_size [m [v [exact [v_small /abs_le m_near]]]]] := moments _ _ rival.
  have [/close [f_small ?] [mb [vb [exact_b [vb_small /abs_le mb_near]]]]] :=
    moments _ _ comparison.
  have gap := lose _ _ _ rival away H_size f_small best.
  have level : - ln ε * / INR n ^ d <= Rabs (ln ε) * (/ INR n * / INR n).
  { apply: (Rle_trans _ (Rabs (ln ε) * / INR n ^ d)).
    - by apply: Rmult_le_compat_r; have := between_abs (ln ε); lra.
    - apply: Rmult_le_compat_l (Rabs_pos _) _; rewrite -Rinv_mult.
      apply: Rinv_le_contravar; first exact: Rmult_lt_0_compat.
      by have := Rle_pow _ 2 d n_large ltac:(lia); lra. }
  have step : 0 < γ / 16 * / INR n by apply: Rmult_lt_0_compat; lra.
  have apart : mb + -2 * ln ε * / INR n ^ d + 2 * (γ / 16 * / INR n) <= m.
  { by have := Rmult_le_compat_r _ _ _ (Rlt_le _ _ inverse) rest; lra. }
  apply: (chance_mono (chance_of_reversal exact exact_b v_small vb_small step apart)).
  - by move=> ω [_ /(Rmult_le_compat_r _ _ _ (Rlt_le _ _ sites))]; rewrite /loss; lra.
  - by right; have := pow_lt _ d n_pos => ?; field; lra.
Qed.
End Interval.
