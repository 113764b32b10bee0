(* The facts of calculus that the other files need: three inequalities between
   sinh and cosh, and Taylor's formula for exp. *)
From Coq Require Import Reals Lra Psatz.
From Coquelicot Require Import Coquelicot.
Local Open Scope R_scope.

Lemma positive_by_derivative (f f' : R -> R) w :
  f 0 = 0 -> (forall x, is_derive f x (f' x)) ->
  (forall x, 0 < x -> 0 < f' x) -> 0 < w -> 0 < f w.
Proof.
  intros start derivative rising w_pos.
  destruct (MVT_cor2 f f' 0 w w_pos) as (x & mean_value & between).
  - intros; apply is_derive_Reals, derivative.
  - specialize (rising x (proj1 between)). nra.
Qed.

Lemma cosh_above_1 w : 0 < w -> 1 < cosh w.
Proof.
  intro w_pos. unfold cosh.
  generalize (exp_ineq1 w) (exp_ineq1_le (- w)). lra.
Qed.

Lemma sinh_above_w w : 0 < w -> w < sinh w.
Proof.
  intro w_pos. apply Rminus_lt_0.
  apply (positive_by_derivative (fun x => sinh x - x) (fun x => cosh x - 1)).
  - rewrite sinh_0. ring.
  - intro x. unfold sinh, cosh. auto_derive; [easy | field].
  - intros x x_pos. generalize (cosh_above_1 x x_pos). lra.
  - exact w_pos.
Qed.

(* That is, tanh w < w. *)
Lemma sinh_below_w_cosh w : 0 < w -> 0 < w * cosh w - sinh w.
Proof.
  apply (positive_by_derivative
    (fun x => x * cosh x - sinh x) (fun x => x * sinh x)).
  - rewrite sinh_0. ring.
  - intro x. unfold sinh, cosh. auto_derive; [easy | field].
  - intros x x_pos. generalize (sinh_above_w x x_pos). nra.
Qed.

(* This one keeps α₂/α₁ below its limit (21), for every w. *)
Lemma sinh_cosh_bound w :
  0 < w -> 2 * (w * cosh w - sinh w) < sinh w * cosh w - w.
Proof.
  intro w_pos. apply Rminus_lt_0.
  apply (positive_by_derivative
    (fun x => sinh x * cosh x - x - 2 * (x * cosh x - sinh x))
    (fun x => 2 * sinh x * (sinh x - x))).
  - rewrite sinh_0. ring.
  - intro x. unfold sinh, cosh. auto_derive; [easy |].
    rewrite exp_Ropp. field. apply Rgt_not_eq, exp_pos.
  - intros x x_pos. generalize (sinh_above_w x x_pos). nra.
  - exact w_pos.
Qed.

Lemma exp_monotone x y : x <= y -> exp x <= exp y.
Proof. intros [less | ->]; [left; apply exp_increasing, less | lra]. Qed.

Lemma derivatives_of_exp c k x :
  Derive_n (fun x => exp (c * x)) k x = c ^ k * exp (c * x).
Proof.
  revert x. induction k as [| k previous]; intro x; simpl; [ring |].
  rewrite (Derive_ext _ _ _ previous).
  apply is_derive_unique. auto_derive; [easy | ring].
Qed.

(* Of exp x, up to the fifth power. *)
Definition exp_polynomial x :=
  1 + x + x ^ 2 / 2 + x ^ 3 / 6 + x ^ 4 / 24 + x ^ 5 / 120.

Lemma exp_taylor c w : c = 1 \/ c = -1 -> 0 < w < 1 ->
  Rabs ((exp (c * w) - exp_polynomial (c * w)) / w ^ 6) <= 1.
Proof.
  intros sign small.
  destruct (Taylor_Lagrange (fun x => exp (c * x)) 5 0 w) as (x & between & ->).
  - lra.
  - intros x _ [| k] _; [easy |]. simpl.
    apply (ex_derive_ext (fun x => c ^ k * exp (c * x))).
    + intro. now rewrite derivatives_of_exp.
    + now auto_derive.
  - (* Lagrange's remainder is exp (c x) / 6!, and exp (c x) ≤ e ≤ 3. *)
    replace (_ / w ^ 6) with (exp (c * x) / 720).
    + assert (exp (c * x) <= exp 1) by (apply exp_monotone; nra).
      generalize exp_le_3 (exp_pos (c * x)). intros. apply Rabs_le. lra.
    + unfold sum_f_R0, exp_polynomial.
      rewrite !derivatives_of_exp, Rmult_0_r, exp_0, !INR_IZR_INZ.
      repeat match goal with |- context [Z.of_nat ?k] =>
        let value := eval vm_compute in (Z.of_nat k) in
        change (Z.of_nat k) with value end.
      destruct sign; subst c; field; lra.
Qed.
