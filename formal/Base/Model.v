(* The paper's correlation matrix, and its two parameters w and u. *)
From Coq Require Import FunctionalExtensionality.
From Loh Require Export Indices Printed Determinant.
Export notation.
#[export] Set Bullet Behavior "Strict Subproofs".

(* R_{θ,n}: entry (i, j) is (1 + θ |i - j| / n) exp (- θ |i - j| / n). *)
Definition Rmat (θ : R) (n : Z) : entries := covariance.correlation_entry θ n.

(* The correlation at lag k, where w = θ / n and u = exp (- w). *)
Definition rho (w u : R) (k : Z) : R := (1 + IZR (Z.abs k) * w) * u ** Z.abs k.

Definition kernel (w u : R) : entries := fun i j => rho w u (j - i).

Definition valid (w u : R) : Prop := 0 < w /\ u = exp (- w).

Lemma valid_at θ n :
  0 < θ -> (1 <= n)%Z -> valid (θ / IZR n) (exp (- (θ / IZR n))).
Proof.
  intros θ_positive n_positive; split; [|easy].
  apply Rdiv_lt_0_compat; [easy|apply IZR_lt; lia].
Qed.

Lemma exp_power x k : exp x ** k = exp (IZR k * x).
Proof.
  rewrite powerRZ_Rpower by apply exp_pos.
  unfold Rpower; now rewrite ln_exp.
Qed.

Lemma Rmat_kernel θ n : Rmat θ n = kernel (θ / IZR n) (exp (- (θ / IZR n))).
Proof.
  extensionality i; extensionality j.
  unfold Rmat, covariance.correlation_entry, kernel, rho, Rdiv.
  replace (Z.abs (j - i)) with (Z.abs (i - j)) by lia.
  rewrite exp_power; f_equal; [|f_equal]; ring.
Qed.

(* The first step of each result: forget θ, and keep V : valid w u. *)
Ltac in_terms_of w u V :=
  assert (V : valid w u) by (apply valid_at; [assumption|lia]);
  rewrite ?Rmat_kernel; fold w u; clearbody u; clearbody w.
