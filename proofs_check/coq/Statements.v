(** The statements of Augustine, Caragiannis, Fanelli and Kalaitzis, "Enforcing efficient equilibria
    in network design games via subsidies", in the paper's order. Nothing is proved here.

    They are written in the words of Definitions.v and Constructions/. [exp 1] is e, and [Q2R]
    reads a rational as a real. *)
From Coq Require Import List Permutation QArith Qabs Qreals Reals.
From ExactGame Require Import Definitions.
From ExactGame.Constructions Require Import BinPacking IndependentSet Fan Leaves VirtualCost.
From ExactGame.Constructions Require Sat.
Local Open Scope Q_scope.

(** * Which subsidies enforce a state: Theorem 1 and Lemma 2 *)

Section EnforcementPrograms.
  Context {node edge player : Type} {G : graph node edge} (N : game G player).
  Variables (s : player -> list edge) (b : edge -> Q).

  (** LP (1) has a row for each player and each of her paths. *)
  Definition path_program : Prop :=
    are_subsidies G b /\
    forall i p, In i (players N) -> is_path G (source N i) p (target N i) ->
      sum (s i) (fun e => (weight G e - b e) / load N s e) <=
      sum p (fun e => (weight G e - b e) / (load N s e + 1 - uses G (s i) e)).

  (** LP (2) has a potential [pi i v] for each player and node instead. *)
  Definition compact_program (pi : player -> node -> Q) : Prop :=
    are_subsidies G b /\
    forall i, In i (players N) ->
      (forall e u v, leads G e u v ->
         pi i v <= pi i u + (weight G e - b e) / (load N s e + 1 - uses G (s i) e)) /\
      pi i (source N i) == 0 /\
      sum (s i) (fun e => (weight G e - b e) / load N s e) <= pi i (target N i) /\
      (forall v, In v (nodes G) -> 0 <= pi i v).

  (** The same subsidies, less those on edges that nobody uses. *)
  Definition on_used_edges (e : edge) : Q := if Qeq_bool (load N s e) 0 then 0 else b e.
End EnforcementPrograms.

(** Both programs admit exactly the enforcing subsidies, and unused edges need none. *)
Definition theorem_1 : Prop :=
  forall (node edge player : Type) (G : graph node edge) (N : game G player) s b,
    is_game N -> is_state N s ->
    (enforces N b s <-> path_program N s b) /\
    (enforces N b s <-> exists pi, compact_program N s b pi) /\
    (enforces N b s ->
       enforces N (on_used_edges N s b) s /\
       subsidy_cost G (on_used_edges N s b) <= subsidy_cost G b).

