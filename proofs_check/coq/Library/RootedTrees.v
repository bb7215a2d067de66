(** Rooted trees, given by each node's parent: ancestors, root paths and meeting points. *)
From Coq Require Import List QArith Lqa Lia Wf_nat.
From ExactGame Require Import Definitions Library.Lists Library.Sums Library.Walks.

(** [depth] need not be exact: it only has to fall from each node to its parent. *)
Record rooted_tree {node edge : Type} (G : graph node edge) := {
  root : node;
  parent : node -> node;
  parent_edge : node -> edge;
  depth : node -> nat }.
Arguments root {node edge G}. Arguments parent {node edge G}.
Arguments parent_edge {node edge G}. Arguments depth {node edge G}.

Section RootedTrees.
  Context {node edge : Type} {G : graph node edge} (R : rooted_tree G).

  Record is_rooted_tree : Prop := {
    tree_graph : is_graph G;
    root_node : In (root R) (nodes G);
    parent_leads : forall v, In v (nodes G) -> v <> root R ->
      leads G (parent_edge R v) v (parent R v);
    parent_depth : forall v, In v (nodes G) -> v <> root R ->
      (depth R (parent R v) < depth R v)%nat }.

  Definition non_roots : list node := remove (node_eq G) (root R) (nodes G).
  Definition tree_edges : list edge := map (parent_edge R) non_roots.

  Fixpoint climb (steps : nat) (v : node) : list node :=
    match steps with
    | O => nil
    | S steps => if node_eq G v (root R) then nil else v :: climb steps (parent R v)
    end.

  (** The nodes from [v] upwards, with [v] and without the root; and their parent edges. *)
  Definition ancestors (v : node) : list node := climb (depth R v) v.
  Definition tree_path (v : node) : list edge := map (parent_edge R) (ancestors v).

  (** [m] is the lowest common ancestor of [u] and [v], which may be the root. *)
  Definition meet (u v m : node) : Prop :=
    In m (nodes G) /\ forall a, In a (ancestors m) <-> In a (ancestors u) /\ In a (ancestors v).

  Lemma in_non_roots v : In v non_roots <-> In v (nodes G) /\ v <> root R.
  Proof. split; [apply in_remove | intros []; now apply in_in_remove]. Qed.

  Lemma in_tree_edges e :
    In e tree_edges <-> exists v, In v (nodes G) /\ v <> root R /\ e = parent_edge R v.
  Proof.
    unfold tree_edges.
    rewrite in_map_iff.
    setoid_rewrite in_non_roots.
    split; intros (v & H); exists v; intuition congruence.
  Qed.

  Lemma tree_weight :
    total_weight G tree_edges == sum non_roots (fun v => weight G (parent_edge R v)).
  Proof. apply sum_map. Qed.

  Lemma climb_root steps : climb steps (root R) = nil.
  Proof.
    destruct steps; simpl; [easy|].
    now destruct (node_eq G (root R) (root R)).
  Qed.

  Lemma ancestors_root : ancestors (root R) = nil.
  Proof. apply climb_root. Qed.

  Lemma tree_path_root : tree_path (root R) = nil.
  Proof.
    unfold tree_path.
    now rewrite ancestors_root.
  Qed.

  Hypothesis HR : is_rooted_tree.

  Lemma non_roots_NoDup : NoDup non_roots.
  Proof. apply NoDup_without, nodes_NoDup, HR. Qed.

  Lemma parent_node v : In v (nodes G) -> v <> root R -> In (parent R v) (nodes G).
  Proof.
    intros Hv Hr.
    apply (leads_nodes G _ _ _ (tree_graph HR) (parent_leads HR v Hv Hr)).
  Qed.

  (** Induction from the root downwards. *)
  Lemma tree_induction (P : node -> Prop) :
    P (root R) ->
    (forall v, In v (nodes G) -> v <> root R -> P (parent R v) -> P v) ->
    forall v, In v (nodes G) -> P v.
  Proof.
    intros Hroot Hstep v.
    induction v as [v IH] using (induction_ltof1 _ (depth R)).
    intros Hv.
    destruct (node_eq G v (root R)) as [->|Hr]; [assumption|].
    apply Hstep, IH; auto using parent_node.
    now apply HR.
  Qed.

  Lemma climb_enough n m v :
    In v (nodes G) -> (depth R v <= n)%nat -> (depth R v <= m)%nat -> climb n v = climb m v.
  Proof.
    intros Hv.
    revert n m.
    pattern v.
    revert v Hv.
    apply tree_induction.
    - intros.
      now rewrite !climb_root.
    - intros v Hv Hr IH n m Hn Hm.
      pose proof (parent_depth HR v Hv Hr).
      destruct n, m; try lia.
      simpl.
      now rewrite (IH n m) by lia.
  Qed.

  Lemma ancestors_step v :
    In v (nodes G) -> v <> root R -> ancestors v = v :: ancestors (parent R v).
  Proof.
    intros Hv Hr.
    pose proof (parent_depth HR v Hv Hr).
    unfold ancestors.
    destruct (depth R v) as [|n]; [lia|].
    simpl.
    destruct (node_eq G v (root R)); [easy|].
    f_equal.
    apply climb_enough; auto using parent_node; lia.
  Qed.

  Lemma tree_path_step v :
    In v (nodes G) -> v <> root R -> tree_path v = parent_edge R v :: tree_path (parent R v).
  Proof.
    intros Hv Hr.
    unfold tree_path.
    now rewrite (ancestors_step v).
  Qed.

  Lemma ancestors_self v : In v (nodes G) -> v <> root R -> In v (ancestors v).
  Proof.
    intros Hv Hr.
    rewrite ancestors_step by assumption.
    now left.
  Qed.

  Lemma ancestor_facts a v : In v (nodes G) -> In a (ancestors v) ->
    In a (nodes G) /\ a <> root R /\ (depth R a <= depth R v)%nat.
  Proof.
    intros Hv.
    pattern v.
    revert v Hv.
    apply tree_induction.
    - now rewrite ancestors_root.
    - intros v Hv Hr IH.
      pose proof (parent_depth HR v Hv Hr).
      rewrite ancestors_step by assumption.
      intros [<-|Ha%IH]; intuition lia.
  Qed.

  Lemma not_own_ancestor v : In v (nodes G) -> v <> root R -> ~ In v (ancestors (parent R v)).
  Proof.
    intros Hv Hr H%ancestor_facts; auto using parent_node.
    pose proof (parent_depth HR v Hv Hr).
    lia.
  Qed.

  Lemma ancestors_NoDup v : In v (nodes G) -> NoDup (ancestors v).
  Proof.
    revert v.
    apply tree_induction.
    - rewrite ancestors_root.
      constructor.
    - intros v Hv Hr IH.
      rewrite ancestors_step by assumption.
      constructor; auto using not_own_ancestor.
  Qed.

  Lemma ancestors_non_roots v : In v (nodes G) -> incl (ancestors v) non_roots.
  Proof. intros Hv a Ha%ancestor_facts; [apply in_non_roots|]; tauto. Qed.

  Lemma parent_edge_injective u v :
    In u (nodes G) -> u <> root R -> In v (nodes G) -> v <> root R ->
    parent_edge R u = parent_edge R v -> u = v.
  Proof.
    intros Hu Hur Hv Hvr E.
    pose proof (parent_leads HR u Hu Hur) as Hup.
    rewrite E in Hup.
    destruct (leads_ends G _ _ _ _ _ Hup (parent_leads HR v Hv Hvr)) as [[? _]|[Eu Ev]]; [easy|].
    pose proof (parent_depth HR u Hu Hur) as Du.
    rewrite Ev in Du.
    pose proof (parent_depth HR v Hv Hvr) as Dv.
    rewrite <- Eu in Dv.
    lia.
  Qed.

  Lemma in_tree_path a v : In a (nodes G) -> a <> root R -> In v (nodes G) ->
    In (parent_edge R a) (tree_path v) <-> In a (ancestors v).
  Proof.
    intros Ha Hr Hv.
    split; [|apply in_map].
    intros (x & E & Hx)%in_map_iff.
    destruct (ancestor_facts x v Hv Hx) as (? & ? & _).
    apply parent_edge_injective in E; congruence || assumption.
  Qed.

  Lemma tree_path_in_tree v : In v (nodes G) -> incl (tree_path v) tree_edges.
  Proof.
    intros Hv.
    now apply incl_map, ancestors_non_roots.
  Qed.

  Lemma tree_edges_in_graph : incl tree_edges (edges G).
  Proof.
    intros e (v & Hv & Hr & ->)%in_tree_edges.
    now apply (parent_leads HR v).
  Qed.

  Lemma tree_edges_NoDup : NoDup tree_edges.
  Proof.
    apply NoDup_map_on; [|apply non_roots_NoDup].
    intros u v []%in_non_roots []%in_non_roots.
    now apply parent_edge_injective.
  Qed.

  (** A tree edge is crossed from child to parent, or from parent to child. *)
  Lemma tree_edge_cases e x y : In e tree_edges -> leads G e x y ->
    x <> root R /\ e = parent_edge R x /\ y = parent R x \/
    y <> root R /\ e = parent_edge R y /\ x = parent R y.
  Proof.
    intros (v & Hv & Hr & ->)%in_tree_edges He.
    destruct (leads_ends G _ _ _ _ _ He (parent_leads HR v Hv Hr)) as [[-> ->]|[-> ->]]; auto.
  Qed.

  Lemma tree_path_visited v :
    In v (nodes G) -> visited G v (tree_path v) = ancestors v ++ root R :: nil.
  Proof.
    revert v.
    apply tree_induction.
    - now rewrite tree_path_root, ancestors_root.
    - intros v Hv Hr IH.
      rewrite tree_path_step, ancestors_step by assumption.
      simpl.
      now rewrite (leads_other_end G _ _ _ (parent_leads HR v Hv Hr)), IH.
  Qed.

  Lemma tree_path_is_path v : In v (nodes G) -> is_path G v (tree_path v) (root R).
  Proof.
    revert v.
    apply tree_induction.
    - rewrite tree_path_root.
      apply path_nil.
    - intros v Hv Hr IH.
      rewrite tree_path_step by assumption.
      apply path_cons.
      exists (parent R v).
      split; [now apply HR|].
      split; [assumption|].
      rewrite tree_path_visited by now apply parent_node.
      intros [H|[H|[]]]%in_app_or; [now apply not_own_ancestor in H | congruence].
  Qed.

  (** A path in the tree cannot step down: its rest would have to come back up. *)
  Lemma tree_path_unique p v : is_path G v p (root R) -> incl p tree_edges -> p = tree_path v.
  Proof.
    revert v.
    induction p as [|e p IH]; intros v Hp Hincl.
    - destruct Hp as [-> _].
      now rewrite tree_path_root.
    - apply path_cons in Hp as (x & He & Hp & Hnew).
      apply incl_cons_inv in Hincl as [Hin Hincl].
      destruct (leads_nodes G _ _ _ (tree_graph HR) He) as [Hv Hx].
      rewrite (IH x Hp Hincl) in *.
      destruct (tree_edge_cases _ _ _ Hin He) as [(Hr & -> & ->)|(Hr & -> & ->)].
      + now rewrite (tree_path_step v).
      + destruct Hnew.
        rewrite tree_path_step by assumption.
        right.
        rewrite (leads_other_end G _ _ _ (parent_leads HR x Hx Hr)).
        apply visited_start.
  Qed.

  Lemma meet_refl v : In v (nodes G) -> meet v v v.
  Proof.
    unfold meet.
    tauto.
  Qed.

  Lemma meet_sym u v m : meet u v m -> meet v u m.
  Proof.
    intros [Hm H].
    split; [assumption|].
    intros a.
    rewrite H.
    tauto.
  Qed.

  Lemma meet_step u v m :
    In u (nodes G) -> u <> root R -> ~ In u (ancestors v) -> meet (parent R u) v m -> meet u v m.
  Proof.
    intros Hu Hr Hout [Hm H].
    split; [assumption|].
    intros a.
    rewrite H, (ancestors_step u) by assumption.
    simpl.
    intuition congruence.
  Qed.

  Lemma meet_edges u v m e : In u (nodes G) -> In v (nodes G) -> meet u v m ->
    In e (tree_path m) <-> In e (tree_path u) /\ In e (tree_path v).
  Proof.
    intros Hu Hv [Hm H].
    destruct (in_dec (edge_eq G) e tree_edges) as [(a & Ha & Hr & ->)%in_tree_edges|Hout].
    - now rewrite !in_tree_path.
    - pose proof (tree_path_in_tree m Hm e).
      pose proof (tree_path_in_tree u Hu e).
      tauto.
  Qed.
End RootedTrees.
