(* Sums and products over the d axes, and statements about all large n. *)
From Loh Require Import Model Dominant Column.
From Coq Require Import ssreflect ssrfun ssrbool.
From mathcomp Require Import ssrnat seq fintype bigop zify Rstruct.
Local Open Scope R_scope.

Notation "'∏' t , F" := (\big[Rmult/1]_t F) (at level 36, t at level 0, F at level 36).
Notation "'∑' t , F" := (\big[Rplus/0]_t F) (at level 41, t at level 0, F at level 41).

Definition all_positive {d} (θ : 'I_d -> R) : Prop := forall t, 0 < θ t.

(* The list θ 0, …, θ (d - 1), which is how a generated formula takes a vector. *)
Definition listed {d} (θ : 'I_d -> R) : list R := map θ (enum 'I_d).

Lemma dimension_listed d (θ : 'I_d -> R) : dimension (listed θ) = Z.of_nat d.
Proof. by rewrite /dimension -[length _]/(size _) size_map size_enum_ord. Qed.

Lemma product_over_listed d f (θ : 'I_d -> R) : product_over f (listed θ) = ∏ t, f (θ t).
Proof.
  rewrite -big_enum /listed /=.
  by elim: (enum _) => [|t rest /= ->]; rewrite ?big_nil ?big_cons.
Qed.

Lemma product_const d x : ∏ t, (fun _ : 'I_d => x) t = x ^ d.
Proof. by elim: d => [|d IH]; rewrite ?big_ord0 // big_ord_recl IH. Qed.

Lemma sum_const d x : ∑ t, (fun _ : 'I_d => x) t = INR d * x.
Proof. by elim: d => [|d IH]; rewrite ?big_ord0 ?big_ord_recl ?IH ?S_INR /=; lra. Qed.

Lemma product_scale d c (a : 'I_d -> R) : ∏ t, (c * a t) = c ^ d * ∏ t, a t.
Proof. by rewrite big_split (product_const d). Qed.

Lemma INR_expn n k : INR (expn n k) = INR n ^ k.
Proof. by elim: k => // k IH; rewrite expnS mult_INR IH. Qed.

Lemma ln_product {d} {a : 'I_d -> R} : all_positive a ->
  0 < ∏ t, a t /\ ln (∏ t, a t) = ∑ t, ln (a t).
Proof.
  move=> pos; apply: (big_rec2 (fun s p => 0 < p /\ ln p = s)) => [|t s p _ [? <-]].
  - by rewrite ln_1; lra.
  - by rewrite ln_mult //; have := pos t; nra.
Qed.

Lemma sum_close d (a b : 'I_d -> R) e : (forall t, Rabs (a t - b t) <= e) ->
  Rabs ((∑ t, a t) - ∑ t, b t) <= INR d * e.
Proof.
  elim: d a b => [|d IH] a b each; first by rewrite !big_ord0 abs_le /=; lra.
  move: (each ord0) (IH _ _ (fun t => each (lift ord0 t))).
  by rewrite !big_ord_recl S_INR !abs_le /=; lra.
Qed.

Lemma product_small d (a : 'I_d -> R) M : (forall t, Rabs (a t) <= M) -> Rabs (∏ t, a t) <= M ^ d.
Proof.
  elim: d a => [|d IH] a each; first by rewrite big_ord0 abs_le /=; lra.
  by rewrite big_ord_recl; apply: abs_mult_le => //; apply: IH.
Qed.

(* If each factor is 1 + b e + O(e²), the product is 1 + (Σ b) e + O(e²). *)
Lemma product_expansion d C : 0 <= C ->
  exists K, 0 <= K /\ forall e (a b : 'I_d -> R), 0 < e <= 1 ->
  (forall t, Rabs (b t) <= C /\ Rabs (a t - 1 - b t * e) <= C * (e * e)) ->
  Rabs (∑ t, b t) <= K /\ Rabs (∏ t, a t - 1 - (∑ t, b t) * e) <= K * (e * e).
Proof.
  move=> ?; elim: d => [|d [K [? IH]]].
  { by exists 0; split=> [|*]; rewrite ?big_ord0 ?abs_le; lra. }
  exists (C + K + C * (1 + 2 * K) + (1 + C) * K + C * K); split=> [|e a b ? each]; first nra.
  rewrite !big_ord_recl; have [] // := IH e _ _ _ (fun t => each (lift ord0 t)).
  move: (∑ t, _) (∏ t, _) (each ord0) => /= s p [b_size a_near] s_size p_near.
  have square : 0 < e * e <= 1 by nra.
  have e_size : Rabs e <= 1 by apply/abs_le; lra.
  have p_size : Rabs p <= 1 + 2 * K.
  { by move: p_near (abs_mult_le _ _ _ _ s_size e_size); rewrite !abs_le; nra. }
  have first_size : Rabs (1 + b ord0 * e) <= 1 + C.
  { by move: (abs_mult_le _ _ _ _ b_size e_size); rewrite !abs_le; lra. }
  split; first by move: b_size s_size; rewrite !abs_le; nra.
  move: (abs_mult_le _ _ _ _ a_near p_size) (abs_mult_le _ _ _ _ first_size p_near).
  have := abs_mult_le _ (e * e) _ (e * e) (abs_mult_le _ _ _ _ b_size s_size)
    ltac:(apply/abs_le; lra).
  have : 0 <= (C + K) * (e * e) by nra.
  rewrite !abs_le; lra.
Qed.

(* Finitely many positive numbers lie in one compact interval of (0, ∞). So a result for one
   interval covers a box with its own interval on each axis. *)
Lemma common_interval {d} {x y : R} {a b : 'I_d -> R} :
  0 < x -> 0 < y -> all_positive a -> all_positive b ->
  exists β0 β1, 0 < β0 /\ β0 <= x <= β1 /\ β0 <= y <= β1 /\
    forall t, β0 <= a t <= β1 /\ β0 <= b t <= β1.
Proof.
  move=> x_pos y_pos; elim: d a b => [|d IH] a b a_pos b_pos.
  { exists (Rmin x y), (Rmax x y); do 3 (split; first by rewrite /Rmin /Rmax; case: Rle_dec; lra).
    by case. }
  have [β0 [β1 [? [? [? rest]]]]] :=
    IH _ _ (fun t => a_pos (lift ord0 t)) (fun t => b_pos (lift ord0 t)).
  have := a_pos ord0; have := b_pos ord0 => ? ?; pose low := Rmin β0 (Rmin (a ord0) (b ord0)).
  have ? : 0 < low <= β0 /\ low <= a ord0 /\ low <= b ord0.
  { by rewrite /low /Rmin; repeat destruct Rle_dec; lra. }
  exists low, (β1 + a ord0 + b ord0); do 3 (split; first lra).
  by move=> t; case: (unliftP ord0 t) => [k ->|->]; [have := rest k|]; lra.
Qed.

(* P n holds from some n on. *)
Definition for_large_n (P : nat -> Prop) : Prop := exists N, forall n, (N <= n)%nat -> P n.

Lemma large_mono {P Q : nat -> Prop} : for_large_n P -> (forall n, P n -> Q n) -> for_large_n Q.
Proof. by move=> [N large] implies; exists N; auto. Qed.

Lemma large_and {P Q} : for_large_n P -> for_large_n Q -> for_large_n (fun n => P n /\ Q n).
Proof.
  by move=> [N p] [M q]; exists (N + M)%nat => n ?; split; [apply: p | apply: q]; lia.
Qed.

Lemma large_all {d} {P : 'I_d -> nat -> Prop} :
  (forall t, for_large_n (P t)) -> for_large_n (fun n => forall t, P t n).
Proof.
  case/fin_all_exists=> N each; exists (\max_t N t) => n large t.
  exact/each/(leq_trans _ large)/leq_bigmax.
Qed.

Lemma large_above x : for_large_n (fun n => x < INR n).
Proof.
  have [? _] := archimed x; exists (Z.to_nat (up x)) => n ?.
  by have := IZR_le (up x) (Z.of_nat n) ltac:(lia); rewrite -INR_IZR_INZ; lra.
Qed.

Lemma large_quotient C {e} : 0 < e -> for_large_n (fun n => 1 <= INR n /\ C / INR n <= e).
Proof.
  move=> e_pos; apply: (large_mono (large_and (large_above 1) (large_above (C / e)))) => n [? ?].
  have : C / e * e = C /\ C / INR n * INR n = C by split; field; lra.
  by nra.
Qed.

Lemma inverse_small {x} : 1 <= x -> 0 < / x <= 1.
Proof. by move=> ?; have := Rinv_r x ltac:(lra); nra. Qed.
