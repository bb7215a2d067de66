(** The checker accepts something: on a triangle, half a unit is the cheapest subsidy. *)
From Coq Require Import List ZArith QArith.
From ExactGame.Checker Require Import Meaning Verdicts View Trees Fast.Estimates Claims Check.
Import ListNotations.

(** The edge [e] joins the node [e] to the next, and the tree is the path 2, 1, 0. *)
Definition triangle : game_file :=
  {| node_count := 3; edge_count := 3; tails := fun e => e; heads := fun e => ((e + 1) mod 3)%Z;
     weights := fun _ => 1; is_directed := false; given_subsidies := fun _ => 0;
     who_plays := Broadcast 0 (fun _ => 1%positive) [0; 1]%Z |}.

Definition cheapest (amount : Q) : certified_claim :=
  {| claimed_weight := 2;
     claimed_finding := Enforced
       {| whole_edges := false; claimed_subsidies := fun e => if (e =? 1)%Z then amount else 0;
          claimed_total := amount; claimed_bound := amount; claimed_optimal := true;
          claimed_budget := None |} |}.

Definition last_player_leaves : bound_proof := Multipliers [(ByShortcut 2 2, 1)].

Definition triangle_hints : hints :=
  {| hanging := {| up := Z.pred; up_edge := Z.pred; level := fun v => v;
                   hinted_load := fun e => (2 - e)%Z |};
     estimates := {| jump := fun v => Z.max 0 (v - 1); scale := 1;
                     stay_above := fun v => v; join_below := fun _ => 0%Z |};
     potentials := fun _ _ => 0 |}.

Example checker_sound_example :
  check triangle (cheapest (1 # 2)) last_player_leaves triangle_hints = Accepted.
Proof.
  vm_compute.
  reflexivity.
Qed.

Example less_is_too_little :
  check triangle (cheapest (1 # 3)) last_player_leaves triangle_hints = Rejected NotEquilibrium.
Proof.
  vm_compute.
  reflexivity.
Qed.

Example more_is_not_cheapest :
  check triangle (cheapest (2 # 3)) last_player_leaves triangle_hints = Rejected WeakProof.
Proof.
  vm_compute.
  reflexivity.
Qed.
