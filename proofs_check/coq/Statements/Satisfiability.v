(** Theorem 12 and its lemmas, on the game of Constructions/Sat.v.

    [Sat.in_tree_state I s] says that [I] holds a 3SAT-4 formula, a proper labelling, numbers n_j
    with n_9 >= 7 and n_j >= 4 n_(j+1)^2, and a K >= 1; and that [s] is the state of its tree.
    [Sat.stays I b s v] says that no path at all is cheaper for a player at [v]. The auxiliary
    leaves are counted as further players at the nodes that they hang on. *)
From Coq Require Import List QArith.
From ExactGame Require Import Definitions.
From ExactGame.Constructions Require Sat.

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
