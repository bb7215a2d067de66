(** The nodes and edges of Theorem 3's graph, and the tree that stands for an allocation. *)
From Coq Require Import List QArith Lqa Lia.
From ExactGame Require Import Definitions Constructions.BinPacking BinPacking.Harmonic.
From ExactGame.Library Require Import Sums Lists Walks RootedTrees.

#[global] Arguments basic_length : simpl never.
#[global] Arguments bypass_weight : simpl never.

Section Graph.
  Variable P : bin_packing.
  Local Notation G := (packing_graph P).
  Local Notation l := (basic_length (bin_capacity P)).
  Local Notation n := (length (item_sizes P)).

  Lemma in_items i : In i (items P) <-> (i < n)%nat.
  Proof.
    unfold items.
    rewrite in_seq.
    lia.
  Qed.

  Lemma in_bins j : In j (bins P) <-> (j < bin_count P)%nat.
  Proof.
    unfold bins.
    rewrite in_seq.
    lia.
  Qed.

  Lemma in_packing_nodes v : In v (nodes G) <->
    match v with
    | PackingRoot => True
    | Basic j p => In j (bins P) /\ (0 < p <= l)%nat
    | Centre i => In i (items P)
    end.
  Proof.
    simpl.
    rewrite in_app_iff, in_flat_map.
    setoid_rewrite in_map_iff.
    setoid_rewrite (in_seq l).
    split.
    - intros [<-|[(j & Hj & p & <- & Hp)|(i & <- & Hi)]]; intuition lia.
    - destruct v as [|j p|i]; [auto | | eauto].
      intros [Hj Hp].
      right.
      left.
      exists j.
      split; [assumption|].
      exists p.
      intuition lia.
  Qed.

  Lemma in_packing_edges e : In e (edges G) <->
    match e with
    | BasicEdge j p => In j (bins P) /\ (0 < p <= l)%nat
    | BypassEdge j => In j (bins P)
    | ItemEdge i j => In i (items P) /\ In j (bins P)
    end.
  Proof.
    simpl.
    rewrite in_app_iff, !in_flat_map.
    setoid_rewrite in_app_iff.
    setoid_rewrite in_map_iff.
    setoid_rewrite (in_seq l).
    split.
    - intros [(j & Hj & [(p & <- & Hp)|[<-|[]]])|(i & Hi & j & <- & Hj)]; intuition lia.
    - destruct e as [j p|j|i j].
      + intros [Hj Hp].
        left.
        exists j.
        split; [assumption|].
        left.
        exists p.
        intuition lia.
      + left.
        exists j.
        auto with datatypes.
      + intros [].
        eauto 6.
  Qed.

  Lemma packing_nodes_NoDup : NoDup (nodes G).
  Proof.
    constructor; [|apply NoDup_append].
    - now intros [(j & _ & (p & ? & _)%in_map_iff)%in_flat_map|(i & ? & _)%in_map_iff]%in_app_or.
    - apply NoDup_blocks; [apply seq_NoDup | |].
      + intros j.
        apply NoDup_map_on; [congruence | apply seq_NoDup].
      + intros j j' v (p & ? & _)%in_map_iff (p' & ? & _)%in_map_iff.
        congruence.
    - apply NoDup_map_on; [congruence | apply seq_NoDup].
    - now intros v (j & _ & (p & <- & _)%in_map_iff)%in_flat_map (i & ? & _)%in_map_iff.
  Qed.

  Lemma packing_edges_NoDup : NoDup (edges G).
  Proof.
    apply NoDup_append; try (apply NoDup_blocks; [apply seq_NoDup | |]).
    - intros j.
      apply NoDup_append.
      + apply NoDup_map_on; [congruence | apply seq_NoDup].
      + now repeat constructor.
      + now intros e (p & <- & _)%in_map_iff [|[]].
    - intros j j' e [(p & ? & _)%in_map_iff|[|[]]]%in_app_or
        [(p' & ? & _)%in_map_iff|[|[]]]%in_app_or; congruence.
    - intros i.
      apply NoDup_map_on; [congruence | apply seq_NoDup].
    - intros i i' e (j & ? & _)%in_map_iff (j' & ? & _)%in_map_iff.
      congruence.
    - intros e (j & _ & [(p & ? & _)%in_map_iff|[|[]]]%in_app_or)%in_flat_map
        (i & _ & (j' & ? & _)%in_map_iff)%in_flat_map; congruence.
  Qed.

  Lemma packing_is_graph : is_graph G.
  Proof.
    split; [apply packing_nodes_NoDup|].
    split; [apply packing_edges_NoDup|].
    pose proof (basic_length_pos (bin_capacity P)).
    pose proof (bypass_weight_gt_1 (bin_capacity P)).
    intros e He%in_packing_edges.
    rewrite !in_packing_nodes.
    destruct e as [j [|[|p]]|j|i j]; simpl; intuition (lia || lra).
  Qed.

  Lemma basic_edge_leads j p : In j (bins P) -> (p < l)%nat ->
    leads G (BasicEdge j (S p)) (Basic j (S p)) (basic_node j p).
  Proof.
    intros Hj Hp.
    split; [apply in_packing_edges; intuition lia | now right].
  Qed.

  Lemma connector_node j : basic_node j l = Basic j l.
  Proof.
    pose proof (basic_length_pos (bin_capacity P)).
    now destruct l.
  Qed.

  Lemma connector_is_node j : In j (bins P) -> In (Basic j l) (nodes G).
  Proof.
    intros Hj.
    apply in_packing_nodes.
    auto using basic_length_pos.
  Qed.

  (** Every edge, in each direction. *)
  Inductive packing_step : packing_edge -> packing_node -> packing_node -> Prop :=
    | step_up j p : packing_step (BasicEdge j (S p)) (Basic j (S p)) (basic_node j p)
    | step_down j p : packing_step (BasicEdge j (S p)) (basic_node j p) (Basic j (S p))
    | bypass_up j : packing_step (BypassEdge j) (Basic j l) PackingRoot
    | bypass_down j : packing_step (BypassEdge j) PackingRoot (Basic j l)
    | item_up i j : packing_step (ItemEdge i j) (Centre i) (Basic j l)
    | item_down i j : packing_step (ItemEdge i j) (Basic j l) (Centre i).

  Lemma leads_step e u v : leads G e u v -> packing_step e u v.
  Proof.
    intros [He%in_packing_edges [[<- <-]|(_ & <- & <-)]];
      destruct e as [j [|p]|j|i j]; constructor || lia.
  Qed.

  (** The basic paths, and each item hung on the connector of its bin. *)
  Definition allocation_tree (bin_of : nat -> nat) : rooted_tree G :=
    {| root := PackingRoot;
       parent v := match v with
                   | PackingRoot => PackingRoot
                   | Basic j p => basic_node j (pred p)
                   | Centre i => Basic (bin_of i) l
                   end;
       parent_edge v := match v with
                        | PackingRoot => BypassEdge O
                        | Basic j p => BasicEdge j p
                        | Centre i => ItemEdge i (bin_of i)
                        end;
       depth v := match v with PackingRoot => O | Basic _ p => p | Centre _ => S l end |}.

  Lemma allocation_is_tree bin_of : (forall i, In i (items P) -> In (bin_of i) (bins P)) ->
    is_rooted_tree (allocation_tree bin_of).
  Proof.
    intros Hbins.
    split; [apply packing_is_graph | now left | |].
    - intros [|j [|p]|i] Hv%in_packing_nodes Hr; [easy | lia | now apply basic_edge_leads |].
      split; [apply in_packing_edges; simpl; auto | now left].
    - intros [|j [|[|p]]|i] Hv%in_packing_nodes Hr; simpl; easy || lia.
  Qed.
End Graph.
