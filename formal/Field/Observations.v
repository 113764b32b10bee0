(* What Theorems 8 to 10 assume of the data, and a Gaussian vector that satisfies it. *)
From Coq Require Import FunctionalExtensionality Epsilon.
From Loh Require Import Model Expectation Isserlis Normal Kronecker OverAxes Correlation Likelihood.
From Coq Require Import ssreflect ssrfun ssrbool.
From mathcomp Require Import eqtype ssrnat seq fintype bigop ssralg matrix Rstruct.
Import GRing.Theory.
Local Open Scope R_scope.

(* All that is assumed of the data. For each n there is a random vector on the n^d sites, whose
   second and fourth moments are those of N(0, Σ_{φ,θ;n}). The paper assumes more: that the vector
   is Gaussian. Nothing is assumed about how the vectors for different n are related. *)
Record observations {d} (φ : R) (θ : 'I_d -> R) := {
  outcomes : nat -> Type;
  law : forall n, expectation (outcomes n);
  data : forall n, outcomes n -> grid_values d n;
  data_moments : forall n, gaussian_moments (law n) (data n) (Sigma n φ θ) }.
Arguments outcomes {d φ θ}.
Arguments law {d φ θ}.
Arguments data {d φ θ}.
Arguments data_moments {d φ θ}.

(* The probability that the data have the property A n tends to 0 as n grows. *)
Definition chance_vanishes {d φ θ} (X : @observations d φ θ)
    (A : forall n, grid_values d n -> Prop) : Prop :=
  forall p, 0 < p -> for_large_n (fun n => chance_at_most (law X n) (fun ω => A n (data X n ω)) p).

(* Σ is a sum of squares v v′: take the columns of the Kronecker product of Cholesky's factors. *)
Lemma Sigma_is_gram {d} n {φ} {θ : 'I_d -> R} : 0 < φ -> all_positive θ ->
  exists columns, gram columns = Sigma n φ θ.
Proof.
  move=> φ_pos θ_pos.
  have [L _ factor] := fin_all_exists2 (fun t => correlation_factor n _ (θ_pos t)).
  rewrite /Sigma /grid_correlation -(kron_ext factor) -kron_mul -kron_tr.
  move: (covariance.variance _ _) (kron L) (variance_positive φ θ θ_pos φ_pos) => c K /Rlt_le c_pos.
  exists [seq (fun i => sqrt c * K i k) | k <- index_enum _].
  do 2 apply: functional_extensionality => ?.
  rewrite !mxE; elim: (index_enum _) => [|k r /= ->]; first by rewrite big_nil mulr0.
  by rewrite big_cons mxE mulrDr; congr (_ + _); rewrite -!RmultE -{3}(sqrt_sqrt c) //; ring.
Qed.

(* The paper's own case, for every d, φ and θ: a linear image of independent standard normal
   variables, with the covariance Σ. *)
Definition gaussian {d φ} {θ : 'I_d -> R} (φ_pos : 0 < φ) (θ_pos : all_positive θ) :
  observations φ θ.
Proof.
  pose root n := constructive_indefinite_description _ (Sigma_is_gram n φ_pos θ_pos).
  refine {| law n := noise normal (sval (root n)); data n := @mixed _ (sval (root n)) |} => n.
  by case: (root n) => columns /= <-; apply: isserlis normal_standard _.
Defined.

(* The examples use φ = 1 and θ = (1, 1, 1). *)
Definition ones : 'I_3 -> R := fun=> 1.
Definition ones_positive : all_positive ones := fun=> Rlt_0_1.
Definition gaussian_example : observations 1 ones := gaussian Rlt_0_1 ones_positive.
