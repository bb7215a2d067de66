(** Theorem 5's broadcast game as a function of a cubic graph, and the branches of its trees. *)
From Coq Require Import List QArith.
From ExactGame Require Import Definitions.
Import ListNotations.

(** * Cubic graphs. A graph [H] is the list of its edges, each a pair of vertices. *)
Definition endpoints (e : nat * nat) : list nat := [fst e; snd e].

(** The vertices, in the order in which they first appear. *)
Definition vertices (H : list (nat * nat)) : list nat :=
  rev (nodup Nat.eq_dec (rev (flat_map endpoints H))).
Definition edges_at (H : list (nat * nat)) (a : nat) : list (nat * nat) :=
  filter (fun e => (fst e =? a) || (snd e =? a)) H.

(** No edge is given twice, in either direction, none is a loop, and every degree is 3. *)
Definition is_cubic (H : list (nat * nat)) : Prop :=
  NoDup H /\ (forall a b, In (a, b) H -> ~ In (b, a) H) /\
  forall a, In a (vertices H) -> length (edges_at H a) = 3%nat.

Definition is_independent (H : list (nat * nat)) (I : list nat) : Prop :=
  NoDup I /\ incl I (vertices H) /\ forall a b, In (a, b) H -> In a I -> ~ In b I.

(** * The game. [OfVertex] gives the paper's set U, and [OfEdge] its set V. *)
Inductive cubic_node := CubicRoot | OfVertex (a : nat) | OfEdge (e : nat * nat).
Inductive cubic_edge := Direct (v : cubic_node) | Incidence (a : nat) (e : nat * nat).

Definition cubic_node_dec (u v : cubic_node) : {u = v} + {u <> v}.
Proof. decide equality; [|decide equality]; apply Nat.eq_dec. Defined.
Definition cubic_edge_dec (e f : cubic_edge) : {e = f} + {e <> f}.
Proof. decide equality; [apply cubic_node_dec | decide equality |]; apply Nat.eq_dec. Defined.

Definition cubic_players (H : list (nat * nat)) : list cubic_node :=
  map OfVertex (vertices H) ++ map OfEdge H.

Definition cubic_graph (H : list (nat * nat)) (delta : Q) : graph cubic_node cubic_edge :=
  {| nodes := CubicRoot :: cubic_players H;
     edges := map Direct (cubic_players H) ++
              flat_map (fun e => map (fun a => Incidence a e) (endpoints e)) H;
     tail_of f := match f with Direct v => v | Incidence a _ => OfVertex a end;
     head_of f := match f with Direct _ => CubicRoot | Incidence _ e => OfEdge e end;
     weight f := match f with Direct _ => 1 | Incidence _ _ => (2 + delta) / 3 end;
     directed := false;
     node_eq := cubic_node_dec;
     edge_eq := cubic_edge_dec |}.

Definition cubic_game (H : list (nat * nat)) (delta : Q) : game (cubic_graph H delta) cubic_node :=
  broadcast (cubic_graph H delta) CubicRoot (fun _ => 1%positive).

(** * Branches. In a tree's state [s], the branch on the edge [Direct top] holds the nodes whose
    paths use that edge. Its depth is the number of edges in the longest of those paths. *)
Inductive branch_type := TypeA | TypeB | TypeC | TypeD | TypeE.

Section Branches.
  Variables (H : list (nat * nat)) (s : cubic_node -> list cubic_edge) (top : cubic_node).

  Definition branch : list cubic_node :=
    filter (fun v => if in_dec cubic_edge_dec (Direct top) (s v) then true else false)
      (cubic_players H).
  Definition branch_depth : nat := list_max (map (fun v => length (s v)) branch).

  Definition branch_has_type (t : branch_type) : Prop :=
    match t with
    | TypeA => branch_depth = 1 /\ length branch = 1
    | TypeB => branch_depth = 2 /\ length branch = 4 /\ exists a, top = OfVertex a
    | TypeC => branch_depth = 2 /\ (length branch = 2 \/ length branch = 3)
    | TypeD => branch_depth = 3
    | TypeE => branch_depth >= 4
    end%nat.
End Branches.
