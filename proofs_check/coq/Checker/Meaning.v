(** A certificate as the parser hands it over, and what its claim means. Definitions only.

    Nodes, edges and players are numbered from 0. A table of the file is a function here. *)
From Coq Require Import List ZArith QArith.
From ExactGame Require Import Definitions.

Inductive players_and_state :=
| Broadcast (root : Z) (multiplicity : Z -> positive) (tree : list Z)
| General (entries : Z) (sources targets : Z -> Z) (counts : Z -> positive) (paths : Z -> list Z).

Record game_file := {
  node_count : Z;
  edge_count : Z;
  tails : Z -> Z;
  heads : Z -> Z;
  weights : Z -> Q;
  is_directed : bool;
  given_subsidies : Z -> Q;
  who_plays : players_and_state }.

(** [upto n] is the list 0, 1, ..., n - 1. *)
Fixpoint count_from (first : Z) (length : nat) : list Z :=
  match length with O => nil | S rest => first :: count_from (first + 1) rest end.
Definition upto (n : Z) : list Z := count_from 0 (Z.to_nat n).

Definition graph_of (file : game_file) : graph Z Z :=
  {| nodes := upto (node_count file); edges := upto (edge_count file);
     tail_of := tails file; head_of := heads file; weight := weights file;
     directed := is_directed file; node_eq := Z.eq_dec; edge_eq := Z.eq_dec |}.

Definition game_of (file : game_file) : game (graph_of file) Z :=
  match who_plays file with
  | Broadcast root multiplicity _ => broadcast (graph_of file) root multiplicity
  | General entries sources targets counts _ =>
      {| players := upto entries; source := sources; target := targets; count := counts |}
  end.

(** [s] is the state that the file describes. *)
Definition is_state_of (file : game_file) (s : Z -> list Z) : Prop :=
  match who_plays file with
  | Broadcast root _ tree =>
      is_spanning_tree (graph_of file) root tree /\ is_tree_state (graph_of file) root tree s
  | General _ _ _ _ paths => s = paths
  end.

(** The key [deviation] of [check]. *)
Record deviation_claim := {
  deviator : Z;
  claimed_source : Z;
  claimed_target : Z;
  better_path : list Z;
  claimed_nodes : list Z;
  claimed_cost : Q;
  better_cost : Q;
  claimed_gain : Q }.

(** The key [within_budget]: true, false or null. *)
Inductive budget_answer := Enough | NotEnough | Undecided.

(** The keys of [enforce]. [whole_edges] is true for [enforce-all-or-nothing]. *)
Record enforcement_claim := {
  whole_edges : bool;
  claimed_subsidies : Z -> Q;
  claimed_total : Q;
  claimed_bound : Q;
  claimed_optimal : bool;
  claimed_budget : option (Q * budget_answer) }.

Inductive finding := Stable | Unstable (d : deviation_claim) | Enforced (c : enforcement_claim).
Record certified_claim := { claimed_weight : Q; claimed_finding : finding }.

Section Meaning.
  Context {G : graph Z Z} (N : game G Z) (s : Z -> list Z).

  Definition deviation_is_true (b : Z -> Q) (d : deviation_claim) : Prop :=
    let i := deviator d in
    In i (players N) /\ source N i = claimed_source d /\ target N i = claimed_target d /\
    is_path G (source N i) (better_path d) (target N i) /\
    visited G (source N i) (better_path d) = claimed_nodes d /\
    cost N b s i == claimed_cost d /\ deviation_cost N b s i (better_path d) == better_cost d /\
    claimed_gain d == claimed_cost d - better_cost d /\ 0 < claimed_gain d.

  (** The subsidies that compete: they may lie on any edges, in the state or not. *)
  Definition admissible (whole : bool) (b : Z -> Q) : Prop :=
    enforces N b s /\ (whole = true -> all_or_nothing G b).

  Definition enforcement_is_true (c : enforcement_claim) : Prop :=
    admissible (whole_edges c) (claimed_subsidies c) /\
    subsidy_cost G (claimed_subsidies c) == claimed_total c /\
    (forall b, admissible (whole_edges c) b -> claimed_bound c <= subsidy_cost G b) /\
    (claimed_optimal c = true <-> claimed_bound c == claimed_total c) /\
    match claimed_budget c with
    | None => True
    | Some (budget, Enough) => claimed_total c <= budget
    | Some (budget, NotEnough) =>
        forall b, admissible (whole_edges c) b -> budget < subsidy_cost G b
    | Some (budget, Undecided) => claimed_bound c <= budget < claimed_total c
    end.

  Definition finding_is_true (given : Z -> Q) (f : finding) : Prop :=
    match f with
    | Stable => is_equilibrium N given s
    | Unstable d => ~ is_equilibrium N given s /\ deviation_is_true given d
    | Enforced c => enforcement_is_true c
    end.
End Meaning.

(** The file holds a game, subsidies and a state, and all that the claim says of them is true. *)
Definition claim_is_true (file : game_file) (c : certified_claim) : Prop :=
  let N := game_of file in
  is_game N /\ are_subsidies (graph_of file) (given_subsidies file) /\
  (exists s, is_state_of file s) /\
  forall s, is_state_of file s ->
    is_state N s /\ state_weight N s == claimed_weight c /\
    finding_is_true N s (given_subsidies file) (claimed_finding c).
