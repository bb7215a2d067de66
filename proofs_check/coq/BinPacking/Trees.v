(** The minimum spanning trees of Theorem 3's graph are those that hold the basic paths. Each
    allocates the items to bins, and is an equilibrium exactly when it fills every bin. *)
From Coq Require Import List QArith Lqa Lia.
From ExactGame Require Import Definitions Constructions.BinPacking Enforcement.Shortcuts.
From ExactGame.Library Require Import Lists Sums Counting Walks RootedTrees TreeLoads MinimumTrees.
From ExactGame.Library Require Import Cuts Unsubsidised.
From ExactGame.BinPacking Require Import Harmonic BasicPath Graph.

Section Trees.
  Variables (P : bin_packing) (R : rooted_tree (packing_graph P)).
  Local Notation G := (packing_graph P).
  Local Notation C := (bin_capacity P).
  Local Notation l := (basic_length C).
  Local Notation w := (bypass_weight C).
  Local Notation k := (packing_count P).
  Local Notation pays := (stay_cost R k no_subsidies).
  Hypotheses (HR : is_rooted_tree R) (Hroot : root R = PackingRoot).

  Definition holds_basic_edges : Prop :=
    forall j p, In j (bins P) -> (p < l)%nat -> In (BasicEdge j (S p)) (tree_edges R).

  (** A basic edge is the lightest that leaves the part of the basic path below it. *)
  Lemma minimum_holds_basic_edges : cycle_condition R -> holds_basic_edges.
  Proof.
    intros Hcycle j p Hj Hp.
    pose proof (bypass_weight_gt_1 C).
    set (side := map (Basic j) (seq (S p) l)).
    assert (Hside : forall v, In v side <-> exists q, v = Basic j q /\ (p < q <= p + l)%nat).
    { intros v.
      unfold side.
      rewrite in_map_iff.
      setoid_rewrite in_seq.
      split; intros (q & ? & ?); exists q; intuition (congruence || lia). }
    apply (lightest_across_cut side R _ _ _ eq_refl HR Hcycle (basic_edge_leads P j p Hj Hp)).
    - apply Hside.
      exists (S p).
      intuition lia.
    - intros (q & E & Hq)%Hside.
      destruct p; inversion E.
      lia.
    - intros e x y He (q & E & Hq)%Hside Hy.
      rewrite Hside in Hy.
      pose proof (proj1 (in_packing_edges P e) (leads_edge G _ _ _ He)) as Hrange.
      destruct (leads_step P _ _ _ He) as [j' m|j' m| | | |]; try (right; simpl; lra).
      + injection E as -> <-.
        destruct (Nat.eq_dec m p) as [->|]; [now left|].
        destruct Hy.
        exists m.
        destruct m; intuition lia.
      + destruct m; inversion E; subst.
        destruct Hy.
        exists (S (S m)).
        intuition lia.
  Qed.

  Definition bin_in_tree (i : nat) : nat :=
    match parent_edge R (Centre i) with ItemEdge _ j => j | _ => O end.

  Lemma centre_parent i : In i (items P) -> In (bin_in_tree i) (bins P) /\
    parent R (Centre i) = Basic (bin_in_tree i) l /\
    parent_edge R (Centre i) = ItemEdge i (bin_in_tree i).
  Proof.
    intros Hi.
    unfold bin_in_tree.
    assert (Hup : leads G (parent_edge R (Centre i)) (Centre i) (parent R (Centre i))).
    { apply HR; [now apply in_packing_nodes | congruence]. }
    pose proof (proj1 (in_packing_edges P _) (leads_edge G _ _ _ Hup)) as Hrange.
    apply leads_step in Hup.
    revert Hrange.
    inversion Hup; [now destruct p | easy].
  Qed.

  Hypothesis Hbasic : holds_basic_edges.

  Lemma bin_basic_path j : In j (bins P) -> holds_basic_path R k l (basic_node j) (BasicEdge j).
  Proof.
    intros Hj.
    split; auto; try reflexivity.
    - intros [|p] [|q]; simpl; congruence.
    - intros p.
      now apply basic_edge_leads.
    - intros [|p] e v Hp He%leads_step; [lia|].
      simpl in He.
      inversion He as [|j' [|m] E1 E2| | | |]; subst; try discriminate; auto; lia.
    - now intros [|p].
  Qed.

  Lemma basic_node_parent j p : In (Basic j p) (nodes G) ->
    parent R (Basic j p) = basic_node j (pred p) /\ parent_edge R (Basic j p) = BasicEdge j p.
  Proof.
    intros [Hj Hp]%in_packing_nodes.
    destruct p as [|p]; [lia|].
    now apply (basic_parent _ _ _ _ _ (bin_basic_path j Hj) p).
  Qed.

  Lemma parent_edge_weight v : In v (nodes G) -> v <> root R ->
    weight G (parent_edge R v) = match v with Centre _ => 2 * w | _ => 1 end.
  Proof.
    destruct v as [|j p|i]; intros Hv Hr; [congruence | |].
    - now destruct (basic_node_parent j p Hv) as [_ ->].
    - apply in_packing_nodes, centre_parent in Hv as (_ & _ & ->).
      reflexivity.
  Qed.

  Lemma basic_tree_weight : total_weight G (tree_edges R) == packing_bound P.
  Proof.
    set (f v := match v with Centre _ => 2 * w | _ => 1 end).
    rewrite tree_weight, (sum_ext _ _ f)
      by (intros v []%in_non_roots; now rewrite parent_edge_weight).
    pose proof (sum_remove (node_eq G) _ f _ (packing_nodes_NoDup P) (root_node R HR)) as Hall.
    fold (non_roots R) in Hall.
    rewrite Hroot in Hall.
    cbn [nodes packing_graph sum] in Hall.
    apply Qplus_inj_l in Hall.
    rewrite <- Hall, sum_app, sum_flat_map.
    setoid_rewrite sum_map.
    unfold f, packing_bound, bins, items.
    rewrite !sum_const, !seq_length.
    ring.
  Qed.

  Lemma basic_tree_edges e : In e (tree_edges R) <-> In e (edges G) /\
    match e with
    | BasicEdge _ _ => True | BypassEdge _ => False | ItemEdge i j => j = bin_in_tree i
    end.
  Proof.
    split.
    - intros He.
      split; [now apply (tree_edges_in_graph R)|].
      apply in_tree_edges in He as ([|j p|i] & Hv & Hr & ->); [congruence | |].
      + now destruct (basic_node_parent j p Hv) as [_ ->].
      + now apply in_packing_nodes, centre_parent in Hv as (_ & _ & ->).
    - rewrite in_packing_edges.
      destruct e as [j [|p]|j|i j]; [lia | | easy |].
      + intros [[] _].
        now apply Hbasic.
      + intros [[Hi _] ->].
        apply in_tree_edges.
        exists (Centre i).
        rewrite in_packing_nodes, Hroot.
        now destruct (centre_parent i Hi) as (_ & _ & ->).
  Qed.

  (** The item edges are the heaviest of all, and a bypass edge closes a cycle of unit edges. *)
  Lemma basic_tree_minimum : cycle_condition R.
  Proof.
    intros f u v a Hf Hout Ha _.
    pose proof (bypass_weight_gt_1 C).
    pose proof (leads_edge G _ _ _ Hf) as Hedge.
    destruct (leads_step P _ _ _ Hf) as [j p|j p|j|j|i j|i j];
      try now destruct Hout; apply basic_tree_edges.
    - apply (in_map (parent_edge R)) in Ha.
      rewrite <- connector_node in Ha.
      apply in_packing_edges in Hedge.
      apply (basic_tree_path _ _ _ _ _ (bin_basic_path j Hedge)) in Ha as (q & _ & ->); simpl;
        [lra | lia].
    - now rewrite <- Hroot, ancestors_root in Ha.
    - destruct (parent_edge R a); simpl; lra.
    - destruct (parent_edge R a); simpl; lra.
  Qed.

  Hypothesis Hstrict : is_strict P.

  Lemma item_size_ge_2 i : In i (items P) -> (2 <= item_size P i)%nat.
  Proof.
    intros Hi%in_items.
    destruct Hstrict as (_ & Hsizes & _).
    destruct (Hsizes (item_size P i)) as [[half ?] ?]; [now apply nth_In | lia].
  Qed.

  Lemma centre_load i : In i (items P) -> subtree_count R k (Centre i) == rational (item_size P i).
  Proof.
    intros Hi.
    rewrite (subtree_count_children R k HR), sum_zero.
    - pose proof (item_size_ge_2 i Hi).
      simpl.
      rewrite <- positive_nat_Z, Nat2Pos.id by lia.
      ring.
    - intros [|j p|i'] (Hv & Hr & E)%in_children; [congruence | |].
      + destruct (basic_node_parent j p Hv), (pred p); simpl in *; congruence.
      + apply in_packing_nodes, centre_parent in Hv as (_ & ? & _).
        congruence.
    - now apply in_packing_nodes.
    - congruence.
  Qed.

  Lemma connector_children j v : In v (children R (Basic j l)) <->
    In v (map Centre (filter (fun i => bin_in_tree i =? j) (items P))).
  Proof.
    rewrite in_children, in_map_iff.
    setoid_rewrite filter_In.
    setoid_rewrite Nat.eqb_eq.
    split.
    - destruct v as [|j' p|i]; intros (Hv & Hr & E); [congruence | |].
      + rewrite (proj1 (basic_node_parent j' p Hv)) in E.
        apply in_packing_nodes in Hv.
        destruct p as [|[|p]]; inversion E.
        lia.
      + apply in_packing_nodes in Hv.
        destruct (centre_parent i Hv) as (_ & ? & _).
        exists i.
        intuition congruence.
    - intros (i & <- & Hi & <-).
      rewrite in_packing_nodes, Hroot.
      now destruct (centre_parent i Hi).
  Qed.

  Lemma connector_pays j : In j (bins P) ->
    pays (Basic j l) == harmonic_span (bin_level P bin_in_tree j) l.
  Proof.
    intros Hj.
    rewrite <- connector_node.
    apply (connector_cost _ _ _ _ _ (bin_basic_path j Hj)).
    rewrite connector_node, (subtree_count_children R k HR), rational_S
      by (congruence || now apply connector_is_node).
    apply Qplus_inj_l.
    unfold bin_level.
    rewrite <- sum_rational.
    rewrite sum_same_elements; [| now apply children_NoDup | | apply connector_children].
    - rewrite sum_map.
      apply sum_ext.
      intros i [Hi _]%filter_In.
      now apply centre_load.
    - apply NoDup_map_on, NoDup_filter, seq_NoDup.
      congruence.
  Qed.

  Lemma levels_total : sum (bins P) (fun j => rational (bin_level P bin_in_tree j)) ==
    sum (bins P) (fun _ => rational C).
  Proof.
    unfold bin_level.
    setoid_rewrite <- sum_rational at 1.
    setoid_rewrite sum_filter.
    rewrite sum_swap, (sum_ext _ _ (fun i => rational (item_size P i))).
    - destruct Hstrict as (_ & _ & Htotal).
      unfold items, item_size, bins.
      now rewrite sum_rational, map_nth_seq, Htotal, sum_const, seq_length, rational_mul.
    - intros i [Hj _]%centre_parent.
      rewrite (sum_single _ _ _ (seq_NoDup _ _) Hj).
      + now rewrite Nat.eqb_refl.
      + intros j _ Hother.
        now destruct (Nat.eqb_spec (bin_in_tree i) j); [congruence|].
  Qed.

  (** No connector takes its bypass edge, so no bin is short, and then none has room to be over. *)
  Theorem equilibrium_fills_bins :
    is_equilibrium (broadcast G (root R) k) no_subsidies (tree_path R) ->
    forall j, In j (bins P) -> bin_level P bin_in_tree j = C.
  Proof.
    intros Hstable.
    assert (Hfull : forall j, In j (bins P) -> (C <= bin_level P bin_in_tree j)%nat).
    { intros j Hj.
      apply Nat.le_ngt.
      intros Hshort%(span_falls _ _ l (basic_length_pos C)).
      rewrite <- (connector_pays j Hj) in Hshort.
      apply (Qlt_not_le _ _ Hshort).
      apply (pays_at_most_direct R k HR (BypassEdge j)); [assumption | | congruence].
      split; [now apply in_packing_edges | now left]. }
    intros j Hj.
    apply Nat.le_antisymm; [|auto].
    apply Nat2Z.inj_le.
    rewrite Zle_Qle.
    apply (sum_tight (bins P) (fun _ => rational C) (fun j => rational (bin_level P _ j)));
      [auto using rational_le | now rewrite levels_total | assumption].
  Qed.

  (** Nobody pays more than any unused edge at her node weighs. *)
  Theorem full_bins_equilibrium : (forall j, In j (bins P) -> bin_level P bin_in_tree j = C) ->
    is_equilibrium (broadcast G (root R) k) no_subsidies (tree_path R).
  Proof.
    intros Hfull.
    pose proof (bypass_weight_gt_1 C).
    assert (Hconnector : forall j, In j (bins P) -> pays (Basic j l) == w).
    { intros j Hj.
      now rewrite connector_pays, Hfull. }
    apply equilibrium_iff_shortcuts; [assumption|].
    intros e u v He Hr Hout.
    destruct (leads_nodes G _ _ _ (tree_graph R HR) He) as [Hu Hv].
    pose proof (tree_deviation_nonneg R k HR u v Hv) as Hrest.
    enough (pays u <= weight G e) by lra.
    clear Hrest.
    pose proof (leads_edge G _ _ _ He) as Hedge.
    destruct (leads_step P _ _ _ He) as [j p|j p|j|j|i j|i j];
      try (now destruct Hout; apply basic_tree_edges); apply in_packing_edges in Hedge.
    - now rewrite Hconnector.
    - congruence.
    - destruct Hedge as [Hi _].
      rewrite (pays_step R k HR), centre_load by assumption.
      destruct (centre_parent i Hi) as (Hj & -> & ->).
      rewrite Hconnector by assumption.
      simpl.
      assert (2 <= rational (item_size P i)) by now apply (rational_le 2), item_size_ge_2.
      enough (2 * w / rational (item_size P i) <= w) by lra.
      apply Qle_shift_div_r; nra.
    - rewrite Hconnector by easy.
      simpl.
      lra.
  Qed.
End Trees.
