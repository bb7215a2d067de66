(** Loads, costs and weight in the state that a rooted tree gives. *)
From Coq Require Import List QArith Lqa Lia Wf_nat.
From ExactGame Require Import Definitions.
From ExactGame.Library Require Import Lists Sums Walks Games RootedTrees SpanningTrees.

Section TreeLoads.
  Context {node edge : Type} {G : graph node edge} (R : rooted_tree G).

  Definition children (a : node) : list node :=
    filter (fun c => if node_eq G (parent R c) a then true else false) (non_roots R).

  Lemma in_children a c : In c (children a) <-> In c (nodes G) /\ c <> root R /\ parent R c = a.
  Proof.
    unfold children.
    rewrite filter_In, in_non_roots.
    destruct (node_eq G (parent R c) a); intuition congruence.
  Qed.

  Variable k : node -> positive.
  Local Notation N := (broadcast G (root R) k).

  (** 1 if [v] is [a] or lies below it, else 0. The root counts as nobody's ancestor. *)
  Definition below (a v : node) : Q := if in_dec (node_eq G) a (ancestors R v) then 1 else 0.

  (** The number of players at [a] and below it. *)
  Definition subtree_count (a : node) : Q :=
    sum (non_roots R) (fun v => inject_Z (Zpos (k v)) * below a v).

  Hypothesis HR : is_rooted_tree R.

  Lemma children_NoDup a : NoDup (children a).
  Proof. now apply NoDup_filter, non_roots_NoDup. Qed.

  Lemma sum_over_ancestors v f : In v (nodes G) ->
    sum (ancestors R v) f == sum (non_roots R) (fun a => below a v * f a).
  Proof.
    intros Hv.
    rewrite (sum_indicator (node_eq G) (non_roots R))
      by auto using non_roots_NoDup, ancestors_NoDup, ancestors_non_roots.
    apply sum_ext.
    intros a _.
    unfold below.
    destruct (in_dec _ a _); ring.
  Qed.

  Lemma load_parent_edge a : In a (nodes G) -> a <> root R ->
    load N (tree_path R) (parent_edge R a) == subtree_count a.
  Proof.
    intros Ha Hr.
    apply sum_ext.
    intros v [Hv _]%in_remove.
    pose proof (in_tree_path R HR a v Ha Hr Hv).
    unfold uses, below.
    cbn [count broadcast].
    destruct (in_dec (edge_eq G) _ _), (in_dec (node_eq G) _ _); try reflexivity; tauto.
  Qed.

  Lemma load_off_tree e : ~ In e (tree_edges R) -> load N (tree_path R) e == 0.
  Proof.
    intros He.
    apply load_unused.
    intros v [Hv _]%broadcast_player Hin.
    now apply (tree_path_in_tree R HR v) in Hin.
  Qed.

  Lemma load_on_tree e : In e (tree_edges R) -> 1 <= load N (tree_path R) e.
  Proof.
    intros (v & Hv & Hr & ->)%in_tree_edges.
    apply load_ge_1 with v.
    - now apply broadcast_player.
    - now apply in_map, ancestors_self.
  Qed.

  Lemma subtree_count_ge_1 a : In a (nodes G) -> a <> root R -> 1 <= subtree_count a.
  Proof.
    intros Ha Hr.
    rewrite <- load_parent_edge by assumption.
    apply load_on_tree, in_tree_edges.
    eauto.
  Qed.

  (** A node below [a] is [a] itself, or lies below exactly one child of [a]. *)
  Lemma below_children a v : a <> root R -> In v (nodes G) ->
    below a v == (if node_eq G v a then 1 else 0) + sum (children a) (fun c => below c v).
  Proof.
    intros Har Hv.
    assert (Hchildren : sum (children a) (fun c => below c v) ==
                        sum (ancestors R v) (fun c => if node_eq G (parent R c) a then 1 else 0)).
    { unfold children.
      rewrite sum_filter, sum_over_ancestors by assumption.
      apply sum_ext.
      intros c _.
      destruct (node_eq G (parent R c) a); ring. }
    rewrite Hchildren.
    clear Hchildren.
    unfold below.
    revert v Hv.
    apply (tree_induction R HR).
    - rewrite ancestors_root.
      simpl.
      now destruct (node_eq G (root R) a) as [<-|].
    - intros v Hv Hr IH.
      rewrite ancestors_step by assumption.
      cbn [sum].
      rewrite <- IH.
      pose proof (not_own_ancestor R HR v Hv Hr).
      simpl.
      destruct (node_eq G v a) as [->|], (in_dec _ a (ancestors R _)); easy.
  Qed.

  Theorem subtree_count_children a : In a (nodes G) -> a <> root R ->
    subtree_count a == inject_Z (Zpos (k a)) + sum (children a) subtree_count.
  Proof.
    intros Ha Hr.
    unfold subtree_count.
    rewrite sum_swap.
    rewrite <- (sum_delta (node_eq G) (non_roots R) (fun v => inject_Z (Zpos (k v))) a).
    - rewrite <- sum_plus.
      apply sum_ext.
      intros v [Hv _]%in_non_roots.
      rewrite below_children, sum_scale by assumption.
      destruct (node_eq G v a); ring.
    - now apply non_roots_NoDup.
    - now apply in_non_roots.
  Qed.

  (** Induction from the leaves upwards. *)
  Lemma leaves_induction (P : node -> Prop) :
    (forall a, In a (nodes G) -> (forall c, In c (children a) -> P c) -> P a) ->
    forall a, In a (nodes G) -> P a.
  Proof.
    intros Hstep.
    set (deepest := list_max (map (depth R) (nodes G))).
    intros a.
    induction a as [a IH] using (induction_ltof1 _ (fun a => deepest - depth R a)%nat).
    intros Ha.
    apply Hstep; [assumption|].
    intros c (Hc & Hr & <-)%in_children.
    apply IH; [|assumption].
    pose proof (parent_depth R HR c Hc Hr).
    assert (depth R c <= deepest)%nat by now apply list_max_ge, in_map.
    unfold ltof.
    lia.
  Qed.

  (** The recurrence has one solution, so proposed loads need only be checked against it. *)
  Theorem subtree_count_unique (n : node -> Q) :
    (forall a, In a (nodes G) -> a <> root R ->
       n a == inject_Z (Zpos (k a)) + sum (children a) n) ->
    forall a, In a (nodes G) -> a <> root R -> subtree_count a == n a.
  Proof.
    intros Hn.
    apply (leaves_induction (fun a => a <> root R -> subtree_count a == n a)).
    intros a Ha IH Hr.
    rewrite subtree_count_children, Hn by assumption.
    apply Qplus_inj_l, sum_ext.
    intros c Hc.
    apply IH; [assumption|].
    now apply in_children in Hc.
  Qed.

  Lemma tree_cost b v : In v (nodes G) ->
    cost N b (tree_path R) v ==
    sum (ancestors R v)
      (fun a => (weight G (parent_edge R a) - b (parent_edge R a)) / subtree_count a).
  Proof.
    intros Hv.
    unfold cost.
    unfold tree_path at 1.
    rewrite sum_map.
    apply sum_ext.
    intros a Ha%(ancestor_facts R HR); [|assumption].
    now rewrite load_parent_edge.
  Qed.

  Lemma sum_over_tree f : (forall e, In e (edges G) -> ~ In e (tree_edges R) -> f e == 0) ->
    sum (edges G) f == sum (non_roots R) (fun v => f (parent_edge R v)).
  Proof.
    intros Hf.
    rewrite <- (sum_map (parent_edge R)).
    fold (tree_edges R).
    rewrite (sum_indicator (edge_eq G) (edges G) (tree_edges R))
      by eauto using edges_NoDup, tree_graph, tree_edges_NoDup, tree_edges_in_graph.
    apply sum_ext.
    intros e He.
    destruct (in_dec _ e _); [reflexivity | auto].
  Qed.

  Lemma tree_state_weight : state_weight N (tree_path R) == total_weight G (tree_edges R).
  Proof.
    unfold state_weight.
    rewrite tree_weight, sum_over_tree.
    - apply sum_ext.
      intros v Hv.
      pose proof (load_on_tree _ (in_map (parent_edge R) _ _ Hv)).
      destruct (Qeq_bool _ 0) eqn:E; [apply Qeq_bool_eq in E; lra | reflexivity].
    - intros e _ He%load_off_tree%Qeq_eq_bool.
      now rewrite He.
  Qed.
End TreeLoads.

(** Whatever is proved about [tree_path R] holds for any state that the tree gives. *)
Lemma tree_state_equilibrium {node edge} {G : graph node edge} (R : rooted_tree G) r T k b s :
  hangs R r T -> is_tree_state G r T s ->
  is_equilibrium (broadcast G r k) b s <-> is_equilibrium (broadcast G r k) b (tree_path R).
Proof.
  intros HR Hs.
  split; apply equilibrium_ext; intros v [Hv _]%broadcast_player;
    now rewrite (tree_state_unique R r T s v).
Qed.

Lemma spanning_state_weight {node edge} (G : graph node edge) r T k s :
  is_graph G -> is_spanning_tree G r T -> is_tree_state G r T s ->
  state_weight (broadcast G r k) s == total_weight G T.
Proof.
  intros HG HT Hs.
  destruct (spanning_tree_cases r T HG HT) as [[-> Hnodes]|(R & HR)].
  - apply sum_zero.
    intros e _.
    rewrite Qeq_eq_bool; [reflexivity|].
    apply load_unused.
    intros v [Hv Hr]%broadcast_player.
    rewrite Hnodes in Hv.
    now destruct Hv as [<-|[]].
  - rewrite (hangs_weight _ _ _ HR), (state_weight_ext _ s (tree_path R)).
    + destruct HR as [HR <- _].
      now apply tree_state_weight.
    + intros v [Hv _]%broadcast_player.
      now apply (tree_state_unique R r T).
Qed.
