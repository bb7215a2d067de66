(** Broadcast games without subsidies: what a player pays in a tree, and when she stays. *)
From Coq Require Import List QArith Lqa.
From ExactGame Require Import Definitions Enforcement.Shortcuts.
From ExactGame.Library Require Import Sums Walks Games RootedTrees TreeLoads.

(** A budget of 0 buys nothing. *)
Lemma enforced_for_free {node edge player} {G : graph node edge} (N : game G player) b s :
  enforces N b s -> subsidy_cost G b <= 0 -> is_equilibrium N no_subsidies s.
Proof.
  intros (Hb & Hstate & Hstays) Hfree.
  split; [assumption|].
  intros i p Hi Hp.
  assert (Hzero : forall e, In e (edges G) -> b e == no_subsidies e).
  { intros e He.
    apply Qle_antisym; [|now apply Hb].
    rewrite <- Hfree.
    apply sum_term_le; [apply Hb | assumption]. }
  transitivity (cost N b s i); [|rewrite (Hstays i p Hi Hp)]; apply sum_le; intros e He.
  - now rewrite (Hzero e (path_edges G _ _ _ (Hstate i Hi) e He)).
  - now rewrite (Hzero e (path_edges G _ _ _ Hp e He)).
Qed.

Section Unsubsidised.
  Context {node edge : Type} {G : graph node edge} (R : rooted_tree G) (k : node -> positive).
  Hypothesis HR : is_rooted_tree R.
  Local Notation N := (broadcast G (root R) k).
  Local Notation pays := (stay_cost R k no_subsidies).

  Lemma pays_step v : In v (nodes G) -> v <> root R ->
    pays v == weight G (parent_edge R v) / subtree_count R k v + pays (parent R v).
  Proof.
    intros Hv Hr.
    rewrite stay_cost_step by assumption.
    unfold no_subsidies at 1, Qdiv.
    ring.
  Qed.

  Lemma tree_deviation_nonneg u v : In v (nodes G) ->
    0 <= deviation_cost N no_subsidies (tree_path R) u (tree_path R v).
  Proof.
    intros Hv.
    apply sum_nonneg.
    intros e He%(tree_path_in_tree R HR v Hv).
    apply (price_nonneg N); [apply no_subsidies_valid, HR | now apply (tree_edges_in_graph R)].
  Qed.

  Lemma pays_nonneg v : In v (nodes G) -> 0 <= pays v.
  Proof.
    intros Hv.
    unfold stay_cost.
    rewrite cost_price.
    now apply tree_deviation_nonneg.
  Qed.

  Lemma equilibrium_iff_shortcuts : is_equilibrium N no_subsidies (tree_path R) <->
    forall e u v, leads G e u v -> u <> root R -> ~ In e (tree_edges R) ->
      pays u <= weight G e + deviation_cost N no_subsidies (tree_path R) u (tree_path R v).
  Proof.
    rewrite equilibrium_iff_no_shortcut by (assumption || apply no_subsidies_valid, HR).
    unfold no_shortcut_pays, saving.
    change (no_subsidies ?e) with 0.
    split; intros H e u v He Hr Hout; specialize (H e u v He Hr Hout); lra.
  Qed.

  (** In an equilibrium nobody pays more than an edge of hers to the root weighs. *)
  Lemma pays_at_most_direct e v :
    is_equilibrium N no_subsidies (tree_path R) -> leads G e v (root R) -> v <> root R ->
    pays v <= weight G e.
  Proof.
    intros Hstable He Hr.
    destruct (leads_nodes G _ _ _ (tree_graph R HR) He) as [Hv _].
    destruct (in_dec (edge_eq G) e (tree_edges R)) as [Hin|Hout].
    - destruct (tree_edge_cases R HR _ _ _ Hin He) as [(_ & -> & Hparent)|[]]; [|easy].
      rewrite pays_step, <- Hparent, stay_cost_root, Qplus_0_r by assumption.
      pose proof (subtree_count_ge_1 R k HR v Hv Hr).
      pose proof (weight_nonneg G _ (tree_graph R HR) (leads_edge G _ _ _ He)).
      apply Qle_shift_div_r; nra.
    - rewrite (proj1 equilibrium_iff_shortcuts Hstable e v _ He Hr Hout), tree_path_root.
      cbn.
      lra.
  Qed.
End Unsubsidised.
