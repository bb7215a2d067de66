(** Network design games with fair cost sharing: the definitions that every theorem is about.

    [Q] is the rationals and [==] their equality. [In x l] says that the list [l] holds [x],
    [incl l m] that [m] holds all of [l], and [NoDup l] that [l] holds nothing twice. *)
From Coq Require Import List QArith.

(** The sum of [f x] over the [x] in the list [l]. *)
Fixpoint sum {A : Type} (l : list A) (f : A -> Q) : Q :=
  match l with nil => 0 | x :: rest => f x + sum rest f end.

(** * Graphs. Nodes and edges are names of any kind, so parallel edges and loops are allowed. *)
Record graph (node edge : Type) := {
  nodes : list node;
  edges : list edge;
  tail_of : edge -> node;
  head_of : edge -> node;
  weight : edge -> Q;
  directed : bool;
  node_eq : forall u v : node, {u = v} + {u <> v};  (* Names can be told apart. *)
  edge_eq : forall e f : edge, {e = f} + {e <> f} }.
Arguments nodes {node edge}. Arguments edges {node edge}. Arguments weight {node edge}.
Arguments tail_of {node edge}. Arguments head_of {node edge}. Arguments directed {node edge}.
Arguments node_eq {node edge}. Arguments edge_eq {node edge}.

Section Graphs.
  Context {node edge : Type} (G : graph node edge).

  Definition is_graph : Prop :=
    NoDup (nodes G) /\ NoDup (edges G) /\
    forall e, In e (edges G) ->
      In (tail_of G e) (nodes G) /\ In (head_of G e) (nodes G) /\ 0 <= weight G e.

  (** The edge [e] leads from [u] to [v]. *)
  Definition leads (e : edge) (u v : node) : Prop :=
    In e (edges G) /\
    (tail_of G e = u /\ head_of G e = v \/
     directed G = false /\ tail_of G e = v /\ head_of G e = u).

  (** A walk is a list of edges that lead from [u] to [v]. A path visits no node twice. *)
  Fixpoint is_walk (u : node) (p : list edge) (v : node) : Prop :=
    match p with nil => u = v | e :: rest => exists x, leads e u x /\ is_walk x rest v end.
  Definition other_end (e : edge) (u : node) : node :=
    if node_eq G u (tail_of G e) then head_of G e else tail_of G e.
  Fixpoint visited (u : node) (p : list edge) : list node :=
    u :: match p with nil => nil | e :: rest => visited (other_end e u) rest end.
  Definition is_path (u : node) (p : list edge) (v : node) : Prop :=
    is_walk u p v /\ NoDup (visited u p).

  Definition uses (p : list edge) (e : edge) : Q := if in_dec (edge_eq G) e p then 1 else 0.
  Definition total_weight (T : list edge) : Q := sum T (weight G).

  (** A spanning tree has one edge fewer than there are nodes, and takes each node to the root. *)
  Definition is_spanning_tree (root : node) (T : list edge) : Prop :=
    In root (nodes G) /\ NoDup T /\ incl T (edges G) /\ S (length T) = length (nodes G) /\
    forall v, In v (nodes G) -> exists p, is_path v p root /\ incl p T.
  Definition is_minimum_spanning_tree (root : node) (T : list edge) : Prop :=
    is_spanning_tree root T /\
    forall T', is_spanning_tree root T' -> total_weight T <= total_weight T'.

  (** [s] is the state that the tree [T] gives: [s v] is the path from [v] to the root in [T]. *)
  Definition is_tree_state (root : node) (T : list edge) (s : node -> list edge) : Prop :=
    forall v, In v (nodes G) -> is_path v (s v) root /\ incl (s v) T.

  (** Subsidies [b] put the amount [b e] on the edge [e]. *)
  Definition are_subsidies (b : edge -> Q) : Prop :=
    forall e, In e (edges G) -> 0 <= b e <= weight G e.
  Definition all_or_nothing (b : edge -> Q) : Prop :=
    forall e, In e (edges G) -> b e == 0 \/ b e == weight G e.
  Definition subsidy_cost (b : edge -> Q) : Q := sum (edges G) b.
End Graphs.

Definition no_subsidies {edge : Type} (e : edge) : Q := 0.

(** * Games. The entry [i] stands for [count i] players on one path; each deviates alone. *)
Record game {node edge : Type} (G : graph node edge) (player : Type) := {
  players : list player;
  source : player -> node;
  target : player -> node;
  count : player -> positive }.
Arguments players {node edge G player}. Arguments count {node edge G player}.
Arguments source {node edge G player}. Arguments target {node edge G player}.

(** In a broadcast game each node [v] but the root has [k v] players, bound for the root. *)
Definition broadcast {node edge : Type} (G : graph node edge) (root : node)
    (k : node -> positive) : game G node :=
  {| players := remove (node_eq G) root (nodes G);
     source := fun v => v; target := fun _ => root; count := k |}.

Section Games.
  Context {node edge player : Type} {G : graph node edge} (N : game G player).

  Definition is_game : Prop :=
    is_graph G /\ NoDup (players N) /\
    forall i, In i (players N) -> In (source N i) (nodes G) /\ In (target N i) (nodes G).

  (** A state [s] gives each player [i] a path [s i]. *)
  Definition is_state (s : player -> list edge) : Prop :=
    forall i, In i (players N) -> is_path G (source N i) (s i) (target N i).

  (** The number of players on the edge [e], and the weight of the edges that have any. *)
  Definition load (s : player -> list edge) (e : edge) : Q :=
    sum (players N) (fun i => inject_Z (Zpos (count N i)) * uses G (s i) e).
  Definition state_weight (s : player -> list edge) : Q :=
    sum (edges G) (fun e => if Qeq_bool (load s e) 0 then 0 else weight G e).

  (** What player [i] pays, and what she would pay if she alone moved to the path [p]. *)
  Definition cost (b : edge -> Q) (s : player -> list edge) (i : player) : Q :=
    sum (s i) (fun e => (weight G e - b e) / load s e).
  Definition deviation_cost (b : edge -> Q) (s : player -> list edge) (i : player)
      (p : list edge) : Q :=
    sum p (fun e => (weight G e - b e) / (load s e + 1 - uses G (s i) e)).

  (** With the subsidies [b], no player gains by any path. *)
  Definition is_equilibrium (b : edge -> Q) (s : player -> list edge) : Prop :=
    is_state s /\
    forall i p, In i (players N) -> is_path G (source N i) p (target N i) ->
      cost b s i <= deviation_cost b s i p.
  Definition enforces (b : edge -> Q) (s : player -> list edge) : Prop :=
    are_subsidies G b /\ is_equilibrium b s.
End Games.
