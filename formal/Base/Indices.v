(* Routine steps with integer indices: sums, powers and case distinctions. *)
From Loh Require Export Sums.

(* Induction on the integers from a first one upwards. *)
Lemma induction_from (first : Z) (P : Z -> Prop) :
  P first -> (forall k, (first <= k)%Z -> P k -> P (k + 1)%Z) ->
  forall k, (first <= k)%Z -> P k.
Proof. intros start step; now apply Z.le_ind; [intros ? ? ->|..]. Qed.

Lemma fold_empty op unit f first last :
  (last < first)%Z -> fold op unit f first last = unit.
Proof.
  intro empty; unfold fold.
  now replace (Z.to_nat _) with 0%nat by lia.
Qed.

Lemma fold_last op unit f first last : (first <= last)%Z ->
  fold op unit f first last = op (fold op unit f first (last - 1)) (f last).
Proof.
  intro range; unfold fold.
  replace (Z.to_nat (last - first + 1))
    with (S (Z.to_nat (last - 1 - first + 1))) by lia.
  simpl; do 2 f_equal; lia.
Qed.

Lemma fold_ext op unit f g first last :
  (forall k, (first <= k <= last)%Z -> f k = g k) ->
  fold op unit f first last = fold op unit g first last.
Proof.
  intro same; unfold fold.
  generalize (le_n (Z.to_nat (last - first + 1))).
  generalize (Z.to_nat (last - first + 1)) at 1 3 4.
  induction n as [|count IH]; intro bound; simpl; [easy|].
  now rewrite IH, same by lia.
Qed.

Lemma total_empty f first last : (last < first)%Z -> total f first last = 0.
Proof. apply fold_empty. Qed.

Lemma total_last f first last : (first <= last)%Z ->
  total f first last = total f first (last - 1) + f last.
Proof. apply fold_last. Qed.

Lemma total_scaled c f g first last : (forall k, f k = c * g k) ->
  total f first last = c * total g first last.
Proof.
  intro scaled; unfold total, fold.
  induction (Z.to_nat _) as [|k IH]; simpl; [|rewrite IH, scaled]; ring.
Qed.

Lemma product_empty f first last : (last < first)%Z -> product f first last = 1.
Proof. apply fold_empty. Qed.

Lemma product_last f first last : (first <= last)%Z ->
  product f first last = product f first (last - 1) * f last.
Proof. apply fold_last. Qed.

Lemma product_constant x count :
  (0 <= count)%Z -> product (fun _ => x) 0 (count - 1) = x ** count.
Proof.
  intro range; rewrite <- (Z2Nat.id count) at 2 by easy.
  rewrite <- pow_powerRZ; unfold product, fold.
  replace (count - 1 - 0 + 1)%Z with count by lia.
  induction (Z.to_nat count) as [|k IH]; simpl; [|rewrite IH]; ring.
Qed.

(* Split every `if` on indices, and drop the cases that cannot occur. *)
Ltac index_cases :=
  rewrite ?Z.geb_leb, ?Z.gtb_ltb;
  repeat (match goal with
    | |- context [if ?test then _ else _] =>
      lazymatch test with
      | context [if _ then _ else _] => fail
      | (?k <=? ?l)%Z => destruct (Z.leb_spec k l)
      | (?k <? ?l)%Z => destruct (Z.ltb_spec k l)
      | (?k =? ?l)%Z => destruct (Z.eqb_spec k l)
      end
    end; try (exfalso; lia)).

(* Write each index that f is applied to in its simplest form. *)
Ltac simplify_index f :=
  repeat match goal with
    | |- context [f ?k] => progress ring_simplify k
    end.

(* A product of powers of numbers that are known to be positive or nonzero. *)
Ltac nonzero :=
  repeat (assumption || lazymatch goal with
    | |- _ /\ _ => split
    | |- _ * _ <> 0 => apply Rmult_integral_contrapositive_currified
    | |- _ ** _ <> 0 => apply powerRZ_NOR
    | |- _ ^ _ <> 0 => apply pow_nonzero
    | |- / _ <> 0 => apply Rinv_neq_0_compat
    | |- - _ <> 0 => apply Ropp_neq_0_compat
    | |- IZR _ <> 0 => now apply not_0_IZR
    | |- _ => lra
    end).

Lemma power_minus x k l : x <> 0 -> x ** (k - l) = x ** k / x ** l.
Proof. intro; unfold Z.sub; now rewrite powerRZ_add, powerRZ_neg'. Qed.

Lemma power_opposite x k : (- x) ** k = (-1) ** k * x ** k.
Proof. rewrite <- powerRZ_mult; f_equal; ring. Qed.

Lemma power_quotient x y k : (x / y) ** k = x ** k / y ** k.
Proof. unfold Rdiv; now rewrite powerRZ_mult, powerRZ_inv'. Qed.

Lemma sign_cases k : (-1) ** k = 1 \/ (-1) ** k = -1.
Proof.
  assert (square : (-1) ** k * (-1) ** k = 1).
  { rewrite <- powerRZ_mult, <- (powerRZ_R1 k) at 1; f_equal; ring. }
  destruct (Rle_dec 0 ((-1) ** k)); [left|right]; nra.
Qed.

(* Expand x ** (k + 2) to x ** k * x ^ 2, IZR (k + 2) to IZR k + 2, and so on.
   After that, `field` can treat x ** k and IZR k as unknowns. *)
Ltac expand_powers :=
  repeat match goal with
    | |- context [?x ** (?k + ?l)] => rewrite (powerRZ_add x k l) by nonzero
    | |- context [?x ** (?k - ?l)] => rewrite (power_minus x k l) by nonzero
    | |- context [?x ** (- ?k)] => rewrite (powerRZ_neg' x k)
    | |- context [(- ?x) ** ?k] => rewrite (power_opposite x k)
    | |- context [?x ** 0] => change (x ** 0) with 1
    | |- context [?x ** Zpos ?k] =>
      let n := eval compute in (Pos.to_nat k) in
      change (x ** Zpos k) with (x ^ n)
    | |- context [?x ** Zneg ?k] =>
      let n := eval compute in (Pos.to_nat k) in
      change (x ** Zneg k) with (/ x ^ n)
    | |- context [IZR (?k + ?l)] => rewrite (plus_IZR k l)
    | |- context [IZR (?k - ?l)] => rewrite (minus_IZR k l)
    | |- context [IZR (?k * ?l)] => rewrite (mult_IZR k l)
    | |- context [IZR (- ?k)] => rewrite (opp_IZR k)
    end.

(* An identity of rational functions, whose denominators do not vanish. *)
Ltac algebra := expand_powers; field; nonzero.

(* Replace each (-1) ** k by 1 and by -1 in turn. *)
Ltac both_signs :=
  repeat match goal with
    | |- context [(-1) ** ?k] => destruct (sign_cases k) as [-> | ->]
    end.