(** The rows of LP (3): nobody gains by one edge [e] outside the tree, for which she is charged
    [charge e], and then the tree's path to the root. *)
Definition broadcast_rows {node edge : Type} (G : graph node edge) r k (T : list edge) s b
    (charge : edge -> Q) : Prop :=
  forall e u v, leads G e u v -> u <> r -> ~ In e T ->
    cost (broadcast G r k) b s u <= charge e + deviation_cost (broadcast G r k) b s u (s v).

(** The rows decide enforcement if they charge the weight less the subsidy. The printed rows
    charge the whole weight, which is right when only the tree is subsidised. *)
Definition lemma_2 : Prop :=
  forall (node edge : Type) (G : graph node edge) r k T s b,
    is_graph G -> is_spanning_tree G r T -> is_tree_state G r T s -> are_subsidies G b ->
    (enforces (broadcast G r k) b s <-> broadcast_rows G r k T s b (fun e => weight G e - b e)) /\
    ((forall e, In e (edges G) -> ~ In e T -> b e == 0) ->
     (enforces (broadcast G r k) b s <-> broadcast_rows G r k T s b (weight G))).

(** Refuted: that the printed rows decide enforcement whichever edges are subsidised. *)
Definition lemma_2_off_tree : Prop :=
  forall (node edge : Type) (G : graph node edge) r T s b, let k := fun _ => 1%positive in
    is_graph G -> directed G = false ->
    is_spanning_tree G r T -> is_tree_state G r T s -> are_subsidies G b ->
    (enforces (broadcast G r k) b s <-> broadcast_rows G r k T s b (weight G)).

(** * Counts of players are leaves on edges of weight 0

    The paper has one player at each node. Theorems 3 and 12 count those of its leaves there too. *)

Definition one_player_each {node : Type} (v : node) : positive := 1%positive.

(** Writing the leaves out changes nothing. Their edges join every spanning tree and get no
    subsidy. Weights, loads and costs stay, and so does whether a player gains by some path. *)
Definition counts_are_leaves : Prop :=
  forall (node edge : Type) (G : graph node edge) r k, is_graph G ->
    let G' := with_leaves G k in
    let N := broadcast G r k in let N' := broadcast G' (inl r) one_player_each in
    is_graph G' /\
    (forall T', is_spanning_tree G' (inl r) T' -> exists T, Permutation T' (and_leaves G k T)) /\
    (forall b', let b := fun e => b' (inl e) in
       (are_subsidies G' b' <->
          are_subsidies G b /\ forall x, In x (leaves G k) -> b' (inr x) == 0) /\
       (are_subsidies G' b' ->
          subsidy_cost G' b' == subsidy_cost G b /\
          (all_or_nothing G' b' <-> all_or_nothing G b))) /\
    forall T T', Permutation T' (and_leaves G k T) ->
      total_weight G' T' == total_weight G T /\
      (is_spanning_tree G' (inl r) T' <-> is_spanning_tree G r T) /\
      (is_minimum_spanning_tree G' (inl r) T' <-> is_minimum_spanning_tree G r T) /\
      forall s s' b', let b := fun e => b' (inl e) in
        is_spanning_tree G r T -> is_tree_state G r T s -> is_tree_state G' (inl r) T' s' ->
        are_subsidies G' b' ->
        (enforces N' b' s' <-> enforces N b s) /\
        (forall e, load N' s' (inl e) == load N s e) /\
        forall v', In v' (nodes G') -> let v := counted_at v' in
          cost N' b' s' v' == cost N b s v /\
          (forall p, incl p (edges G) ->
             deviation_cost N' b' s' v' (map inl p) == deviation_cost N b s v p) /\
          ((forall p, is_path G' v' p (inl r) -> cost N' b' s' v' <= deviation_cost N' b' s' v' p)
           <-> forall p, is_path G v p r -> cost N b s v <= deviation_cost N b s v p).

(** * The reduction from bin packing: Theorem 3 and Lemma 4 *)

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

(** * The reduction from independent sets of cubic graphs: Theorem 5 *)

Definition size_of {A : Type} (l : list A) : Q := inject_Z (Z.of_nat (length l)).

