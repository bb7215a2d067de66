From Coq Require Import List QArith.
From ExactGame Require Import Definitions Constructions.Leaves Statements Leaves.Trees Leaves.Costs.

Theorem counts_are_leaves_holds : counts_are_leaves.
Proof.
  intros node edge G r k HG G' N N'.
  split; [now apply with_leaves_is_graph|].
  split; [intros T' HT'; eexists; now apply (spanning_tree_has_leaves G k HG r)|].
  split.
  - intros b' b.
    split; [apply subsidies_with_leaves|].
    intros Hb'.
    split; [now apply subsidy_cost_with_leaves | now apply all_or_nothing_with_leaves].
  - intros T T' HT'.
    split; [now apply tree_weight_with_leaves|].
    split; [now apply spanning_with_leaves|].
    split; [now apply minimum_with_leaves|].
    intros s s' b' b HT Hs Hs' Hb'.
    split; [now apply enforces_with_leaves with T T'|].
    split; [now apply load_with_leaves with T T'|].
    intros v' Hv' v.
    split; [now apply cost_with_leaves with T T'|].
    split; [intros p Hp | now apply stays_with_leaves with T T'].
    rewrite <- (without_leaves_from (inl r) p) at 2.
    apply deviation_with_leaves with T T'; try assumption.
    now apply incl_appl, incl_map.
Qed.
