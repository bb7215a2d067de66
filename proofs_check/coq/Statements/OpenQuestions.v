(** An answer to an open question of the paper: all-or-nothing subsidies of a share below 1 of its
    weight enforce every minimum spanning tree. *)
From Coq Require Import QArith.
From ExactGame Require Import Definitions.

(** The share [share] is enough in every undirected broadcast game, whatever its counts [k]. *)
Definition all_or_nothing_share_suffices (share : Q) : Prop :=
  forall (node edge : Type) (G : graph node edge) r k T s,
    is_graph G -> directed G = false -> is_minimum_spanning_tree G r T -> is_tree_state G r T s ->
    exists b, all_or_nothing G b /\ enforces (broadcast G r k) b s /\
      subsidy_cost G b <= share * total_weight G T.

Definition all_or_nothing_upper_bound : Prop := all_or_nothing_share_suffices (133 # 193).

(** 15/23 = 0.652... is less than 2/3. *)
Definition all_or_nothing_upper_bound_sharper : Prop := all_or_nothing_share_suffices (15 # 23).
