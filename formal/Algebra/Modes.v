(* What a run of rows τ_{-1}, τ_0, τ_1, ... does to the bordered minors.
   One such row turns f into d |-> τ_d f(0) - τ_{-1} f(d + 1). On the sequences
   (c + c' d) u^d this map has two eigenvectors, the modes, and its eigenvalues
   are the paper's -(b + τ_{-1} u) α_l. This stands in for the paper's partial
   fractions in (9) and (18). *)
From Loh Require Import Model Signs Taus.

(* For gap = (b + τ_{-1} u) α_l - τ_{-1} u, the mode of α_l. *)
Definition mode (w u gap : R) (d : Z) : R :=
  let slope := - (a w u + b w u) / gap in
  ((constant w u * slope - a w u) / gap + slope * IZR d) * u ** d.

(* After k rows, ramp u A B has become `mixture A B k` of the two modes. *)
Definition mixture (w u A B : R) (k : Z) (f : R -> R) : R :=
  (f (gap_1 w u) * (A * alpha_1 w u + u ^ 2 * B) * growth_1 w u ** k
   - f (gap_2 w u) * (A * alpha_2 w u + u ^ 2 * B) * growth_2 w u ** k)
  / (alpha_1 w u - alpha_2 w u).

Section Modes.
Context {w u : R} (V : valid w u).
Local Notation t := (tau w u (-1)).
Local Notation α₁ := (alpha_1 w u).
Local Notation α₂ := (alpha_2 w u).
Local Notation L := (leading w u).

Lemma mode_eigenvector gap d : gap <> 0 -> (0 <= d)%Z ->
  tau w u d - t * mode w u gap (d + 1)
  = - (gap + constant w u) * mode w u gap d.
Proof.
  intros; know_denominators V; rewrite (tau_ramp V) by easy.
  unfold mode, ramp, constant; algebra.
Qed.

(* Vieta's formulas give the coefficients in terms of the roots. *)
Lemma in_roots :
  constant w u = L * (α₁ * α₂) /\ b w u = L * (1 - α₁ * α₂) /\
  a w u = L * (2 * (α₁ * α₂) - (α₁ + α₂)).
Proof.
  know_denominators V; rewrite (alpha_product V), (alpha_sum V).
  assert (c : constant w u = L * u ^ 2).
  { rewrite (leading_eq V); unfold constant; algebra. }
  repeat split; [easy|rewrite Rmult_minus_distr_l, <- c; unfold leading; ring|].
  unfold linear; rewrite c; algebra.
Qed.

Lemma modes_in_roots d :
  mode w u (gap_1 w u) d = (1 + (α₁ - 1) / α₁ * IZR d) * u ** d /\
  mode w u (gap_2 w u) d = (1 + (α₂ - 1) / α₂ * IZR d) * u ** d.
Proof.
  pose proof (alpha_order V).
  unfold mode, gap_1, gap_2; destruct in_roots as (-> & -> & ->).
  pose proof (leading_positive V).
  assert (0 < α₁ * α₂) by nra.
  split; field; repeat split; nra.
Qed.

Lemma mixture_at_0 A B k :
  mixture w u A B k (fun gap => mode w u gap 0) = mixture w u A B k (fun _ => 1).
Proof.
  know_denominators V; unfold mixture.
  destruct (modes_in_roots 0) as [-> ->]; algebra.
Qed.

Lemma ramp_mixture A B d :
  ramp u A B d = mixture w u A B 0 (fun gap => mode w u gap d).
Proof.
  know_denominators V; unfold mixture, ramp.
  destruct (modes_in_roots d) as [-> ->].
  rewrite <- (alpha_product V); algebra.
Qed.

Lemma run_of_rows (f : Z -> Z -> R) A B first last :
  (forall d, (0 <= d)%Z -> f first d = ramp u A B d) ->
  (forall m d, (first < m <= last)%Z -> (0 <= d)%Z ->
     f m d = tau w u d * f (m - 1)%Z 0%Z - t * f (m - 1)%Z (d + 1)%Z) ->
  forall m, (first <= m)%Z -> (m <= last)%Z -> forall d, (0 <= d)%Z ->
  f m d = mixture w u A B (m - first) (fun gap => mode w u gap d).
Proof.
  intros start step; know_denominators V; refine (induction_from first _ _ _).
  - intros _ d ?; now rewrite Z.sub_diag, <- ramp_mixture, start.
  - intros m ? IH ? d ?.
    rewrite step, Z.add_simpl_r, !IH, mixture_at_0 by lia; unfold mixture.
    (* Each mode is multiplied by its eigenvalue. *)
    assert (next : forall gap growth, gap <> 0 -> growth <> 0 ->
      growth = - (gap + constant w u) ->
      mode w u gap d = (tau w u d - t * mode w u gap (d + 1)) / growth).
    { intros gap growth ? ? eigenvalue.
      rewrite mode_eigenvector, <- eigenvalue by easy; now field. }
    rewrite (next (gap_1 w u) (growth_1 w u)), (next (gap_2 w u) (growth_2 w u));
      [algebra|try assumption; unfold growth_1, growth_2, gap_1, gap_2; ring..].
Qed.

End Modes.
