(** A graph with counts of players, written out as the paper does: one player at each node, and
    each further one at a leaf of her own, on an edge of weight 0. *)
From Coq Require Import List QArith.
From ExactGame Require Import Definitions.

Section Leaves.
  Context {node edge : Type} (G : graph node edge) (k : node -> positive).

  (** The leaves of [v] are (v, 1) to (v, k v - 1). *)
  Local Notation leaf := (node * nat)%type.
  Definition leaves : list leaf :=
    flat_map (fun v => map (pair v) (seq 1 (pred (Pos.to_nat (k v))))) (nodes G).

  (** [inl] marks a node or an edge of [G], and [inr] a leaf or its edge. *)
  Definition and_leaves {A : Type} (l : list A) : list (A + leaf) := map inl l ++ map inr leaves.

  (** The node of [G] at which a player was counted. *)
  Definition counted_at (v : node + leaf) : node := match v with inl v => v | inr x => fst x end.

  Definition or_leaf_dec {A : Type} (same : forall a b : A, {a = b} + {a <> b})
      (x y : A + leaf) : {x = y} + {x <> y}.
  Proof.
    decide equality.
    decide equality; [apply Nat.eq_dec | apply (node_eq G)].
  Defined.

  Definition with_leaves : graph (node + leaf) (edge + leaf) :=
    {| nodes := and_leaves (nodes G);
       edges := and_leaves (edges G);
       tail_of e := match e with inl e => inl (tail_of G e) | inr x => inr x end;
       head_of e := match e with inl e => inl (head_of G e) | inr x => inl (fst x) end;
       weight e := match e with inl e => weight G e | inr _ => 0 end;
       directed := directed G;
       node_eq := or_leaf_dec (node_eq G);
       edge_eq := or_leaf_dec (edge_eq G) |}.
End Leaves.
