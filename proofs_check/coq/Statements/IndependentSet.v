(** The reduction from independent sets of cubic graphs to the price of stability. *)
From Coq Require Import List QArith Qabs.
From ExactGame Require Import Definitions Constructions.IndependentSet.

(** Every node but the root lies on a branch, and every branch has exactly one type. A tree is an
    equilibrium exactly when all its branches have type A or B, so none has type C, D or E. *)
Definition theorem_5_branches : Prop :=
  forall H delta T s, let G := cubic_graph H delta in
    is_cubic H -> 0 < delta <= 1 # 4 ->
    is_spanning_tree G CubicRoot T -> is_tree_state G CubicRoot T s ->
    (forall v, In v (cubic_players H) -> exists top, In (Direct top) T /\ In v (branch H s top)) /\
    (forall top, In (Direct top) T -> exists! t, branch_has_type H s top t) /\
    (is_equilibrium (cubic_game H delta) no_subsidies s <->
       forall top, In (Direct top) T ->
         branch_has_type H s top TypeA \/ branch_has_type H s top TypeB).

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