(** 5n/2 - (1 - delta) m, for a graph of n vertices and a set of m. *)
Definition independent_weight H (delta : Q) (I : list nat) : Q :=
  (5 # 2) * size_of (vertices H) - (1 - delta) * size_of I.

(** The weight of the best equilibrium over that of the best state. *)
Definition is_price_of_stability {node edge player : Type} {G : graph node edge}
    (N : game G player) (ratio : Q) : Prop :=
  exists best optimum, ratio == state_weight N best / state_weight N optimum /\
    is_equilibrium N no_subsidies best /\ is_state N optimum /\
    (forall s, is_equilibrium N no_subsidies s -> state_weight N best <= state_weight N s) /\
    (forall s, is_state N s -> state_weight N optimum <= state_weight N s).

(** The two sides of the gap, divided by k. *)
Definition gap_low (delta eps : Q) : Q := 570 + 140 * delta + (1 - delta) * eps.
Definition gap_high (delta eps : Q) : Q := 571 + 139 * delta - (1 - delta) * eps.

Definition theorem_5 : Prop :=
  (forall H delta, let G := cubic_graph H delta in let N := cubic_game H delta in
     is_cubic H -> 0 < delta <= 1 # 4 ->
     is_game N /\
     (* The weights of equilibrium trees are those that the independent sets give. *)
     (forall W,
        (exists T s, is_spanning_tree G CubicRoot T /\ is_tree_state G CubicRoot T s /\
           is_equilibrium N no_subsidies s /\ total_weight G T == W) <->
        (exists I, is_independent H I /\ W == independent_weight H delta I)) /\
     (* There are no other equilibria. *)
     (forall s, is_equilibrium N no_subsidies s ->
        exists T, is_spanning_tree G CubicRoot T /\ forall v, In v (players N) -> incl (s v) T) /\
     (* So a largest independent set gives the price of stability. *)
     (forall I M, is_independent H I -> (forall J, is_independent H J -> size_of J <= size_of I) ->
        is_minimum_spanning_tree G CubicRoot M ->
        is_price_of_stability N (independent_weight H delta I / total_weight G M)) /\
     (* Berman and Karpinski's gap in sizes becomes one in weights. *)
     (forall k eps, size_of (vertices H) == 284 * k ->
        ((exists I, is_independent H I /\ (140 - eps) * k <= size_of I) ->
           exists s, is_equilibrium N no_subsidies s /\
             state_weight N s <= gap_low delta eps * k) /\
        ((forall I, is_independent H I -> size_of I <= (139 + eps) * k) ->
           forall s, is_equilibrium N no_subsidies s ->
             gap_high delta eps * k <= state_weight N s)))
  /\
  (* Its ratio tends to 571/570 as delta and eps tend to 0. *)
  (forall error, 0 < error -> exists small, 0 < small /\
     forall delta eps, 0 < delta <= small -> 0 < eps <= small ->
       Qabs (gap_high delta eps / gap_low delta eps - (571 # 570)) <= error).

(** Every node but the root lies on a branch, and every branch has exactly one type. One of type C,
    D or E holds a player who gains by her direct edge. A tree is an equilibrium exactly when all
    its branches have type A or B. *)
Definition theorem_5_branches : Prop :=
  forall H delta T s, let G := cubic_graph H delta in let N := cubic_game H delta in
    is_cubic H -> 0 < delta <= 1 # 4 ->
    is_spanning_tree G CubicRoot T -> is_tree_state G CubicRoot T s ->
    (forall v, In v (cubic_players H) -> exists top, In (Direct top) T /\ In v (branch H s top)) /\
    (forall top, In (Direct top) T -> exists! t, branch_has_type H s top t) /\
    (forall top t, In (Direct top) T -> branch_has_type H s top t -> t <> TypeA -> t <> TypeB ->
       exists v, In v (branch H s top) /\
         deviation_cost N no_subsidies s v (Direct v :: nil) < cost N no_subsidies s v) /\
    (is_equilibrium N no_subsidies s <->
       forall top, In (Direct top) T ->
         branch_has_type H s top TypeA \/ branch_has_type H s top TypeB).

(** * The share 1/e of a minimum spanning tree: Theorems 6 and 11 *)

(** [T] is a minimum spanning tree of an undirected graph, and [s] its state. *)
Definition minimum_tree_instance {node edge} (G : graph node edge) r T s : Prop :=
  is_graph G /\ directed G = false /\ is_minimum_spanning_tree G r T /\ is_tree_state G r T s.

(** * Upper bounds *)
Definition theorem_6 : Prop :=
  forall (node edge : Type) (G : graph node edge) r k T s, minimum_tree_instance G r T s ->
    exists b, enforces (broadcast G r k) b s /\
      (Q2R (subsidy_cost G b) <= Q2R (total_weight G T) / exp 1)%R.

(** If no path of the tree has more than [d] edges, the share (1 - 1/d)^d is enough. *)
Definition theorem_6_sharper : Prop :=
  forall (node edge : Type) (G : graph node edge) r k T s (d : Z), minimum_tree_instance G r T s ->
    (2 <= d)%Z -> (forall v, In v (nodes G) -> (Z.of_nat (length (s v)) <= d)%Z) ->
    exists b, enforces (broadcast G r k) b s /\ (forall e, ~ In e T -> b e == 0) /\
      subsidy_cost G b == (1 - 1 / inject_Z d) ^ d * total_weight G T.

(** The same where every weight is 0 or [c]. *)
Definition lemma_7 : Prop :=
  forall (node edge : Type) (G : graph node edge) r k T s c, minimum_tree_instance G r T s ->
    0 < c -> (forall e, In e (edges G) -> weight G e == 0 \/ weight G e == c) ->
    exists b, enforces (broadcast G r k) b s /\
      (Q2R (subsidy_cost G b) <= Q2R (total_weight G T) / exp 1)%R.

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

(** * The reduction from 3SAT-4: Theorem 12 and its lemmas

    [Sat.in_tree_state I s] says that [I] holds a 3SAT-4 formula, a proper labelling, numbers n_j
    with n_9 >= 7 and n_j >= 4 n_(j+1)^2, and a K >= 1; and that [s] is the state of its tree.
    [Sat.stays I b s v] says that no path at all is cheaper for a player at [v]. The auxiliary
    leaves are counted as further players at the nodes that they hang on, as [counts_are_leaves]
    allows. *)

(** The tree is a minimum spanning tree with the intended loads. All-or-nothing subsidies of 3|C|
    enforce it if the formula is satisfiable; if it is not, they cost at least K. *)
Definition satisfiability_gap (I : Sat.instance) : Prop :=
  let G := Sat.sat_graph I in
  let N := Sat.sat_game I in
  is_game N /\ is_minimum_spanning_tree G Sat.Root (Sat.sat_tree I) /\
  (exists s, is_tree_state G Sat.Root (Sat.sat_tree I) s) /\
  forall s, is_tree_state G Sat.Root (Sat.sat_tree I) s ->
    (forall a, In a (Sat.appearances I) ->
       load N s (Sat.FalseEdge a) == Sat.n_at I a /\
       load N s (Sat.TrueEdge a) == Sat.n_at I a - 3) /\
    (Sat.satisfiable (Sat.clauses I) ->
       exists b, all_or_nothing G b /\ enforces N b s /\
         subsidy_cost G b == 3 * inject_Z (Z.of_nat (length (Sat.clauses I)))) /\
    (~ Sat.satisfiable (Sat.clauses I) ->
       forall b, all_or_nothing G b -> enforces N b s -> Sat.heavy I <= subsidy_cost G b).

(** Every 3SAT-4 formula has a proper labelling. With any such labelling and any K >= 1 the gap
    holds, for the paper's n_j and for all others that grow as fast. *)
Definition theorem_12 : Prop :=
  Sat.grows_fast Sat.paper_n /\
  forall phi, Sat.is_3sat4 phi ->
    (exists label, Sat.is_labelling phi label) /\
    forall label K, Sat.is_labelling phi label -> 1 <= K ->
      satisfiability_gap (Sat.Build_instance phi label Sat.paper_n K) /\
      forall n, Sat.grows_fast n -> satisfiability_gap (Sat.Build_instance phi label n K).

(** Under a light assignment, every non-critical player stays. *)
Definition lemma_13 : Prop :=
  forall I s b, Sat.in_tree_state I s -> Sat.light I b ->
  forall v, In v (players (Sat.sat_game I)) -> Sat.is_critical v = false -> Sat.stays I b s v.

(** The literal players all stay exactly when the assignment is balanced. *)
Definition lemma_14 : Prop :=
  forall I s b, Sat.in_tree_state I s -> Sat.light I b ->
  (forall a, In a (Sat.appearances I) -> Sat.stays I b s (Sat.V2 a) /\ Sat.stays I b s (Sat.V3 a))
  <-> Sat.balanced I b.

(** The path from a gadget's start to the root costs any player at most 1/(2 n_j^2). On an edge
    that she uses already, [deviation_cost] charges what she pays now. *)
Definition lemma_15 : Prop :=
  forall I s b, Sat.in_tree_state I s -> Sat.light I b -> Sat.balanced I b ->
  forall a v, In a (Sat.appearances I) -> In v (players (Sat.sat_game I)) ->
    deviation_cost (Sat.sat_game I) b s v (s (Sat.start a)) <= 1 / (2 * Sat.n_at I a ^ 2).

(** The players between two appearances of one literal l stay exactly when the two gadgets'
    edges of E(l) are subsidised, or else those of E(not l). *)
Definition lemma_16 : Prop :=
  forall I s b, Sat.in_tree_state I s -> Sat.light I b -> Sat.balanced I b ->
  forall a a', In (a, a') (Sat.links I) -> Sat.literal_at I a' = Sat.literal_at I a ->
    Sat.stays I b s (Sat.U1 (a, a')) /\ Sat.stays I b s (Sat.U2 (a, a')) <->
    b (Sat.TrueEdge a) == 1 /\ b (Sat.TrueEdge a') == 1 \/
    b (Sat.FalseEdge a) == 1 /\ b (Sat.FalseEdge a') == 1.

(** The same between an appearance of l and one of its negation. *)
Definition lemma_17 : Prop :=
  forall I s b, Sat.in_tree_state I s -> Sat.light I b -> Sat.balanced I b ->
  forall a a', In (a, a') (Sat.links I) ->
    Sat.literal_at I a' = Sat.negation (Sat.literal_at I a) ->
    Sat.stays I b s (Sat.U1 (a, a')) /\ Sat.stays I b s (Sat.U2 (a, a')) <->
    b (Sat.TrueEdge a) == 1 /\ b (Sat.FalseEdge a') == 1 \/
    b (Sat.FalseEdge a) == 1 /\ b (Sat.TrueEdge a') == 1.

(** The consistency players all stay exactly when the balanced assignment is consistent. *)
Definition corollary_18 : Prop :=
  forall I s b, Sat.in_tree_state I s -> Sat.light I b -> Sat.balanced I b ->
  (forall k, In k (Sat.links I) -> Sat.stays I b s (Sat.U1 k) /\ Sat.stays I b s (Sat.U2 k))
  <-> Sat.consistent I b.

(** A light assignment enforces the tree exactly when it is balanced and consistent, and
    subsidises E(l) for some literal l of each clause. *)
Definition lemma_19 : Prop :=
  forall I s b, Sat.in_tree_state I s -> Sat.light I b ->
  enforces (Sat.sat_game I) b s <->
  Sat.balanced I b /\ Sat.consistent I b /\
  forall clause, In clause (Sat.clauses I) ->
    exists l, In l clause /\ Sat.subsidises b (Sat.edges_for I l).

(** Some light assignment enforces the tree exactly when the formula is satisfiable. Indeed
    [Sat.subsidies_for] takes the satisfying values, one to one, onto those assignments. *)
Definition corollary_20 : Prop :=
  forall I s, Sat.in_tree_state I s ->
  let enforcing b := Sat.light I b /\ enforces (Sat.sat_game I) b s in
  let same b b' := forall e, In e (edges (Sat.sat_graph I)) -> b e == b' e in
  ((exists b, enforcing b) <-> Sat.satisfiable (Sat.clauses I)) /\
  (forall x, Sat.satisfies x (Sat.clauses I) -> enforcing (Sat.subsidies_for I x)) /\
  (forall b, enforcing b ->
     exists x, Sat.satisfies x (Sat.clauses I) /\ same b (Sat.subsidies_for I x)) /\
  (forall x y, same (Sat.subsidies_for I x) (Sat.subsidies_for I y) <->
     forall clause l, In clause (Sat.clauses I) -> In l clause ->
       x (Sat.variable l) = y (Sat.variable l)).

(** * All-or-nothing shares: Theorem 21, and what the paper leaves open *)

(** All-or-nothing, the share e/(2e - 1) can be needed. Weights are rational, so the witness has
    a rational x next to the paper's. *)
Definition theorem_21 : Prop := needs_share all_or_nothing (exp 1 / (2 * exp 1 - 1)).

(** Refuted: that the share of Theorem 21 is always enough. *)
Definition conjecture_all_or_nothing : Prop :=
  forall (node edge : Type) (G : graph node edge) r T s, minimum_tree_instance G r T s ->
    exists b, all_or_nothing G b /\ enforces (broadcast G r one_player_each) b s /\
      (Q2R (subsidy_cost G b) <= exp 1 / (2 * exp 1 - 1) * Q2R (total_weight G T))%R.

(** The share [share] is enough in every undirected broadcast game, whatever its counts [k]. *)
Definition all_or_nothing_share_suffices (share : Q) : Prop :=
  forall (node edge : Type) (G : graph node edge) r k T s,
    is_graph G -> directed G = false -> is_minimum_spanning_tree G r T -> is_tree_state G r T s ->
    exists b, all_or_nothing G b /\ enforces (broadcast G r k) b s /\
      subsidy_cost G b <= share * total_weight G T.

Definition all_or_nothing_upper_bound : Prop := all_or_nothing_share_suffices (133 # 193).

(** 15/23 = 0.652... is less than 2/3. *)
Definition all_or_nothing_upper_bound_sharper : Prop := all_or_nothing_share_suffices (15 # 23).
