(** What share of its weight it takes to enforce a minimum spanning tree. [exp 1] is e, and [Q2R]
    reads a rational as a real. *)
From Coq Require Import List QArith Qreals Reals.
From ExactGame Require Import Definitions Constructions.Fan Constructions.VirtualCost.
Local Open Scope Q_scope.

(** [T] is a minimum spanning tree of an undirected graph, and [s] its state. *)
Definition minimum_tree_instance {node edge} (G : graph node edge) r T s : Prop :=
  is_graph G /\ directed G = false /\ is_minimum_spanning_tree G r T /\ is_tree_state G r T s.

Definition one_player_each {node : Type} (v : node) : positive := 1%positive.

(** * Upper bounds *)
Definition theorem_6 : Prop :=
  forall (node edge : Type) (G : graph node edge) r k T s, minimum_tree_instance G r T s ->
    exists b, enforces (broadcast G r k) b s /\
      (Q2R (subsidy_cost G b) <= Q2R (total_weight G T) / exp 1)%R.

(** The same where every weight is 0 or [c]. *)
Definition lemma_7 : Prop :=
  forall (node edge : Type) (G : graph node edge) r k T s c, minimum_tree_instance G r T s ->
    0 < c -> (forall e, In e (edges G) -> weight G e == 0 \/ weight G e == c) ->
    exists b, enforces (broadcast G r k) b s /\
      (Q2R (subsidy_cost G b) <= Q2R (total_weight G T) / exp 1)%R.

(** If no path of the tree has more than [d] edges, the share (1 - 1/d)^d is enough. *)
Definition theorem_6_sharper : Prop :=
  forall (node edge : Type) (G : graph node edge) r k T s (d : Z), minimum_tree_instance G r T s ->
    (2 <= d)%Z -> (forall v, In v (nodes G) -> (Z.of_nat (length (s v)) <= d)%Z) ->
    exists b, enforces (broadcast G r k) b s /\ (forall e, ~ In e T -> b e == 0) /\
      subsidy_cost G b == (1 - 1 / inject_Z d) ^ d * total_weight G T.

(** * Lower bounds *)

(** Some tree needs nearly the share [share], in subsidies of the kind [allowed]. *)
Definition needs_share (allowed : graph nat fan_edge -> (fan_edge -> Q) -> Prop) (share : R) :=
  forall epsilon, (0 < epsilon)%R ->
    exists G r T s, minimum_tree_instance G r T s /\ 0 < total_weight G T /\
      forall b, allowed G b -> enforces (broadcast G r one_player_each) b s ->
        ((share - epsilon) * Q2R (total_weight G T) <= Q2R (subsidy_cost G b))%R.

(** The share 1/e can be needed. The witness is a cycle with [n] players, less one edge. *)
Definition theorem_11 : Prop :=
  needs_share (fun _ _ => True) (1 / exp 1) /\
  forall n, (1 <= n)%nat ->
    is_minimum_spanning_tree (unit_cycle n) (S n) (fan_path n) /\
    forall b s, is_tree_state (unit_cycle n) (S n) (fan_path n) s ->
      enforces (broadcast (unit_cycle n) (S n) one_player_each) b s ->
      ((INR n + 1) / exp 1 - 2 <= Q2R (subsidy_cost (unit_cycle n) b))%R.

(** All-or-nothing, the share e/(2e - 1) can be needed. Weights are rational, so the witness has
    a rational x next to the paper's. *)
Definition theorem_21 : Prop := needs_share all_or_nothing (exp 1 / (2 * exp 1 - 1)).

(** Refuted: that the share of Theorem 21 is always enough. *)
Definition conjecture_all_or_nothing : Prop :=
  forall (node edge : Type) (G : graph node edge) r T s, minimum_tree_instance G r T s ->
    exists b, all_or_nothing G b /\ enforces (broadcast G r one_player_each) b s /\
      (Q2R (subsidy_cost G b) <= exp 1 / (2 * exp 1 - 1) * Q2R (total_weight G T))%R.

(** * Virtual costs *)

(** If [n] players in all share a heavy edge, each pays at most its virtual cost. *)
Definition claim_8 : Prop :=
  forall c y m n, (0 < c)%R -> (0 <= y <= c)%R -> (1 <= m <= n)%nat ->
    match virtual_cost c m y with
    | Finite x => ((c - y) / INR n <= x)%R
    | Infinite => m = 1%nat /\ y = 0%R
    end.

(** If the numbers [m] of heavy players on the heavy edges of the path [q] are consecutive and end
    at [t], the virtual costs of packed subsidies [y] telescope. Light edges weigh 0. *)
Definition claim_10 : Prop :=
  forall (edge : Type) (q : list edge) (heavy : edge -> bool) m y c t, let q' := filter heavy q in
    (0 < c)%R -> (forall a, In a q -> 0 <= y a <= if heavy a then c else 0)%R ->
    (1 <= t)%nat -> (length q' <= t)%nat ->
    (forall j, In j (map m q') <-> (t - length q' < j <= t)%nat) -> is_packed c m y q' ->
    extended_sum q (fun a => if heavy a then virtual_cost c (m a) (y a) else Finite 0) =
    scaled_log c (INR t) (INR t - INR (length q') + real_sum q y / c).
