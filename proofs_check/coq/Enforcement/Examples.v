(** The hypotheses of Theorem 1 and Lemma 2 can be met, with subsidies that enforce or fail to. *)
From Coq Require Import List QArith Lqa.
From ExactGame Require Import Definitions Library.Games Statements.
From ExactGame.Enforcement Require Import Programs ParallelEdges.
Import ListNotations.

Example theorem_1_example :
  is_game parallel_game /\ is_state parallel_game parallel_state /\
  enforces parallel_game (weight parallel_graph) parallel_state /\
  ~ enforces parallel_game (on_dear 2) parallel_state.
Proof.
  pose proof (tree_state_is_state _ _ (fun _ => 1%positive) _ _ parallel_tree_state) as Hs.
  split; [apply broadcast_is_game; [apply parallel_is_graph | now left]|].
  auto using full_subsidies_enforce, parallel_is_graph, parallel_player_moves.
Qed.

Example lemma_2_example :
  is_graph parallel_graph /\ is_spanning_tree parallel_graph 0%nat [Cheap] /\
  is_tree_state parallel_graph 0%nat [Cheap] parallel_state /\
  are_subsidies parallel_graph (on_dear 0) /\
  (forall e, In e (edges parallel_graph) -> ~ In e [Cheap] -> on_dear 0 e == 0).
Proof.
  split; [apply parallel_is_graph|].
  split; [apply parallel_spanning|].
  split; [apply parallel_tree_state|].
  split; [apply on_dear_valid; lra | now intros []].
Qed.

Example lemma_2_off_tree_example :
  are_subsidies parallel_graph (on_dear 2) /\
  broadcast_rows parallel_graph 0%nat (fun _ => 1%positive) [Cheap] parallel_state (on_dear 2)
    (weight parallel_graph) /\
  ~ enforces parallel_game (on_dear 2) parallel_state.
Proof.
  split; [apply on_dear_valid; lra|].
  split; [exact (parallel_printed_row 2) | apply parallel_player_moves].
Qed.
