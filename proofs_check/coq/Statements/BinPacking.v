(** The Bypass gadget, and the reduction from bin packing. *)
From Coq Require Import List QArith.
From ExactGame Require Import Definitions Constructions.BinPacking.

(** [G] is a Bypass gadget with anything at all attached to its connector. The basic path runs
    from the root [c 0] to the connector [c l], and its edge [basic p] ends at [c p]. *)
Definition is_bypass_graph {node edge : Type} (G : graph node edge) (capacity : nat)
    (c : nat -> node) (basic : nat -> edge) (bypass : edge) : Prop :=
  let l := basic_length capacity in
  is_graph G /\ directed G = false /\
  (forall p q, (p <= l)%nat -> (q <= l)%nat -> c p = c q -> p = q) /\
  (forall p, (p < l)%nat -> leads G (basic (S p)) (c (S p)) (c p) /\ weight G (basic (S p)) == 1) /\
  leads G bypass (c l) (c O) /\ weight G bypass == bypass_weight capacity /\
  (forall e v, leads G e (c O) v -> e = basic 1%nat \/ e = bypass) /\
  (forall p e v, (0 < p < l)%nat -> leads G e (c p) v -> e = basic p \/ e = basic (S p)).

(** The basic path has the least length at which the bypass edge outweighs 1. Let there be [beta]
    players besides the path's own; with [k v = 1] throughout, that is a subgraph of [beta] nodes.
    In a minimum spanning tree the connector's player gains by the bypass edge if [beta] is below
    the capacity. Otherwise no player of the basic path gains by any path. *)
Definition lemma_4 : Prop :=
  forall capacity : nat, let l := basic_length capacity in
    1 < harmonic_span capacity l /\ (forall m, (m < l)%nat -> harmonic_span capacity m <= 1) /\
    forall (node edge : Type) (G : graph node edge) c basic bypass k beta T s,
      let N := broadcast G (c O) k in
      is_bypass_graph G capacity c basic bypass ->
      (forall p, (0 < p < l)%nat -> k (c p) = 1%positive) ->
      sum (players N) (fun v => inject_Z (Zpos (k v))) == inject_Z (Z.of_nat (l + beta)) ->
      is_minimum_spanning_tree G (c O) T -> is_tree_state G (c O) T s ->
      ((beta < capacity)%nat ->
         deviation_cost N no_subsidies s (c l) (bypass :: nil) < cost N no_subsidies s (c l)) /\
      ((capacity <= beta)%nat -> forall p path, (0 < p <= l)%nat -> is_path G (c p) path (c O) ->
         cost N no_subsidies s (c p) <= deviation_cost N no_subsidies s (c p) path).

(** [T] is made of the basic paths and, for each item, the edge to the connector of one bin. *)
Definition is_allocation (P : bin_packing) (T : list packing_edge) : Prop :=
  NoDup T /\ exists bin_of, (forall i, In i (items P) -> In (bin_of i) (bins P)) /\
    forall e, In e T <-> In e (edges (packing_graph P)) /\
      match e with BasicEdge _ _ => True | BypassEdge _ => False | ItemEdge i j => j = bin_of i end.

(** Those are the minimum spanning trees. They weigh K, and one is an equilibrium exactly when the
    items pack. So that is also the answer to Stable Network Design with budget 0 and this K. *)
Definition theorem_3 : Prop :=
  forall P, is_strict P ->
    let G := packing_graph P in let N := packing_game P in
    is_game N /\
    (exists T, is_minimum_spanning_tree G PackingRoot T) /\
    (forall T, is_minimum_spanning_tree G PackingRoot T <-> is_allocation P T) /\
    (forall T, is_minimum_spanning_tree G PackingRoot T -> total_weight G T == packing_bound P) /\
    (items_pack P <->
       exists T s, is_minimum_spanning_tree G PackingRoot T /\ is_tree_state G PackingRoot T s /\
         is_equilibrium N no_subsidies s) /\
    (items_pack P <->
       exists T s b, is_spanning_tree G PackingRoot T /\ is_tree_state G PackingRoot T s /\
         total_weight G T <= packing_bound P /\ subsidy_cost G b <= 0 /\ enforces N b s).
