(** Lemma 4 and Theorem 3, as stated. *)
From Coq Require Import List QArith Lia Permutation.
From ExactGame Require Import Definitions Constructions.BinPacking Statements.
From ExactGame.Library Require Import Sums Walks Games RootedTrees SpanningTrees MinimumTrees.
From ExactGame.Library Require Import Unsubsidised.
From ExactGame.BinPacking Require Import Harmonic Bypass Graph Trees Equivalence.

Theorem lemma_4_holds : lemma_4.
Proof.
  intros capacity l.
  split; [apply bypass_weight_gt_1|].
  split; [apply basic_length_least|].
  intros node edge G c basic bypass k beta T s N
    (HG & Hundirected & Hdistinct & Hbasic & Hbypass & Hweight & Hat_root & Hinner)
    Hcount Hplayers HT Hs.
  destruct (spanning_tree_hangs bypass _ _ HG (proj1 HT)) as (R & Hhangs).
  pose proof (minimum_cycle_condition Hundirected R _ _ Hhangs HT) as Hminimum.
  assert (Hsame : forall v, In v (players N) -> s v = tree_path R v).
  { intros v [Hv _]%in_remove.
    now apply (tree_state_unique R (c O) T). }
  assert (Hplayer : forall p, (0 < p <= l)%nat -> In (c p) (players N)).
  { intros [|p] Hp; [lia|].
    apply broadcast_player.
    split; [|intros E%Hdistinct; lia].
    apply (leads_nodes G _ _ _ HG (proj1 (Hbasic p (proj2 Hp)))). }
  pose proof (basic_length_pos capacity).
  destruct Hhangs as [HR Hroot _].
  symmetry in Hroot.
  assert (HN : N = broadcast G (root R) k) by now rewrite <- Hroot.
  rewrite HN in Hplayers.
  split.
  - intros Hfew.
    rewrite (cost_ext N _ _ Hsame), (deviation_cost_ext N _ _ Hsame), HN by auto.
    now apply (connector_deviates R k capacity beta c basic).
  - intros Hmany p path Hp Hpath.
    rewrite (cost_ext N _ _ Hsame), (deviation_cost_ext N _ _ Hsame), HN by auto.
    now apply (basic_player_stays R k capacity beta c basic bypass).
Qed.

Lemma minimum_iff_allocation P T :
  is_minimum_spanning_tree (packing_graph P) PackingRoot T <-> is_allocation P T.
Proof.
  split.
  - intros HT.
    split; [apply HT|].
    apply minimum_tree_hangs in HT as (R & HR & Hbasic).
    exists (bin_in_tree P R).
    split.
    + intros i Hi.
      now apply centre_parent; try apply HR.
    + intros e.
      rewrite (hangs_in _ _ _ _ HR).
      now apply basic_tree_edges; try apply HR.
  - intros (HT & bin_of & HR%allocation_is_tree & Hedges).
    pose proof (allocation_holds_basic_edges P bin_of) as Hbasic.
    apply (cycle_condition_minimum (G := packing_graph P) eq_refl (allocation_tree P bin_of));
      [|now apply basic_tree_minimum].
    split; try easy.
    apply NoDup_Permutation; [now apply tree_edges_NoDup | assumption |].
    intros e.
    rewrite Hedges.
    now apply (basic_tree_edges P _ HR).
Qed.

Theorem theorem_3_holds : theorem_3.
Proof.
  intros P Hstrict G N.
  pose proof (packing_is_graph P) as HG.
  split; [apply broadcast_is_game; [assumption | now left]|].
  split; [now apply minimum_tree_exists|].
  split; [apply minimum_iff_allocation|].
  split; [apply minimum_tree_weight|].
  split; [now apply packs_iff_equilibrium|].
  rewrite packs_iff_equilibrium by assumption.
  setoid_rewrite (minimum_iff_within_bound P Hstrict).
  split.
  - intros (T & s & [HT Hlight] & Hs & Hstable).
    exists T, s, no_subsidies.
    assert (subsidy_cost G no_subsidies <= 0) by (unfold subsidy_cost; now rewrite sum_zero).
    unfold enforces.
    auto 7 using no_subsidies_valid.
  - intros (T & s & b & HT & Hs & Hlight & Hfree & Henforced).
    exists T, s.
    eauto using enforced_for_free.
Qed.
