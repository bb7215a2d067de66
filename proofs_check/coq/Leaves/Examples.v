(** Two parallel edges, with three players at their far end: one there, and two at leaves. *)
From Coq Require Import List Permutation QArith.
From ExactGame Require Import Definitions Constructions.Leaves Leaves.Trees.
From ExactGame Require Import Library.Games Library.SpanningTrees Enforcement.ParallelEdges.
Import ListNotations.

Definition three_at_the_end (v : nat) : positive := match v with O => 1 | _ => 3 end.

Example counts_are_leaves_example :
  let G := parallel_graph in let G' := with_leaves G three_at_the_end in
  let T' := [inl Cheap; inr (1, 1); inr (1, 2)]%nat in
  is_graph G /\ nodes G' = [inl 0; inl 1; inr (1, 1); inr (1, 2)]%nat /\
  Permutation T' (and_leaves G three_at_the_end [Cheap]) /\
  is_spanning_tree G 0%nat [Cheap] /\ is_tree_state G 0%nat [Cheap] parallel_state /\
  are_subsidies G' no_subsidies /\ exists s', is_tree_state G' (inl 0%nat) T' s'.
Proof.
  intros G G' T'.
  pose proof (with_leaves_is_graph G three_at_the_end parallel_is_graph) as HG'.
  split; [apply parallel_is_graph|].
  do 2 (split; [reflexivity|]).
  split; [apply parallel_spanning|].
  split; [apply parallel_tree_state|].
  split; [now apply no_subsidies_valid|].
  apply tree_state_exists; [assumption|].
  now apply (spanning_with_leaves G _ parallel_is_graph _ [Cheap]), parallel_spanning.
Qed.
