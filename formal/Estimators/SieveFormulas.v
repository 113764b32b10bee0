(* Sieve.v writes the sieve and the repair of Theorem 10 as the paper would. They are the sets that
   are generated from paper/, so a miscopy on either side breaks this file. *)
From Loh Require Import Model Sieve.
Local Open Scope R_scope.

Lemma below_floor i x : (i <= Int_part x)%Z <-> IZR i <= x.
Proof.
  destruct (base_Int_part x). split.
  - intros ?%IZR_le. lra.
  - intro. apply Z.lt_succ_r, lt_IZR. rewrite succ_IZR. lra.
Qed.

Theorem on_sieve_is_generated ν n low high x :
  on_sieve ν n low high x <-> sieve.sieve_axis (Z.of_nat n) ν low high x.
Proof.
  unfold on_sieve, sieve.sieve_axis. rewrite <- INR_IZR_INZ.
  assert (m_pos : 0 < Rpower (INR n) ν) by apply exp_pos. set (m := Rpower _ _) in *.
  assert (range : forall i,
    low <= IZR i / m <= high <-> (- Int_part (- (low * m)) <= i < Int_part (high * m) + 1)%Z).
  { intro i. transitivity ((- i <= Int_part (- (low * m)) /\ i <= Int_part (high * m))%Z); [| lia].
    rewrite !below_floor, opp_IZR. assert (IZR i / m * m = IZR i) by (field; lra). nra. }
  split.
  - intros [inside [i ->]]. exists i. now rewrite <- range.
  - intros [i [inside ->]]. split; [now apply range | now exists i].
Qed.

Theorem minimises_f_is_generated d (B : box d) ν n φ φb :
  on_sieve ν n (φ_low B) (φ_high B) φb /\ minimises_f B ν n φ φb <->
  divergence_repairs.comparison_phi φ (Z.of_nat d)
    (sieve.sieve_axis (Z.of_nat n) ν (φ_low B) (φ_high B)) φb.
Proof.
  unfold minimises_f, divergence_repairs.comparison_phi.
  setoid_rewrite <- on_sieve_is_generated. now setoid_rewrite <- pow_powerRZ.
Qed.
