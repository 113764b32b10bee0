(* The standard normal law, and its first four moments. A mean is an improper Riemann integral
   against exp (-x²/2), divided by that of 1. We never need that this divisor is √(2π). *)
From Coq Require Import Reals Lra Lia.
From Coquelicot Require Import Coquelicot.
From Loh Require Import Expectation Isserlis.
Local Open Scope R_scope.

Definition bell x := exp (- (x * x) / 2).

(* The integral of f · bell over [-k, k] tends to m. *)
Definition integral (f : R -> R) (m : R) := exists I : nat -> R,
  (forall k, is_RInt (fun x => f x * bell x) (- INR k) (INR k) (I k)) /\ is_lim_seq I m.

Lemma integral_plus f g a b :
  integral f a -> integral g b -> integral (fun x => f x + g x) (a + b).
Proof.
  intros (I & HI & ?) (J & HJ & ?). exists (fun k => I k + J k).
  split; [| now apply is_lim_seq_plus'].
  intro k. eapply is_RInt_ext; [| exact (is_RInt_plus _ _ _ _ _ _ (HI k) (HJ k))].
  intros. unfold plus; simpl. ring.
Qed.

Lemma integral_scal c f a : integral f a -> integral (fun x => c * f x) (c * a).
Proof.
  intros (I & HI & L). exists (fun k => c * I k). split; [| exact (is_lim_seq_scal_l _ c _ L)].
  intro k. eapply is_RInt_ext; [| exact (is_RInt_scal _ _ _ c _ (HI k))].
  intros. unfold scal; simpl; unfold mult; simpl. ring.
Qed.

Lemma integral_ext f g a b : integral f a -> (forall x, f x = g x) -> a = b -> integral g b.
Proof.
  intros (I & HI & ?) same <-. exists I. split; [| easy]. intro k.
  eapply is_RInt_ext; [| apply HI]. intros. simpl. now rewrite same.
Qed.

Lemma integral_pos f a : integral f a -> (forall x, 0 <= f x) -> 0 <= a.
Proof.
  intros (I & HI & L) pos. refine (is_lim_seq_le _ I 0 a _ (is_lim_seq_const 0) L). intro k.
  eapply is_RInt_ge_0; [| apply HI |]; [generalize (pos_INR k); lra |].
  intros. apply Rmult_le_pos; [apply pos | left; apply exp_pos].
Qed.

(* From 1 + y ≤ exp y. *)
Lemma bell_small x : (1 + x * x / 4) ^ 2 * bell x <= 1.
Proof.
  apply Rle_trans with (exp (x * x / 4) ^ 2 * bell x).
  - apply Rmult_le_compat_r, pow_incr; [left; apply exp_pos |].
    generalize (exp_ineq1_le (x * x / 4)). nra.
  - unfold bell. simpl. rewrite Rmult_1_r, <- !exp_plus, <- exp_0. right. f_equal. lra.
Qed.

Lemma bell_integrable a b : ex_RInt bell a b.
Proof.
  apply (ex_RInt_continuous bell). intros.
  apply (ex_derive_continuous bell). unfold bell. now auto_derive.
Qed.

(* The integrals of bell grow, and stay below that of 2 / (1 + x²). *)
Lemma mass_exists : { c | integral (fun _ => 1) c /\ 0 < c }.
Proof.
  set (I k := RInt bell (- INR k) (INR k)).
  assert (pos : forall a b, a < b -> 0 < RInt bell a b).
  { intros. apply RInt_gt_0; [easy | intros; apply exp_pos |]. intros.
    apply (ex_derive_continuous bell). unfold bell. now auto_derive. }
  assert (grows : forall k, I k <= I (S k)).
  { intro k. unfold I. rewrite S_INR.
    rewrite <- (RInt_Chasles bell (- (INR k + 1)) (- INR k)) by apply bell_integrable.
    rewrite <- (RInt_Chasles bell (- INR k) (INR k) (INR k + 1)) by apply bell_integrable.
    unfold plus; simpl.
    generalize (pos (- (INR k + 1)) (- INR k) ltac:(lra)).
    generalize (pos (INR k) (INR k + 1) ltac:(lra)). lra. }
  assert (L : ex_finite_lim_seq I).
  { apply (ex_finite_lim_seq_incr I (2 * PI) grows). intro k.
    apply Rle_trans with (2 * atan (INR k) - 2 * atan (- INR k)).
    2: { generalize (atan_bound (INR k)) (atan_bound (- INR k)). lra. }
    apply (is_RInt_le bell (fun x => 2 / (1 + x * x)) (- INR k) (INR k)).
    - generalize (pos_INR k). lra.
    - apply (RInt_correct bell), bell_integrable.
    - apply (is_RInt_derive (fun x => 2 * atan x)); intros.
      + auto_derive; [easy | field; nra].
      + apply (ex_derive_continuous (fun x => 2 / (1 + x * x))). auto_derive. nra.
    - intros x _. apply Rle_div_r; [nra |]. generalize (bell_small x) (exp_pos (- (x * x) / 2)).
      fold (bell x). assert (1 + x * x <= 2 * (1 + x * x / 4) ^ 2) by nra. nra. }
  apply Lim_seq_correct' in L. exists (real (Lim_seq I)). split.
  - exists I. split; [| easy]. intro k. apply (is_RInt_ext bell); [intros; simpl; ring |].
    apply (RInt_correct bell), bell_integrable.
  - apply Rlt_le_trans with (I 1%nat); [apply pos; simpl; lra |].
    now apply is_lim_seq_incr_compare.
Qed.

Definition mass := proj1_sig mass_exists.

Definition normal : expectation R.
Proof.
  refine {| has_mean f m := integral f (m * mass) |}.
  all: destruct (proj2_sig mass_exists) as [one pos]; fold mass in one, pos.
  - intro c. apply (integral_ext _ _ _ _ (integral_scal c _ _ one)); intros; ring.
  - intros. rewrite Rmult_plus_distr_r. now apply integral_plus.
  - intros. rewrite Rmult_assoc. now apply integral_scal.
  - intros f a Hf Hpos. generalize (integral_pos _ _ Hf Hpos). nra.
Defined.

(* Integration by parts: E z^(j+1) = j E z^(j-1). The boundary terms are O(1/k). *)
Lemma by_parts j : (j <= 3)%nat -> normal (fun x => x ^ S j - INR j * x ^ pred j) 0.
Proof.
  intro order. set (F x := - x ^ j * bell x). exists (fun k => F (INR k) - F (- INR k)). split.
  - intro k. apply (is_RInt_derive F); intros.
    + unfold F, bell. auto_derive; [easy |]. unfold Rdiv. simpl. field.
    + apply (ex_derive_continuous (fun x => (x ^ S j - INR j * x ^ pred j) * bell x)).
      unfold bell. now auto_derive.
  - rewrite Rmult_0_l. apply is_lim_seq_abs_0.
    apply (is_lim_seq_le_le_loc (fun _ => 0) _ (fun k => 32 * / INR k));
      [| apply is_lim_seq_const |].
    + exists 1%nat. intros k large%le_INR. simpl in large. split; [apply Rabs_pos |].
      revert large. generalize (INR k). intros x large. apply Rle_div_r; [lra |].
      assert (size : forall y, Rabs y = x -> Rabs (F y) * x <= 16).
      { intros y <-. unfold F. pose proof (exp_pos (- (y * y) / 2) : 0 < bell y).
        rewrite Rabs_mult, Rabs_Ropp, <- RPow_abs, (Rabs_pos_eq (bell y)) by lra.
        assert (Rabs y ^ S j <= Rabs y ^ 4) as power by (apply Rle_pow; [easy | lia]).
        replace (Rabs y ^ 4) with ((y ^ 2) ^ 2) in power by (rewrite <- (pow2_abs y); ring).
        assert (Rabs y * Rabs y ^ j <= 16 * (1 + y * y / 4) ^ 2) by (simpl in *; nra).
        generalize (bell_small y). nra. }
      generalize (size x ltac:(apply Rabs_pos_eq; lra)).
      generalize (size (- x) ltac:(rewrite Rabs_left; lra)).
      generalize (Rabs_triang (F x) (- F (- x))). rewrite Rabs_Ropp. unfold Rminus. nra.
    + replace 0 with (32 * 0) by ring. apply (is_lim_seq_scal_l _ 32 0).
      now apply (is_lim_seq_inv _ p_infty is_lim_seq_INR).
Qed.

Theorem normal_standard : standard normal.
Proof.
  assert (step : forall j m m', (j <= 3)%nat -> normal (fun x => x ^ pred j) m -> INR j * m = m' ->
    normal (fun x => x ^ S j) m').
  { intros j m ? order Em <-.
    apply (mean_ext (mean_plus (by_parts j order) (mean_scal (INR j) Em))); intros; ring. }
  assert (m1 := step 0%nat 1 0 ltac:(lia) (mean_const _ 1) ltac:(simpl; ring)).
  assert (m2 := step 1%nat 1 1 ltac:(lia) (mean_const _ 1) ltac:(simpl; ring)).
  exact (conj m1 (conj m2 (conj (step 2%nat 0 0 ltac:(lia) m1 ltac:(simpl; ring))
    (step 3%nat 1 3 ltac:(lia) m2 ltac:(simpl; ring))))).
Qed.
