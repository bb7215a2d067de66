(** A path of unit edges from the root, with no other edge at its inner nodes, in a tree that
    holds it: which way it hangs, its loads, and what its players pay. *)
From Coq Require Import List QArith Lqa Lia.
From ExactGame Require Import Definitions Constructions.BinPacking Enforcement.Shortcuts.
From ExactGame.Library Require Import Sums Counting Walks RootedTrees TreeLoads Unsubsidised.
From ExactGame.BinPacking Require Import Harmonic.

Section BasicPath.
  Context {node edge : Type} {G : graph node edge} (R : rooted_tree G) (k : node -> positive).
  Variables (l : nat) (c : nat -> node) (basic : nat -> edge).

  Record holds_basic_path : Prop := {
    basic_tree : is_rooted_tree R;
    basic_undirected : directed G = false;
    basic_root : c O = root R;
    basic_distinct : forall p q, (p <= l)%nat -> (q <= l)%nat -> c p = c q -> p = q;
    basic_leads : forall p, (p < l)%nat -> leads G (basic (S p)) (c (S p)) (c p);
    basic_weight : forall p, (p < l)%nat -> weight G (basic (S p)) == 1;
    basic_inner : forall p e v, (0 < p < l)%nat -> leads G e (c p) v ->
      e = basic p \/ e = basic (S p);
    basic_count : forall p, (0 < p < l)%nat -> k (c p) = 1%positive;
    basic_in_tree : forall p, (p < l)%nat -> In (basic (S p)) (tree_edges R) }.

  Hypothesis H : holds_basic_path.
  Let HR := basic_tree H.

  Lemma basic_is_node p : (p < l)%nat -> In (c (S p)) (nodes G).
  Proof.
    intros Hp.
    apply (leads_nodes G _ _ _ (tree_graph R HR) (basic_leads H p Hp)).
  Qed.

  Lemma basic_not_root p : (p < l)%nat -> c (S p) <> root R.
  Proof.
    rewrite <- (basic_root H).
    intros Hp E%(basic_distinct H); lia.
  Qed.

  Lemma basic_parent p : (p < l)%nat ->
    parent R (c (S p)) = c p /\ parent_edge R (c (S p)) = basic (S p).
  Proof.
    induction p as [|p IH]; intros Hp;
      destruct (tree_edge_cases R HR _ _ _ (basic_in_tree H _ Hp) (basic_leads H _ Hp))
        as [(_ & ? & ?)|(Hr & _ & E)]; auto.
    - now destruct Hr; apply H.
    - rewrite (proj1 (IH ltac:(lia))) in E.
      apply (basic_distinct H) in E; lia.
  Qed.

  Lemma basic_children p v : (S p < l)%nat -> In v (children R (c (S p))) <-> v = c (S (S p)).
  Proof.
    intros Hp.
    rewrite in_children.
    split.
    - intros (Hv & Hr & Hparent).
      pose proof (parent_leads R HR v Hv Hr) as Hup.
      rewrite Hparent in Hup.
      apply (leads_sym G _ _ _ (basic_undirected H)) in Hup.
      destruct (basic_inner H (S p) _ _ ltac:(lia) Hup) as [E|E].
      + rewrite <- (proj2 (basic_parent p ltac:(lia))) in E.
        apply (parent_edge_injective R HR) in E;
          auto using basic_is_node, basic_not_root with arith.
        pose proof (parent_depth R HR v Hv Hr) as Hdepth.
        rewrite Hparent, E in Hdepth.
        lia.
      + rewrite E in Hup.
        destruct (leads_ends G _ _ _ _ _ Hup (basic_leads H _ Hp)) as [[E' _]|[_ ?]]; [|assumption].
        apply (basic_distinct H) in E'; lia.
    - intros ->.
      auto using basic_is_node, basic_not_root, (proj1 (basic_parent _ Hp)).
  Qed.

  Lemma basic_load_step p : (S p < l)%nat ->
    subtree_count R k (c (S p)) == 1 + subtree_count R k (c (S (S p))).
  Proof.
    intros Hp.
    rewrite (subtree_count_children R k HR) by auto using basic_is_node, basic_not_root with arith.
    rewrite (basic_count H) by lia.
    apply Qplus_inj_l, sum_single.
    - now apply children_NoDup.
    - now apply basic_children.
    - now intros v Hv%basic_children.
  Qed.

  Lemma basic_load p : (p < l)%nat ->
    subtree_count R k (c (S p)) == subtree_count R k (c l) + rational (l - S p).
  Proof.
    intros Hp.
    remember (l - S p)%nat as rest eqn:E.
    revert p Hp E.
    induction rest as [|rest IH]; intros p Hp E.
    - replace (S p) with l by lia.
      simpl.
      ring.
    - rewrite basic_load_step, (IH (S p)), rational_S by lia.
      ring.
  Qed.

  Lemma basic_tree_path p e : (p <= l)%nat -> In e (tree_path R (c p)) ->
    exists q, (q < p)%nat /\ e = basic (S q).
  Proof.
    induction p as [|p IH]; intros Hp.
    - now rewrite (basic_root H), tree_path_root.
    - rewrite (tree_path_step R HR) by auto using basic_is_node, basic_not_root.
      destruct (basic_parent p Hp) as [-> ->].
      intros [<-|(q & ? & ->)%IH]; eauto with arith.
  Qed.

  (** With [beta] more players behind the last node, the loads are beta + 1 to beta + l. *)
  Lemma basic_cost beta p : subtree_count R k (c l) == rational (S beta) -> (p <= l)%nat ->
    stay_cost R k no_subsidies (c p) == harmonic_span (beta + (l - p)) p.
  Proof.
    intros Hbeta.
    induction p as [|p IH]; intros Hp.
    - rewrite (basic_root H).
      apply stay_cost_root.
    - rewrite (pays_step R k HR) by auto using basic_is_node, basic_not_root.
      destruct (basic_parent p Hp) as [-> ->].
      rewrite span_S, IH, (basic_weight H), basic_load, Hbeta, <- rational_add by lia.
      now replace (beta + (l - p))%nat with (S (beta + (l - S p))) by lia.
  Qed.

  Lemma connector_cost beta : subtree_count R k (c l) == rational (S beta) ->
    stay_cost R k no_subsidies (c l) == harmonic_span beta l.
  Proof.
    intros Hbeta.
    now rewrite (basic_cost beta), Nat.sub_diag, Nat.add_0_r.
  Qed.

  Lemma basic_cost_le beta p : subtree_count R k (c l) == rational (S beta) -> (p <= l)%nat ->
    stay_cost R k no_subsidies (c p) <= harmonic_span beta l.
  Proof.
    intros Hbeta Hp.
    rewrite (basic_cost beta) by assumption.
    replace l with (l - p + p)%nat at 2 by lia.
    rewrite span_add.
    pose proof (span_nonneg beta (l - p)).
    lra.
  Qed.
End BasicPath.
