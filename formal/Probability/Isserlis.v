(* A linear combination of independent standard variables has the moments of a Gaussian vector. *)
From Coq Require Import Reals Lra List.
From Loh Require Import Expectation.
Local Open Scope R_scope.
Set Implicit Arguments. Unset Strict Implicit.

(* The law of an independent pair: take the mean over the second member, then over the first. *)
Definition independent A B (EA : expectation A) (EB : expectation B) : expectation (A * B).
Proof.
  refine {| has_mean f m := exists g, (forall a, EB (fun b => f (a, b)) (g a)) /\ EA g m |}.
  - intro c. exists (fun _ => c). split; intros; apply mean_const.
  - intros f g a b (f' & Hf & ?) (g' & Hg & ?). exists (fun x => f' x + g' x).
    split; [intro x; exact (mean_plus (Hf x) (Hg x)) | now apply mean_plus].
  - intros c f a (f' & Hf & ?). exists (fun x => c * f' x).
    split; [intro x; exact (mean_scal c (Hf x)) | now apply mean_scal].
  - intros f a (f' & Hf & Ef) pos. apply (mean_pos Ef). intro x. now apply (mean_pos (Hf x)).
Defined.

(* The law with one outcome. *)
Definition certain : expectation unit.
Proof. refine {| has_mean f m := f tt = m |}; intros; subst; auto. Defined.

(* The first four moments are those of N(0, 1). *)
Definition standard (law : expectation R) :=
  law (fun z => z ^ 1) 0 /\ law (fun z => z ^ 2) 1 /\
  law (fun z => z ^ 3) 0 /\ law (fun z => z ^ 4) 3.

Section Construction.
Variables (law : expectation R) (I : Type).

(* X = Σ z_k v_k, with one independent z_k for each column v_k. *)
Fixpoint space (columns : list (I -> R)) : Type :=
  match columns with nil => unit | _ :: rest => space rest * R end.

Fixpoint noise columns : expectation (space columns) :=
  match columns with nil => certain | _ :: rest => independent (noise rest) law end.

Fixpoint mixed columns : space columns -> I -> R :=
  match columns with
  | nil => fun _ _ => 0
  | v :: rest => fun ω i => @mixed rest (fst ω) i + snd ω * v i
  end.

(* Its covariance. *)
Fixpoint gram (columns : list (I -> R)) i j :=
  match columns with nil => 0 | v :: rest => v i * v j + gram rest i j end.

Hypothesis law_standard : standard law.

(* The mean of a product of four linear functions of z. *)
Lemma quartic a b c d a' b' c' d' :
  law (fun z => (a + z * a') * (b + z * b') * ((c + z * c') * (d + z * d')))
   (a * b * (c * d) + (c' * d' * (a * b) + b' * d' * (a * c) + b' * c' * (a * d)
    + a' * d' * (b * c) + a' * c' * (b * d) + a' * b' * (c * d)) + 3 * (a' * b' * c' * d')).
Proof.
  destruct law_standard as (m1 & m2 & m3 & m4).
  apply (mean_ext (mean_plus (mean_const law (a * b * c * d)) (mean_plus
    (mean_scal (a' * b * c * d + a * b' * c * d + a * b * c' * d + a * b * c * d') m1) (mean_plus
    (mean_scal (c' * d' * (a * b) + b' * d' * (a * c) + b' * c' * (a * d)
      + a' * d' * (b * c) + a' * c' * (b * d) + a' * b' * (c * d)) m2) (mean_plus
    (mean_scal (a * b' * c' * d' + a' * b * c' * d' + a' * b' * c * d' + a' * b' * c' * d) m3)
    (mean_scal (a' * b' * c' * d') m4)))))); intros; ring.
Qed.

(* By induction: take the mean over the last z first. *)
Theorem isserlis columns : gaussian_moments (noise columns) (@mixed columns) (gram columns).
Proof.
  induction columns as [| v rest [two four]]; [split; intros; simpl; ring |]. split.
  - intros i j. exists (fun ω => v i * v j + mixed ω i * mixed ω j). split.
    + intro ω. apply (mean_ext (quartic (mixed ω i) (mixed ω j) 1 1 (v i) (v j) 0 0));
        intros; simpl; ring.
    + exact (mean_plus (mean_const _ _) (two i j)).
  - intros i j k l. eexists. split.
    { intro ω. exact (quartic (mixed ω i) (mixed ω j) (mixed ω k) (mixed ω l)
                              (v i) (v j) (v k) (v l)). }
    eapply mean_ext; [| reflexivity |].
    + cbn [fst]. apply mean_plus; [| apply mean_const]. apply mean_plus; [apply four |].
      do 5 (apply mean_plus; [| apply mean_scal, two]). apply mean_scal, two.
    + simpl. ring.
Qed.
End Construction.
