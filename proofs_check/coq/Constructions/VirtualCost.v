(** The virtual cost of Lemma 7's proof. It can be infinite, which no real of Coq is. *)
From Coq Require Import List Reals.
Local Open Scope R_scope.

Inductive extended_real := Finite (x : R) | Infinite.

Definition extended_plus (x y : extended_real) : extended_real :=
  match x, y with Finite x, Finite y => Finite (x + y) | _, _ => Infinite end.

Fixpoint real_sum {A : Type} (l : list A) (f : A -> R) : R :=
  match l with nil => 0 | a :: rest => f a + real_sum rest f end.
Fixpoint extended_sum {A : Type} (l : list A) (f : A -> extended_real) : extended_real :=
  match l with nil => Finite 0 | a :: rest => extended_plus (f a) (extended_sum rest f) end.

(** c ln (p / q), for positive [c] and [p]. It is infinite at q = 0. *)
Definition scaled_log (c p q : R) : extended_real :=
  if Req_EM_T q 0 then Infinite else Finite (c * ln (p / q)).

(** For an edge of weight [c] with [m] heavy players and the subsidy [y]. *)
Definition virtual_cost (c : R) (m : nat) (y : R) : extended_real :=
  scaled_log c (INR m) (INR m - 1 + y / c).

(** Definition 9: no edge of [l] has a subsidy until the less crowded ones are paid in full. *)
Definition is_packed {edge : Type} (c : R) (m : edge -> nat) (y : edge -> R) (l : list edge) :=
  forall a a', In a l -> In a' l -> y a < c -> (m a < m a')%nat -> y a' = 0.
