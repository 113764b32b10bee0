(* Lemma A.1: the generating functions of τ and τ*. *)
From Loh Require Import Model Signs Taus.
From Coquelicot Require Import Coquelicot.

(* Σ_{k >= first} term k converges, and its sum is s. *)
Definition sums_to (term : Z -> R) (first : Z) (s : R) : Prop :=
  is_series (fun k => term (first + Z.of_nat k)%Z) s.

(* The square of the geometric series is Σ (k + 1) z^k. *)
Lemma linear_series A B z : Rabs z < 1 ->
  is_series (fun k => (A + (A + B) * INR k) * z ^ k) ((A + B * z) / (1 - z) ^ 2).
Proof.
  intro small; pose proof (is_series_geom z small) as geometric.
  assert (absolute : ex_series (fun k => Rabs (z ^ k))).
  { apply (ex_series_ext (fun k => Rabs z ^ k)); [apply RPow_abs|].
    apply ex_series_geom; now rewrite Rabs_Rabsolu. }
  pose proof (is_series_mult _ _ _ _ geometric geometric absolute absolute)
    as square.
  replace (_ / _) with ((A + B) * (/ (1 - z) * / (1 - z)) + - B * / (1 - z))
    by (apply Rabs_def2 in small; field; lra).
  refine (is_series_ext _ _ _ _ (is_series_plus _ _ _ _
    (is_series_scal_l (A + B) _ _ square) (is_series_scal_l (- B) _ _ geometric))).
  intro k; cbv beta; rewrite (sum_eq _ (fun _ => z ^ k)).
  - rewrite sum_cte, S_INR; cbn; ring.
  - intros l ?; rewrite <- pow_add; f_equal; lia.
Qed.

(* The generating function of a sequence f with f_k / u^k linear in k. *)
Lemma generating_function (f : Z -> R) u first A B z : u <> 0 ->
  (0 <= first)%Z -> Rabs z < 1 ->
  (forall d, (0 <= d)%Z ->
     f (first + d)%Z / u ** (first + d) = A + (A + B) * IZR d) ->
  sums_to (fun k => f k * z ** k / u ** k) first
    (z ** first * (A + B * z) / (1 - z) ^ 2).
Proof.
  intros ? ? small linear; unfold Rdiv at 2; rewrite Rmult_assoc.
  refine (is_series_ext _ _ _ _
    (is_series_scal_l (z ** first) _ _ (linear_series A B z small))).
  intro k; cbv beta; rewrite INR_IZR_INZ, <- linear by lia.
  replace (z ** (first + Z.of_nat k)) with (z ** first * z ^ k).
  - cbn -[powerRZ]; unfold Rdiv; ring.
  - rewrite <- (Z2Nat.id first), <- Nat2Z.inj_add, <- !pow_powerRZ by easy.
    now rewrite pow_add.
Qed.

Lemma ramp_series {w u} (V : valid w u) f A B z : Rabs z < 1 ->
  (forall k, (0 <= k)%Z -> f k = ramp u A B k) ->
  sums_to (fun k => f k * z ** k / u ** k) 0 ((A + B * z) / (1 - z) ^ 2).
Proof.
  intros small is_ramp; know_denominators V; rewrite <- (Rmult_1_l (A + B * z)).
  apply (generating_function f u 0); try easy.
  intros d ?; rewrite Z.add_0_l, is_ramp by easy; unfold ramp; algebra.
Qed.

(* claim: lemma-A.1 *)
Theorem lemma_a1 θ n z : 0 < θ -> (1 <= n)%Z -> Rabs z < 1 ->
  let w := θ / IZR n in let u := exp (- w) in
  sums_to (fun k => tau w u k * z ** k / u ** k) 0 (determinant.G_tau w u z) /\
  sums_to (fun k => tau_star w u k * z ** k / u ** k) 0
    (determinant.G_tau_star w u z).
Proof.
  intros ? ? small w u; in_terms_of w u V.
  split; apply (ramp_series V _ _ _ _ small).
  - apply (tau_ramp V).
  - apply (tau_star_ramp V).
Qed.

Lemma half_is_small : Rabs (1 / 2) < 1.
Proof. apply Rabs_def1; lra. Qed.

Example lemma_a1_applies := lemma_a1 1 1 _ Rlt_0_1 ltac:(lia) half_is_small.
