(** The upper bounds for all-or-nothing subsidies, as they are stated. *)
From Coq Require Import List QArith Lqa.
From ExactGame Require Import Definitions Statements.
From ExactGame.Library Require Import Sums Walks Games RootedTrees SpanningTrees TreeLoads.
From ExactGame Require Import Library.MinimumTrees OpenQuestions.KeptEdges OpenQuestions.Subsidies.

Theorem all_or_nothing_upper_bound_sharper_holds : all_or_nothing_upper_bound_sharper.
Proof.
  intros node edge G r k T s HG Hundirected HT Hs.
  destruct (spanning_tree_cases r T HG (proj1 HT)) as [[-> Hnodes]|(R & Hhangs)].
  - exists no_subsidies.
    split; [now left | split].
    + split; [now apply no_subsidies_valid|].
      split; [eauto using tree_state_is_state|].
      intros i p [Hi Hr]%in_remove.
      rewrite Hnodes in Hi.
      now destruct Hi as [<-|[]].
    + unfold subsidy_cost.
      now rewrite sum_zero.
  - pose proof Hhangs as [HR Hroot _].
    destruct (heavy_affordable_set R k _ HR (tree_weights_nonneg R HR))
      as (kept & Haffordable & Hheavy).
    exists (all_but_kept R kept).
    split; [now apply all_but_kept_whole | split; [split|]].
    + now apply all_but_kept_valid.
    + apply (tree_state_equilibrium R r T k _ s Hhangs Hs).
      rewrite <- Hroot.
      apply all_but_kept_equilibrium; try assumption.
      now apply (minimum_cycle_condition Hundirected R r T).
    + rewrite all_but_kept_cost, (hangs_weight R r T Hhangs), tree_weight by assumption.
      lra.
Qed.

Theorem all_or_nothing_upper_bound_holds : all_or_nothing_upper_bound.
Proof.
  intros node edge G r k T s HG Hundirected HT Hs.
  destruct (all_or_nothing_upper_bound_sharper_holds _ _ G r k T s HG Hundirected HT Hs)
    as (b & Hwhole & Henforces & Hcost).
  exists b.
  split; [assumption | split; [assumption|]].
  enough (0 <= total_weight G T) by lra.
  apply sum_nonneg.
  destruct HT as [(_ & _ & Hedges & _) _].
  auto using weight_nonneg.
Qed.
