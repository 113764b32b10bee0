(* Continuity, and limits as n grows. *)
From Coquelicot Require Import Coquelicot.
From Loh Require Import Model OverAxes.
From Coq Require Import ssreflect.
Local Open Scope R_scope.

Lemma close_by_continuity (F : R -> R) (x e : R) : ex_derive F x -> 0 < e ->
  exists δ, 0 < δ /\ forall y, Rabs (y - x) < δ -> Rabs (F y - F x) < e.
Proof.
  move=> /ex_derive_continuous/continuity_pt_filterlim/continuity_pt_locally continuous pos.
  by have [δ close] := continuous (mkposreal _ pos); exists δ; split; [apply: cond_pos|].
Qed.

Definition tends_to (u : nat -> R) (x : R) :=
  forall e, 0 < e -> for_large_n (fun n => Rabs (u n - x) < e).

Lemma tends_to_zero_of (F : R -> R) {u x} e : tends_to u x -> ex_derive F x -> F x = 0 -> 0 < e ->
  for_large_n (fun n => Rabs (F (u n)) <= e).
Proof.
  move=> tends smooth zero pos; have [δ [δ_pos close]] := close_by_continuity F x e smooth pos.
  by apply: (large_mono (tends _ δ_pos)) => n /close; rewrite zero Rminus_0_r; lra.
Qed.

Lemma large_power x {a} : 0 < a -> for_large_n (fun n => x < Rpower (INR n) a).
Proof.
  move=> a_pos; apply: (large_mono (large_above (exp (x / a)))) => n.
  move/(ln_increasing _ _ (exp_pos _)); rewrite ln_exp => /(Rlt_div_l _ _ _ a_pos).
  by have := exp_ineq1_le (a * ln (INR n)); rewrite /Rpower; lra.
Qed.

Lemma small_power {a e} : 0 < a -> 0 < e -> for_large_n (fun n => / Rpower (INR n) a < e).
Proof.
  move=> a_pos e_pos; apply: (large_mono (large_power (/ e) a_pos)) => n large.
  have ? := Rinv_0_lt_compat _ e_pos.
  by rewrite -(Rinv_inv e); apply: Rinv_lt_contravar; nra.
Qed.
