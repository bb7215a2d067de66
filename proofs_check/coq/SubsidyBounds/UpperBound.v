(** Subsidies of (1 - 1/d)^d of its weight enforce a minimum spanning tree of depth at most d. *)
From Coq Require Import List QArith Lqa.
From ExactGame Require Import Definitions.
From ExactGame.Library Require Import Counting Sums Walks Games RootedTrees SpanningTrees TreeLoads.
From ExactGame Require Import Library.MinimumTrees Library.Means.
From ExactGame Require Import Enforcement.Shortcuts SubsidyBounds.Layers.

Section FromCharges.
  Context {node edge : Type} {G : graph node edge} (R : rooted_tree G).
  Variables (k : node -> positive) (d : nat) (x : node -> Q).
  Hypotheses (HR : is_rooted_tree R)
    (Hx : are_charges R k d (fun a => weight G (parent_edge R a)) x).
  Local Notation N := (broadcast G (root R) k).

  (** Each tree edge gets what its players are not charged. *)
  Definition uncharged (e : edge) : Q :=
    sum (non_roots R) (fun a => if edge_eq G (parent_edge R a) e then weight G e - x a else 0).

  Lemma uncharged_on_tree a :
    In a (non_roots R) -> uncharged (parent_edge R a) == weight G (parent_edge R a) - x a.
  Proof.
    intros Ha.
    unfold uncharged.
    rewrite (sum_single _ _ a); auto using non_roots_NoDup.
    - now destruct (edge_eq G _ _).
    - intros c [Hc Hcr]%in_non_roots Hother.
      apply in_non_roots in Ha as [Ha Har].
      destruct (edge_eq G _ _) as [Hsame|]; [|reflexivity].
      now apply (parent_edge_injective R HR) in Hsame.
  Qed.

  Lemma uncharged_off_tree e : ~ In e (tree_edges R) -> uncharged e == 0.
  Proof.
    intros Hout.
    apply sum_zero.
    intros a Ha.
    destruct (edge_eq G _ _) as [<-|]; [|reflexivity].
    destruct Hout.
    now apply in_map.
  Qed.

  Lemma uncharged_valid : are_subsidies G uncharged.
  Proof.
    intros e He.
    destruct (in_dec (edge_eq G) e (tree_edges R)) as [Hin|Hout].
    - apply in_map_iff in Hin as (a & <- & Ha).
      rewrite uncharged_on_tree by assumption.
      pose proof (charges_range _ _ _ _ _ Hx a Ha) as Hrange.
      cbn beta in Hrange.
      lra.
    - rewrite uncharged_off_tree by assumption.
      pose proof (weight_nonneg G e (tree_graph R HR) He).
      lra.
  Qed.

  Lemma uncharged_cost :
    subsidy_cost G uncharged == power (1 - 1 / rational d) d * total_weight G (tree_edges R).
  Proof.
    unfold subsidy_cost.
    rewrite (sum_over_tree R HR) by auto using uncharged_off_tree.
    rewrite (sum_ext _ _ _ uncharged_on_tree), sum_minus, (charges_total _ _ _ _ _ Hx), tree_weight.
    ring.
  Qed.

  Definition bypassed (u v : node) : list node :=
    filter (fun a => if in_dec (node_eq G) a (ancestors R v) then false else true) (ancestors R u).

  Lemma in_bypassed a u v : In a (bypassed u v) -> In a (ancestors R u) /\ ~ In a (ancestors R v).
  Proof.
    unfold bypassed.
    rewrite filter_In.
    now destruct (in_dec _ _ _).
  Qed.

  (** A jump from [u] to [v] saves at most what the bypassed edges cost. *)
  Lemma saving_le_bypassed u v : In u (nodes G) -> In v (nodes G) ->
    saving R k uncharged u v <= sum (bypassed u v) (fun a => x a / subtree_count R k a).
  Proof.
    intros Hu Hv.
    unfold saving, stay_cost, bypassed.
    rewrite cost_price, deviation_cost_price, sum_filter.
    set (paid := price N uncharged (tree_path R) u).
    unfold tree_path.
    rewrite !sum_map, (sum_over_ancestors R HR v), !(sum_over_ancestors R HR u), <- sum_minus
      by assumption.
    apply sum_le.
    intros a Ha.
    pose proof Ha as [Hnode Hr]%in_non_roots.
    assert (Hpaid : 0 <= paid (parent_edge R a)).
    { apply price_nonneg; [apply uncharged_valid | now apply (tree_edges_in_graph R HR), in_map]. }
    unfold below.
    destruct (in_dec _ a (ancestors R u)) as [Hau|], (in_dec _ a (ancestors R v)); try lra.
    unfold paid.
    rewrite price_own by now apply in_map.
    rewrite load_parent_edge, uncharged_on_tree by assumption.
    unfold Qdiv.
    lra.
  Qed.

  (** No bypassed edge is heavier than the shortcut, so together they cost no more than it does. *)
  Lemma uncharged_equilibrium : cycle_condition R -> is_equilibrium N uncharged (tree_path R).
  Proof.
    intros Hcycle.
    apply (equilibrium_iff_no_shortcut R k uncharged HR uncharged_valid).
    intros e u v He Hr Hout.
    pose proof (tree_graph R HR) as HG.
    destruct (leads_nodes G _ _ _ HG He) as [Hu Hv].
    rewrite saving_le_bypassed, uncharged_off_tree by assumption.
    rewrite (charges_limit _ _ _ _ _ Hx u _ (weight G e) Hu); [lra | ..].
    - now apply NoDup_filter, ancestors_NoDup.
    - now intros a Ha%in_bypassed.
    - eauto using weight_nonneg, leads_edge.
    - intros a [Hau Hav]%in_bypassed.
      now apply (Hcycle e u v).
  Qed.
