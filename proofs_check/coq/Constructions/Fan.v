(** Fans: a path that ends at the root, and spokes from some of its nodes straight to the root. *)
From Coq Require Import List QArith.
From ExactGame Require Import Definitions.

Inductive fan_edge := Rim (v : nat) | Spoke (v : nat).

Definition fan_edge_eq (e f : fan_edge) : {e = f} + {e <> f}.
Proof. decide equality; apply Nat.eq_dec. Defined.

(** The path is 1, 2, ..., n + 1, where n + 1 is the root. [Rim v] joins [v] to [v + 1]. *)
Definition fan_path (n : nat) : list fan_edge := map Rim (seq 1 n).

(** Each node [v] of [spokes] has an edge [Spoke v] to the root, which weighs as much as [Rim v]. *)
Definition fan (n : nat) (spokes : list nat) (w : nat -> Q) : graph nat fan_edge :=
  {| nodes := seq 1 (S n);
     edges := fan_path n ++ map Spoke spokes;
     tail_of := fun e => match e with Rim v | Spoke v => v end;
     head_of := fun e => match e with Rim v => S v | Spoke _ => S n end;
     weight := fun e => match e with Rim v | Spoke v => w v end;
     directed := false; node_eq := Nat.eq_dec; edge_eq := fan_edge_eq |}.

(** Theorem 11's cycle of n + 1 edges of weight 1. *)
Definition unit_cycle (n : nat) : graph nat fan_edge := fan n (1%nat :: nil) (fun _ => 1).
