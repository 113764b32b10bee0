(* Taylor expansions a + b w + c w² + O(w³), and the rules for combining them. *)
From Coq Require Import Reals Lra Psatz.
From Loh Require Import Analysis.Bounded.
Local Open Scope R_scope.

Section Taylor.
Variable thetas : range.
Local Notation eventually := (eventually thetas).
Local Notation bounded := (bounded thetas).

Definition expands (f : R -> R) (a b c : R) := exists r, bounded r /\
  eventually (fun w n => f w = a + b * w + c * w ^ 2 + w ^ 3 * r w n).

Lemma expands_as f a b c a' b' c' :
  expands f a' b' c' -> a' = a -> b' = b -> c' = c -> expands f a b c.
Proof. now intros ? <- <- <-. Qed.

Lemma expands_quadratic a b c : expands (fun w => a + b * w + c * w ^ 2) a b c.
Proof.
  exists (fun _ _ => 0). split; [apply bounded_const |]. apply always. intros. ring.
Qed.

Lemma expands_const a : expands (fun _ => a) a 0 0.
Proof.
  exists (fun _ _ => 0). split; [apply bounded_const |]. apply always. intros. ring.
Qed.

Lemma expands_w : expands (fun w => w) 0 1 0.
Proof.
  exists (fun _ _ => 0). split; [apply bounded_const |]. apply always. intros. ring.
Qed.

Lemma expands_opp f a b c :
  expands f a b c -> expands (fun w => - f w) (- a) (- b) (- c).
Proof.
  intros (r & r_bounded & f_is). exists (fun w n => - r w n).
  split; [bounded_polynomial |]. given f_is. apply always. intros w n ->. ring.
Qed.

Lemma expands_plus f g a b c a' b' c' :
  expands f a b c -> expands g a' b' c' ->
  expands (fun w => f w + g w) (a + a') (b + b') (c + c').
Proof.
  intros (r & r_bounded & f_is) (s & s_bounded & g_is).
  exists (fun w n => r w n + s w n). split; [bounded_polynomial |].
  given f_is. given g_is. apply always. intros w n -> ->. ring.
Qed.

Lemma expands_mult f g a b c a' b' c' :
  expands f a b c -> expands g a' b' c' ->
  expands (fun w => f w * g w)
    (a * a') (a * b' + b * a') (a * c' + b * b' + c * a').
Proof.
  intros (r & r_bounded & f_is) (s & s_bounded & g_is).
  exists (fun w n => b * c' + c * b' + c * c' * w
    + r w n * (a' + b' * w + c' * w ^ 2)
    + s w n * (a + b * w + c * w ^ 2 + w ^ 3 * r w n)).
  split; [bounded_polynomial |].
  given f_is. given g_is. apply always. intros w n -> ->. ring.
Qed.

Lemma stays_positive {f a b c} :
  expands f a b c -> 0 < a -> eventually (fun w _ => a / 2 <= f w).
Proof.
  intros (r & r_bounded & f_is) a_pos.
  assert (rest : eventually (fun w n =>
    Rabs (w * (b + c * w + w ^ 2 * r w n)) <= a / 2)).
  { apply eventually_negligible; [bounded_polynomial | lra]. }
  given f_is. given rest. apply always. intros w n small ->.
  revert small. unfold Rabs. destruct Rcase_abs; lra.
Qed.

(* With p the proposed polynomial, 1/f − p = (1 − f p)/f. *)
Lemma expands_inv f a b c : expands f a b c -> 0 < a ->
  expands (fun w => / f w) (/ a) (- b / a ^ 2) ((b ^ 2 - a * c) / a ^ 3).
Proof.
  intros f_expands a_pos. pose proof (stays_positive f_expands a_pos) as above.
  set (b' := - b / a ^ 2). set (c' := (b ^ 2 - a * c) / a ^ 3).
  assert (expands (fun w => f w * (/ a + b' * w + c' * w ^ 2)) 1 0 0)
    as (r & r_bounded & product).
  { eapply expands_as.
    { apply expands_mult; [exact f_expands | apply expands_quadratic]. }
    all: unfold b', c'; field; lra. }
  assert (bounded (fun w _ => / f w)) by (apply (bounded_inv _ _ (a / 2)); [lra | easy]).
  exists (fun w n => - r w n * / f w). split; [bounded_polynomial |].
  given product. given above. apply always. intros w n f_pos equation.
  apply Rmult_eq_reg_l with (f w); [| lra].
  rewrite Rmult_plus_distr_l, equation. field. lra.
Qed.

(* With p the proposed polynomial, √f − p = (f − p²)/(√f + p). *)
Lemma expands_sqrt f a b c : 0 < a ->
  expands f (a * a) (2 * a * b) (2 * a * c + b * b) ->
  expands (fun w => sqrt (f w)) a b c.
Proof.
  intros a_pos f_expands. set (p := fun w => a + b * w + c * w ^ 2).
  assert (p_expands : expands p a b c) by apply expands_quadratic.
  assert (expands (fun w => f w + - (p w * p w)) 0 0 0)
    as (r & r_bounded & difference).
  { eapply expands_as.
    { apply expands_plus; [exact f_expands |].
      apply expands_opp, expands_mult; exact p_expands. }
    all: ring. }
  assert (above : eventually (fun w _ => a / 2 <= sqrt (f w) + p w)).
  { given (stays_positive p_expands a_pos). apply always.
    intros w _. generalize (sqrt_pos (f w)). lra. }
  assert (bounded (fun w _ => / (sqrt (f w) + p w)))
    by (apply (bounded_inv _ _ (a / 2)); [lra | easy]).
  exists (fun w n => r w n * / (sqrt (f w) + p w)). split; [bounded_polynomial |].
  given difference. given above.
  given (stays_positive f_expands (Rmult_lt_0_compat _ _ a_pos a_pos)).
  apply always. intros w n f_pos sum_pos equation. fold (p w).
  rewrite <- (sqrt_sqrt (f w)) in equation by nra.
  rewrite <- Rmult_assoc.
  replace (w ^ 3 * r w n) with (sqrt (f w) ^ 2 - p w ^ 2) by lra. field. lra.
Qed.

End Taylor.

(* Expands a polynomial in w and in functions whose expansions are hypotheses.
   What remains is to compare the three coefficients. *)
Ltac expand :=
  eapply expands_as;
  [ unfold Rminus, Rdiv; simpl pow;
    repeat first
      [ eassumption | apply expands_const | apply expands_w
      | apply expands_plus | apply expands_opp | apply expands_mult ]
  | .. ].
