(** Subsidising all tree edges but an affordable set enforces a minimum spanning tree. *)
From Coq Require Import List QArith Lqa.
From ExactGame Require Import Definitions.
From ExactGame.Library Require Import Sums Walks Games RootedTrees SpanningTrees TreeLoads.
From ExactGame Require Import Library.MinimumTrees Enforcement.Shortcuts SubsidyBounds.UpperBound.
From ExactGame.OpenQuestions Require Import Accounting KeptEdges.

Section Subsidies.
  Context {node edge : Type} {G : graph node edge} (R : rooted_tree G).
  Variables (k : node -> positive) (kept : node -> bool).
  Hypothesis HR : is_rooted_tree R.
  Local Notation N := (broadcast G (root R) k).
  Local Notation w := (fun a => weight G (parent_edge R a)).

  Definition all_but_kept : edge -> Q :=
    uncharged R (fun a => flag (kept a) * weight G (parent_edge R a)).

  Lemma tree_weights_nonneg a : In a (non_roots R) -> 0 <= weight G (parent_edge R a).
  Proof.
    intros Ha.
    apply weight_nonneg; [apply HR | now apply (tree_edges_in_graph R HR), in_map].
  Qed.

  Lemma all_but_kept_whole : all_or_nothing G all_but_kept.
  Proof.
    intros e _.
    unfold all_but_kept.
    destruct (in_dec (edge_eq G) e (tree_edges R)) as [Hin|Hout].
    - apply in_map_iff in Hin as (a & <- & Ha).
      rewrite uncharged_on_tree by assumption.
      destruct (kept a); cbn [flag]; lra.
    - left.
      now apply uncharged_off_tree.
  Qed.

  Lemma all_but_kept_valid : are_subsidies G all_but_kept.
  Proof.
    intros e He.
    pose proof (all_but_kept_whole e He).
    pose proof (weight_nonneg G e (tree_graph R HR) He).
    lra.
  Qed.

  Lemma all_but_kept_cost :
    subsidy_cost G all_but_kept == total_weight G (tree_edges R) - weight_of R w kept.
  Proof.
    unfold subsidy_cost, all_but_kept.
    rewrite (sum_over_tree R HR) by auto using uncharged_off_tree.
    now rewrite (sum_ext _ _ _ (uncharged_on_tree R _ HR)), sum_minus, tree_weight.
  Qed.

  (** Staying costs [u] nothing on the subsidised edges, and her new path costs her no less than
      her old one on the edges that they share. *)
  Lemma saving_le_kept u v : In u (nodes G) -> In v (nodes G) ->
    saving R k all_but_kept u v <= sum (ancestors R u) (fun a =>
      flag (kept a && if in_dec (node_eq G) a (ancestors R v) then false else true) *
      weight G (parent_edge R a) / subtree_count R k a).
  Proof.
    intros Hu Hv.
    unfold saving, stay_cost.
    rewrite cost_price, deviation_cost_price.
    set (own := price N all_but_kept (tree_path R) u).
    unfold tree_path.
    rewrite !sum_map, (sum_over_ancestors R HR v), !(sum_over_ancestors R HR u), <- sum_minus
      by assumption.
    apply sum_le.
    intros a Ha.
    pose proof Ha as [Hnode Hr]%in_non_roots.
    assert (Hown : 0 <= own (parent_edge R a)).
    { apply price_nonneg; [apply all_but_kept_valid|].
      now apply (tree_edges_in_graph R HR), in_map. }
    unfold below, Qdiv.
    destruct (in_dec _ a (ancestors R u)) as [Hau|], (in_dec _ a (ancestors R v));
      rewrite ?andb_false_r, ?andb_true_r; cbn [flag]; try lra.
    unfold own, all_but_kept.
    rewrite price_own by now apply in_map.
    rewrite load_parent_edge, uncharged_on_tree by assumption.
    unfold Qdiv.
    lra.
  Qed.

  Lemma all_but_kept_equilibrium : cycle_condition R -> affordable R k w kept ->
    is_equilibrium N all_but_kept (tree_path R).
  Proof.
    intros Hcycle Haffordable.
    apply (equilibrium_iff_no_shortcut R k _ HR all_but_kept_valid).
    intros e u v He Hr Hout.
    destruct (leads_nodes G _ _ _ (tree_graph R HR) He) as [Hu Hv].
    rewrite saving_le_kept by assumption.
    unfold all_but_kept.
    rewrite uncharged_off_tree by easy.
    rewrite (affordable_part R k w HR tree_weights_nonneg kept _ (weight G e)); try easy; [lra|..].
    - apply weight_nonneg; [apply HR | now apply leads_edge in He].
    - intros a Ha.
      destruct (in_dec _ _ _); [easy|].
      intros _.
      now apply (Hcycle e u v).
  Qed.
End Subsidies.
