(* Powers, sums and products over integer indices: all that the generated
   formulas use beyond Coq's own real numbers. *)
From Coq Require Export ZArith Reals Lia Lra.
#[global] Open Scope R_scope.

(* x ^ 3 has a fixed exponent; x ** k has any integer, negative ones too. *)
Notation "x ** k" := (powerRZ x k%Z) (at level 30, right associativity).

(* f first, ..., f last, combined by op. An empty range gives unit. *)
Definition fold (op : R -> R -> R) (unit : R) (f : Z -> R)
    (first last : Z) : R :=
  nat_rect (fun _ => R) unit
    (fun k earlier => op earlier (f (first + Z.of_nat k)%Z))
    (Z.to_nat (last - first + 1)).

Definition total := fold Rplus 0.
Definition product := fold Rmult 1.

(* The number of entries of a vector, and the product of a function over them. *)
Definition dimension (v : list R) : Z := Z.of_nat (length v).
Definition product_over (f : R -> R) (v : list R) : R :=
  List.fold_right (fun x rest => f x * rest) 1 v.
