(* Our notions agree with measure theory: the Lebesgue integral against any probability measure is
   an [expectation], and [chance_at_most] bounds the measure of an event. This file rests on the
   axioms of MathComp-Analysis, so no other file imports it. *)
From Coq Require Import Reals.
From mathcomp Require Import all_ssreflect ssralg ssrnum.
From mathcomp Require Import boolp classical_sets functions reals ereal topology numfun measure.
From mathcomp Require Import lebesgue_measure lebesgue_integral Rstruct.
From Loh Require Import Expectation.
Import Order.Theory GRing.Theory Num.Theory.
Local Open Scope classical_set_scope.
Local Open Scope ring_scope.
Local Open Scope ereal_scope.

Section Lebesgue.
Variables (d : measure_display) (T : measurableType d).
Variable (P : {measure set T -> \bar real_realType}).
Hypothesis mass : P setT = 1.

Definition lebesgue : expectation T.
Proof.
  refine {| has_mean f m := P.-integrable setT (EFin \o f) /\ \int[P]_x (f x)%:E = m%:E |}.
  - move=> c; have mean (a : real_realType) : \int[P]_x a%:E = a%:E.
    { by rewrite (integral_cst P measurableT a%:E) mass mule1. }
    split=> //; split; last by rewrite /= mean ltey.
    exact: (measurable_fun_cst (c%:E : \bar real_realType)).
  - move=> f g a b [If Ef] [Ig Eg]; split; first exact: (integrableD measurableT If Ig).
    by rewrite RplusE EFinD -Ef -Eg -integralD.
  - move=> c f a [If Ef]; split; first exact: (integrablerM measurableT c If).
    by rewrite RmultE EFinM -Ef -integralM.
  - move=> f a [_ Ef] pos; apply/RleP.
    by rewrite -lee_fin -Ef integral_ge0 // => x _; apply/RleP/pos.
Defined.

Theorem chance_bounds_measure A p :
  measurable A -> chance_at_most lebesgue A p -> P A <= p%:E.
Proof.
  move=> mA [f [m [[[mf _] Ef] [/RleP le over]]]]; apply: (@le_trans _ _ m%:E) => //.
  rewrite -Ef -(setIT A) -integral_indic //; apply: ge0_le_integral => //.
  - by move=> x _; rewrite lee_fin indicE ler0n.
  - apply: (EFin_measurable_fun _ (\1_A : T -> real_realType)).2.
    exact: measurable_fun_indic.
  - by move=> x _; apply/RleP/(over x).1.
  - move=> x _; rewrite lee_fin indicE; have [/set_mem Ax|_] := boolP (x \in A); apply/RleP.
    + exact: (over x).2.
    + exact: (over x).1.
Qed.
End Lebesgue.
