(** One player, and two parallel edges to the root: the tree of weight 1, and one of weight 2. *)
From Coq Require Import List QArith Lqa Lia.
From ExactGame Require Import Definitions.
From ExactGame.Library Require Import Walks Games RootedTrees SpanningTrees.
Import ListNotations.

Inductive parallel_edge := Cheap | Dear.

Definition parallel_edge_eq (e f : parallel_edge) : {e = f} + {e <> f}.
Proof. decide equality. Defined.

Definition parallel_graph : graph nat parallel_edge :=
  {| nodes := [0; 1]%nat; edges := [Cheap; Dear];
     tail_of := fun _ => 1%nat; head_of := fun _ => 0%nat;
     weight := fun e => match e with Cheap => 1 | Dear => 2 end;
     directed := false; node_eq := Nat.eq_dec; edge_eq := parallel_edge_eq |}.
Definition parallel_game := broadcast parallel_graph 0%nat (fun _ => 1%positive).
Definition parallel_tree : rooted_tree parallel_graph :=
  {| root := 0%nat; parent := fun _ => 0%nat; parent_edge := fun _ => Cheap; depth := fun v => v |}.
Definition parallel_state := tree_path parallel_tree.

(** The amount [x] on the edge outside the tree. *)
Definition on_dear (x : Q) (e : parallel_edge) : Q := match e with Cheap => 0 | Dear => x end.

Lemma parallel_is_graph : is_graph parallel_graph.
Proof.
  split; [|split].
  - apply (seq_NoDup 2 0).
  - repeat constructor; cbn; intuition discriminate.
  - intros [] _; cbn; intuition lra.
Qed.

Lemma parallel_is_tree : is_rooted_tree parallel_tree.
Proof.
  split; [apply parallel_is_graph | now left | |].
  - intros v [<-|[<-|[]]] Hr; [easy|].
    split; cbn; auto.
  - cbn.
    lia.
Qed.

Lemma parallel_spanning : is_spanning_tree parallel_graph 0%nat [Cheap].
Proof. exact (rooted_spanning _ parallel_is_tree). Qed.

Lemma parallel_tree_state : is_tree_state parallel_graph 0%nat [Cheap] parallel_state.
Proof. exact (rooted_tree_state _ parallel_is_tree). Qed.

Lemma on_dear_valid x : 0 <= x <= 2 -> are_subsidies parallel_graph (on_dear x).
Proof. intros Hx [] _; cbn; lra. Qed.

(** The one printed row reads 1 <= 2, whatever the other edge's subsidy. *)
Lemma parallel_printed_row x e u v : leads parallel_graph e u v -> u <> 0%nat -> ~ In e [Cheap] ->
  cost parallel_game (on_dear x) parallel_state u <=
  weight parallel_graph e + deviation_cost parallel_game (on_dear x) parallel_state u
    (parallel_state v).
Proof.
  intros [_ [[<- <-]|(_ & <- & <-)]] Hr Hout; [|easy].
  destruct e; [destruct Hout; now left | now vm_compute].
Qed.

Lemma parallel_player_moves : ~ enforces parallel_game (on_dear 2) parallel_state.
Proof.
  intros Henforces.
  apply (equilibrium_walk parallel_game _ _ 1%nat [Dear] Henforces); [now left | | reflexivity].
  exists 0%nat.
  repeat split; cbn; auto.
Qed.