End FromCharges.

Theorem enforce_by_depth {node edge} (G : graph node edge) r k T s d :
  is_graph G -> directed G = false -> is_minimum_spanning_tree G r T -> is_tree_state G r T s ->
  (2 <= d)%nat -> (forall v, In v (nodes G) -> (length (s v) <= d)%nat) ->
  exists b, enforces (broadcast G r k) b s /\ (forall e, ~ In e T -> b e == 0) /\
    subsidy_cost G b == power (1 - 1 / rational d) d * total_weight G T.
Proof.
  intros HG Hundirected HT Hs Hd Hdepth.
  destruct (spanning_tree_cases r T HG (proj1 HT)) as [[-> Hnodes]|(R & Hhangs)].
  - exists no_subsidies.
    split; [|split; [easy|]].
    + split; [now apply no_subsidies_valid|].
      split; [eauto using tree_state_is_state|].
      intros i p [Hi Hr]%in_remove.
      rewrite Hnodes in Hi.
      now destruct Hi as [<-|[]].
    + unfold subsidy_cost.
      rewrite sum_zero by easy.
      cbn [total_weight sum].
      ring.
  - pose proof Hhangs as [HR Hroot _].
    destruct (charges_exist R k d HR Hd) with (w := fun a => weight G (parent_edge R a))
      as (x & Hx).
    + intros v Hv.
      specialize (Hdepth v Hv).
      rewrite (tree_state_unique R r T s v) in Hdepth by assumption.
      unfold tree_path in Hdepth.
      now rewrite map_length in Hdepth.
    + intros a Ha.
      now apply weight_nonneg, (tree_edges_in_graph R HR), in_map.
    + exists (uncharged R x).
      split; [split | split].
      * now apply (uncharged_valid R k d).
      * apply (tree_state_equilibrium R r T k _ s Hhangs Hs).
        rewrite <- Hroot.
        apply (uncharged_equilibrium R k d x HR Hx).
        now apply (minimum_cycle_condition Hundirected R r T).
      * intros e.
        rewrite (hangs_in R r T e Hhangs).
        apply uncharged_off_tree.
      * rewrite (hangs_weight R r T Hhangs).
        now apply (uncharged_cost R k).
Qed.
