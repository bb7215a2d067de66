(** The construction is a game, and its tree a minimum spanning tree. *)
From Coq Require Import List QArith Lqa Lia Permutation.
From ExactGame Require Import Definitions Constructions.Sat.
From ExactGame.Library Require Import Lists Sums Walks Games RootedTrees SpanningTrees.
From ExactGame.Library Require Import MinimumTrees.
From ExactGame.Satisfiability Require Import Appearances Fractions.
Import ListNotations.

(** Takes a hypothesis [In x [y1; ...; yn]] apart, and puts each [yi] for [x]. *)
Ltac each_member H := simpl in H; repeat (destruct H as [<-|H]); [..|destruct H].

Section Tree.
  Variable I : instance.
  Local Notation G := (sat_graph I).
  Local Notation K := (heavy I).
  Local Notation numbered c := (In c (clause_numbers I)).

  Definition is_node (v : node) : Prop :=
    match v with
    | Root => True
    | Middle a | End a | V1 a | V2 a | V3 a => numbered (fst a)
    | V c => numbered c
    | U1 k | U2 k => In k (links I)
    end.

  Definition is_edge (e : edge) : Prop :=
    match e with
    | FalseEdge a | TrueEdge a | L_V1 a | V1_V2 a | V3_U a | L_V3 a | V2_U a => numbered (fst a)
    | V_U c | V_Root c => numbered c
    | U1_First k | U1_Second k | U2_Second k | U2_First k => In k (links I)
    end.

  Lemma in_nodes v : In v (nodes G) <-> is_node v.
  Proof.
    cbn [nodes sat_graph In].
    rewrite in_app_iff, !in_flat_map.
    split.
    - intros [<-|[(c & Hc & Hv)|(k & Hk & Hv)]]; [easy | now each_member Hv ..].
    - destruct v as [|[c p]|[c p]|[c p]|[c p]|[c p]|c|k|k]; intros Hv; [now left | right ..].
      1-5: left; exists c; destruct p; simpl; auto 20.
      1: left; exists c; simpl; auto 20.
      all: right; exists k; simpl; auto.
  Qed.

  Lemma in_edges e : In e (edges G) <-> is_edge e.
  Proof.
    cbn [edges sat_graph].
    rewrite in_app_iff, !in_flat_map.
    split.
    - intros [(c & Hc & He)|(k & Hk & He)]; now each_member He.
    - destruct e as [[c p]|[c p]|[c p]|[c p]|[c p]|[c p]|[c p]|c|c|k|k|k|k]; intros He.
      1-7: left; exists c; destruct p; simpl; auto 30.
      1-2: left; exists c; simpl; auto 30.
      all: right; exists k; simpl; auto 10.
  Qed.

  Local Ltac listed_once :=
    repeat constructor; simpl; intros H; repeat (destruct H as [H|H]; [discriminate H|]); exact H.
  Local Ltac not_listed H :=
    simpl in H; repeat (destruct H as [H|H]; [congruence|]); destruct H.

  Lemma sat_nodes_NoDup : NoDup (nodes G).
  Proof.
    constructor; [|apply NoDup_append].
    - intros [(c & _ & H)%in_flat_map|(k & _ & H)%in_flat_map]%in_app_or; not_listed H.
    - apply NoDup_blocks; [apply seq_NoDup | intros c; listed_once |].
      intros c c' v Hv H.
      each_member Hv; not_listed H.
    - apply NoDup_blocks; [apply links_NoDup | intros k; listed_once |].
      intros k k' v Hv H.
      each_member Hv; not_listed H.
    - intros v (c & _ & H)%in_flat_map (k & _ & Hv)%in_flat_map.
      each_member Hv; not_listed H.
  Qed.

  Lemma sat_edges_NoDup : NoDup (edges G).
  Proof.
    apply NoDup_append.
    - apply NoDup_blocks; [apply seq_NoDup | intros c; listed_once |].
      intros c c' e He H.
      each_member He; not_listed H.
    - apply NoDup_blocks; [apply links_NoDup | intros k; listed_once |].
      intros k k' e He H.
      each_member He; not_listed H.
    - intros e (c & _ & H)%in_flat_map (k & _ & He)%in_flat_map.
      each_member He; not_listed H.
  Qed.

  Lemma start_node a : numbered (fst a) -> is_node (start a).
  Proof. now destruct a as [c []]. Qed.

  Lemma first_anchor_node k : In k (links I) -> is_node (first_anchor I k).
  Proof.
    intros []%link_ends.
    unfold first_anchor.
    now destruct (same_sign I k).
  Qed.

  Lemma second_anchor_node k : In k (links I) -> is_node (second_anchor k).
  Proof. now intros []%link_ends. Qed.

  Lemma edge_ends e : is_edge e -> is_node (fst (ends I e)) /\ is_node (snd (ends I e)).
  Proof.
    destruct e; cbn [ends fst snd]; intros He; split;
      auto using start_node, first_anchor_node, second_anchor_node; easy.
  Qed.

  Definition parent_of (v : node) : node :=
    match v with
    | Root => Root
    | Middle a | V1 a => start a
    | End a => Middle a
    | V2 a => V1 a
    | V3 a => End a
    | V c => End (c, Third)
    | U1 k => first_anchor I k
    | U2 k => second_anchor k
    end.

  Definition edge_above (v : node) : edge :=
    match v with
    | Root => V_Root 0
    | Middle a => FalseEdge a
    | End a => TrueEdge a
    | V1 a => L_V1 a
    | V2 a => V1_V2 a
    | V3 a => V3_U a
    | V c => V_U c
    | U1 k => U1_First k
    | U2 k => U2_Second k
    end.

  Definition level (v : node) : nat :=
    match v with
    | Root => 0
    | Middle a => match snd a with First => 1 | Second => 3 | Third => 5 end
    | End a => match snd a with First => 2 | Second => 4 | Third => 6 end
    | V2 _ => 8
    | _ => 7
    end.

  Definition sat_rooted : rooted_tree G :=
    {| root := Root; parent := parent_of; parent_edge := edge_above; depth := level |}.

  Lemma edge_above_leads v : is_node v -> v <> Root -> leads G (edge_above v) v (parent_of v).
  Proof.
    intros Hv Hr.
    split; [apply in_edges|]; destruct v; simpl; tauto.
  Qed.

  Lemma level_falls v : v <> Root -> (level (parent_of v) < level v)%nat.
  Proof.
    destruct v as [|[c []]|[c []]|[c []]|a|[c []]|c|[[c []] a]|[a [c []]]]; intros Hr;
      try easy; simpl; unfold first_anchor; try destruct (same_sign _ _); simpl; lia.
  Qed.

  Lemma in_sat_tree e : In e (tree_edges sat_rooted) <-> is_edge e /\ in_tree e = true.
  Proof.
    rewrite in_tree_edges.
    setoid_rewrite in_nodes.
    split.
    - intros (v & Hv & Hr & ->).
      now destruct v.
    - destruct e as [a|a|a|a|a|a|a|c|c|k|k|k|k]; intros [He [=]];
        [exists (Middle a) | exists (End a) | exists (V1 a) | exists (V2 a) | exists (V3 a) |
         exists (V c) | exists (U1 k) | exists (U2 k)]; easy.
  Qed.

  Hypothesis HI : is_instance I.

  Lemma heavy_floor : 1 <= K.
  Proof. apply HI. Qed.

  Lemma n_floor a : numbered (fst a) -> 7 <= n_at I a.
  Proof.
    intros Ha%(size_floor I HI).
    now rewrite Zle_Qle in Ha.
  Qed.

  Lemma n_gaps c : numbered c ->
    4 * n_at I (c, Second) * n_at I (c, Second) <= n_at I (c, First) /\
    4 * n_at I (c, Third) * n_at I (c, Third) <= n_at I (c, Second).
  Proof.
    intros Hc%(size_gaps I HI).
    now rewrite !Zle_Qle, !inject_Z_mult in Hc.
  Qed.

  Lemma heavy_weight e : is_edge e -> is_light e = false -> K <= edge_weight I e.
  Proof.
    pose proof heavy_floor as HK.
    pose proof (fun a Ha => shares_in_order _ (n_floor a Ha)) as Hshares.
    destruct e as [a|a|a|a|a|a|a|c|c|k|k|k|k]; intros He [=]; cbn [edge_weight]; try lra.
    - specialize (Hshares a He).
      lra.
    - specialize (Hshares a He).
      lra.
    - pose proof (Hshares (c, First) He).
      pose proof (Hshares (c, Second) He).
      pose proof (Hshares (c, Third) He).
      lra.
    - apply link_ends in He as [He _].
      specialize (Hshares _ He).
      pose proof (margins_positive _ (n_floor _ He)).
      destruct (same_sign I k); lra.
    - apply link_ends in He as [He _].
      pose proof (margins_positive _ (n_floor _ He)).
      destruct (same_sign I k); lra.
  Qed.

  Lemma weight_floor e : is_edge e -> 1 <= edge_weight I e.
  Proof.
    intros He.
    destruct (is_light e) eqn:Hlight.
    - now destruct e.
    - rewrite heavy_floor.
      now apply heavy_weight.
  Qed.

  Lemma sat_is_graph : is_graph G.
  Proof.
    split; [apply sat_nodes_NoDup|].
    split; [apply sat_edges_NoDup|].
    intros e He%in_edges.
    rewrite !in_nodes.
    cbn [tail_of head_of weight sat_graph].
    pose proof (edge_ends e He).
    pose proof (weight_floor e He).
    intuition lra.
  Qed.

  Theorem sat_is_game : is_game (sat_game I).
  Proof. apply broadcast_is_game; [apply sat_is_graph | now left]. Qed.

  Lemma sat_is_rooted : is_rooted_tree sat_rooted.
  Proof.
    split.
    - apply sat_is_graph.
    - now left.
    - intros v Hv%in_nodes.
      now apply edge_above_leads.
    - intros v _.
      apply level_falls.
  Qed.

  Lemma sat_hangs : hangs sat_rooted Root (sat_tree I).
  Proof.
    split; [apply sat_is_rooted | reflexivity | apply NoDup_Permutation].
    - apply tree_edges_NoDup, sat_is_rooted.
    - apply NoDup_filter, sat_edges_NoDup.
    - intros e.
      unfold sat_tree.
      now rewrite in_sat_tree, filter_In, in_edges.
  Qed.

  (** No edge of the tree weighs more than K, and no other edge weighs less. *)
  Theorem sat_tree_minimum : is_minimum_spanning_tree G Root (sat_tree I).
  Proof.
    apply (cycle_condition_minimum (G := G) eq_refl _ _ _ sat_hangs).
    intros f u v a Hleads Hout Ha _.
    rewrite in_sat_tree in Hout.
    assert (Hf : is_edge f) by apply in_edges, Hleads.
    apply Qle_trans with K.
    - destruct (leads_nodes G f u v) as [Hu _]; [apply sat_is_graph | assumption |].
      apply (ancestor_facts _ sat_is_rooted _ _ Hu) in Ha as (_ & Hr & _).
      pose proof heavy_floor.
      destruct a; simpl; easy || lra.
    - apply heavy_weight; [assumption|].
      destruct f; simpl in *; tauto.
  Qed.
End Tree.
