(* Equation (10), which turns the minors into entries of the inverse, and the
   two symmetries that reduce all entries to those of Theorems 2-4. *)
From Loh Require Import Model Signs Theorem1.

Lemma kernel_lag w u i j k l : Z.abs (j - i) = Z.abs (l - k) ->
  kernel w u i j = kernel w u k l.
Proof. unfold kernel, rho; now intros ->. Qed.

Section Positive.
Context {w u : R} (V : valid w u).
Local Notation λ₁ := (growth_1 w u).
Local Notation λ₂ := (growth_2 w u).

(* In terms of λ_l = -(b + τ_{-1} u) α_l, the first term of Theorem 1 has the
   larger coefficient as well as the larger base. *)
Lemma closed_form_in_growths m :
  determinant.closed_form w u m
  = ((a_tilde w u - λ₂) * λ₁ ** (m - 1) - (a_tilde w u - λ₁) * λ₂ ** (m - 1))
    / (λ₁ - λ₂).
Proof.
  assert (λ₁ - λ₂ <> 0) by (pose proof (growth_order V); lra).
  know_denominators V; unfold determinant.closed_form, weight_1, weight_2.
  replace (b_tilde w u) with (leading w u)
    by (rewrite (leading_eq V), tau_minus_1; unfold b_tilde; algebra).
  rewrite <- (alpha_product V); expand_powers.
  generalize (λ₁ ** m) (λ₂ ** m); intros; unfold growth_1, growth_2 in *.
  field; nonzero.
Qed.

Lemma kernel_det_positive m : (1 <= m)%Z -> 0 < det m (kernel w u).
Proof.
  intro; destruct (Z.eq_dec m 1) as [->|?].
  { rewrite det_1; unfold kernel, rho; simpl; lra. }
  rewrite (det_closed_form V), closed_form_in_growths by lia.
  pose proof (growth_order V); pose proof (linear_below V).
  assert (λ₁ + λ₂ = linear w u).
  { know_denominators V; unfold growth_1, growth_2.
    rewrite <- Rmult_plus_distr_l, (alpha_sum V); algebra. }
  rewrite <- (Z2Nat.id (m - 1)), <- !pow_powerRZ by lia.
  pose proof (pow_lt λ₂ (Z.to_nat (m - 1)) ltac:(lra)).
  pose proof (pow_incr λ₂ λ₁ (Z.to_nat (m - 1)) ltac:(lra)).
  apply Rdiv_lt_0_compat; nra.
Qed.

End Positive.

Theorem det_positive θ n m : 0 < θ -> (1 <= m <= n)%Z -> 0 < det m (Rmat θ n).
Proof.
  intros; rewrite Rmat_kernel.
  apply kernel_det_positive; [apply valid_at; [easy|]|]; lia.
Qed.

Lemma minor_symmetric θ n i j m : minor (Rmat θ n) j i m = minor (Rmat θ n) i j m.
Proof.
  unfold minor; rewrite <- det_transposed, Rmat_kernel.
  apply det_ext; intros; apply kernel_lag; lia.
Qed.

Lemma minor_reflected θ n i j :
  minor (Rmat θ n) (n - j + 1) (n - i + 1) (n - 1) = minor (Rmat θ n) i j (n - 1).
Proof.
  rewrite minor_symmetric; unfold minor; rewrite <- det_reversed, Rmat_kernel.
  apply det_ext; intros; apply kernel_lag; unfold skip; index_cases; lia.
Qed.

(* claim: eq-10 *)
Theorem eq_10 θ n i j : 0 < θ -> (1 <= i <= n)%Z -> (1 <= j <= n)%Z ->
  inverse_entry n (Rmat θ n) i j
  = inverse.eq_10 i j (minor (Rmat θ n) i j (n - 1)) (det n (Rmat θ n)).
Proof.
  intros; rewrite <- minor_symmetric; apply inverse_entry_minor; try easy.
  apply Rgt_not_eq, det_positive; [easy|lia].
Qed.

Theorem inverse_symmetric θ n i j : 0 < θ -> (1 <= i <= n)%Z -> (1 <= j <= n)%Z ->
  inverse_entry n (Rmat θ n) i j = inverse_entry n (Rmat θ n) j i.
Proof.
  intros; rewrite !eq_10 by easy; unfold inverse.eq_10.
  now rewrite minor_symmetric, Z.add_comm.
Qed.

Theorem inverse_reflected θ n i j : 0 < θ -> (1 <= i <= n)%Z -> (1 <= j <= n)%Z ->
  inverse_entry n (Rmat θ n) i j
  = inverse_entry n (Rmat θ n) (n - j + 1) (n - i + 1).
Proof.
  intros; rewrite !eq_10, minor_reflected by (easy || lia); unfold inverse.eq_10.
  do 2 f_equal; expand_powers; both_signs; field.
Qed.

Example eq_10_applies := eq_10 1 3 1 2 Rlt_0_1 ltac:(lia) ltac:(lia).
