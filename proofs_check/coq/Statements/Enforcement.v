(** Which subsidies enforce a given state: the three linear programs. *)
From Coq Require Import List QArith.
From ExactGame Require Import Definitions.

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
