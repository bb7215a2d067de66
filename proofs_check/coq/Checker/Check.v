(** The whole checker: the game, then its state, then the claim. *)
From Coq Require Import List ZArith QArith.
From ExactGame Require Import Definitions Library.Games Library.SpanningTrees.
From ExactGame.Checker Require Import Meaning Tests Verdicts Graph View Claims.
From ExactGame.Checker Require Import Trees BroadcastGames GeneralGames Fast.Estimates.

(** Hints may come from anywhere: a wrong one can only get a true claim rejected. A broadcast game
    uses the first two, and any other game the potential of each player at each node. *)
Record hints := { hanging : tree_hints; estimates : estimate_hints; potentials : Z -> Z -> Q }.

Definition check (file : game_file) (c : certified_claim) (proof : bound_proof) (h : hints)
    : verdict :=
  let G := graph_of file in
  let is_node := in_range (node_count file) in
  let is_edge := in_range (edge_count file) in
  require edges_ok G is_node else BadGraph;
  require subsidies_ok G (given_subsidies file) else BadSubsidies;
  match who_plays file with
  | Broadcast r k T =>
      require tree_ok G is_node is_edge r k T (hanging h) else BadTree;
      let V := broadcast_view G is_node is_edge r (hanging h) (estimates h) in
      check_claim (broadcast G r k) is_edge V (given_subsidies file) c proof
  | General entries sources targets counts s =>
      let N : game G Z :=
        {| players := upto entries; source := sources; target := targets; count := counts |} in
      require paths_ok N is_node is_edge s else BadPaths;
      let V := general_view N (in_range entries) s (potentials h) in
      check_claim N is_edge V (given_subsidies file) c proof
  end.

Theorem check_sound file c proof h : check file c proof h = Accepted -> claim_is_true file c.
Proof.
  intros [HG [Hgiven%subsidies_ok_sound H]%required]%required.
  pose proof (in_upto (node_count file)) as Hnode.
  pose proof (in_upto (edge_count file)) as Hedge.
  apply edges_ok_sound in HG; [|exact Hnode|apply upto_NoDup..].
  unfold claim_is_true, game_of, is_state_of.
  destruct (who_plays file) as [r k T|entries sources targets counts paths];
    apply required in H as [Hstate H].
  - pose proof (tree_ok_hangs (graph_of file) _ _ _ _ _ _ Hnode Hedge HG Hstate) as Hhangs.
    pose proof (hangs_spanning _ _ _ Hhangs) as Hspans.
    split; [|split; [exact Hgiven|split]].
    + apply broadcast_is_game; [exact HG|apply Hspans].
    + eauto using hangs_tree_state.
    + intros s [_ Hs].
      eapply check_claim_sound; [|exact Hgiven|exact H].
      now apply broadcast_view_describes with T.
  - split; [|split; [exact Hgiven|split]].
    + apply (general_is_game _ _ _ _ Hstate Hnode HG), upto_NoDup.
    + eauto.
    + intros s ->.
      eapply check_claim_sound; [|exact Hgiven|exact H].
      apply (general_view_describes _ _ _ _ _ _ Hstate Hedge), in_upto.
Qed.
