(** The hypotheses can be met, by a tree that needs much of what the bounds allow. *)
From Coq Require Import QArith Lqa.
From ExactGame Require Import Definitions Constructions.Fan Statements.
From ExactGame Require Import SubsidyBounds.Fans SubsidyBounds.Fan12 OpenQuestions.Proved.

Example all_or_nothing_upper_bound_sharper_example :
  exists b, all_or_nothing fan12 b /\
    enforces (broadcast fan12 13%nat one_player_each) b fan12_state /\
    113 # 10 <= subsidy_cost fan12 b <= (15 # 23) * (183 # 10).
Proof.
  destruct (all_or_nothing_upper_bound_sharper_holds _ _ fan12 13%nat one_player_each
              (fan_path 12) fan12_state) as (b & Hwhole & Henforces & Hcost).
  - apply fan_is_graph, fan12_is_fan.
  - reflexivity.
  - apply fan_minimum, fan12_is_fan.
  - apply fan_tree_state, fan12_is_fan.
  - rewrite fan12_tree_weight in Hcost.
    exists b.
    auto using fan12_needs.
Qed.

Example all_or_nothing_upper_bound_example :
  exists b, all_or_nothing fan12 b /\
    enforces (broadcast fan12 13%nat one_player_each) b fan12_state /\
    113 # 10 <= subsidy_cost fan12 b <= (133 # 193) * (183 # 10).
Proof.
  destruct all_or_nothing_upper_bound_sharper_example as (b & Hwhole & Henforces & Hcost).
  exists b.
  split; [assumption | split; [assumption | lra]].
Qed.
