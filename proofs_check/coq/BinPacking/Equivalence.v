(** Theorem 3 for spanning trees given as lists of edges. *)
From Coq Require Import List QArith Lia.
From ExactGame Require Import Definitions Constructions.BinPacking.
From ExactGame.Library Require Import RootedTrees SpanningTrees TreeLoads MinimumTrees.
From ExactGame.BinPacking Require Import Graph Trees.

Section Equivalence.
  Variable P : bin_packing.
  Local Notation G := (packing_graph P).

  Lemma minimum_tree_hangs T : is_minimum_spanning_tree G PackingRoot T ->
    exists R, hangs R PackingRoot T /\ holds_basic_edges P R.
  Proof.
    intros HT.
    destruct (spanning_tree_hangs (BypassEdge 0) _ _ (packing_is_graph P) (proj1 HT)) as (R & HR).
    exists R.
    split; [assumption|].
    apply minimum_holds_basic_edges; [apply HR|].
    now apply (minimum_cycle_condition (G := G) eq_refl R PackingRoot T).
  Qed.

  Lemma minimum_tree_weight T :
    is_minimum_spanning_tree G PackingRoot T -> total_weight G T == packing_bound P.
  Proof.
    intros (R & HR & Hbasic)%minimum_tree_hangs.
    rewrite (hangs_weight _ _ _ HR).
    now apply basic_tree_weight; try apply HR.
  Qed.

  Lemma allocation_holds_basic_edges bin_of : holds_basic_edges P (allocation_tree P bin_of).
  Proof.
    intros j p Hj Hp.
    apply in_tree_edges.
    exists (Basic j (S p)).
    rewrite in_packing_nodes.
    intuition (easy || lia).
  Qed.

  Lemma allocation_minimum bin_of : (forall i, In i (items P) -> In (bin_of i) (bins P)) ->
    is_minimum_spanning_tree G PackingRoot (tree_edges (allocation_tree P bin_of)).
  Proof.
    intros HR%allocation_is_tree.
    apply (cycle_condition_minimum (G := G) eq_refl _ _ _ (hangs_self _ HR)).
    apply basic_tree_minimum; auto using allocation_holds_basic_edges.
  Qed.

  Hypothesis Hstrict : is_strict P.

  (** If there is an item then there is a bin, and it can take them all. *)
  Lemma minimum_tree_exists : exists T, is_minimum_spanning_tree G PackingRoot T.
  Proof.
    eexists.
    apply (allocation_minimum (fun _ => O)).
    intros i Hi%in_items.
    apply in_bins.
    destruct Hstrict as (_ & Hsizes & Htotal), (item_sizes P) as [|size rest]; [easy|].
    destruct (Hsizes size) as [_ ?]; [now left|].
    simpl in Htotal.
    destruct (bin_count P); lia.
  Qed.

  Lemma minimum_iff_within_bound T : is_minimum_spanning_tree G PackingRoot T <->
    is_spanning_tree G PackingRoot T /\ total_weight G T <= packing_bound P.
  Proof.
    split.
    - intros HT.
      split; [apply HT|].
      rewrite minimum_tree_weight by assumption.
      apply Qle_refl.
    - intros [HT Hlight].
      split; [assumption|].
      intros T' HT'.
      destruct minimum_tree_exists as (M & HM).
      rewrite <- (minimum_tree_weight M HM) in Hlight.
      now apply (Qle_trans _ _ _ Hlight), HM.
  Qed.

  Theorem packs_iff_equilibrium : items_pack P <->
    exists T s, is_minimum_spanning_tree G PackingRoot T /\ is_tree_state G PackingRoot T s /\
      is_equilibrium (packing_game P) no_subsidies s.
  Proof.
    split.
    - intros (bin_of & Hbins & Hfull).
      pose proof (allocation_is_tree P bin_of Hbins) as HR.
      eexists _, _.
      split; [apply (allocation_minimum _ Hbins)|].
      split; [apply (rooted_tree_state _ HR)|].
      apply (full_bins_equilibrium P _ HR); auto using allocation_holds_basic_edges.
    - intros (T & s & (R & Hhangs & Hbasic)%minimum_tree_hangs & Hs & Hstable).
      apply (tree_state_equilibrium R _ T) in Hstable; try assumption.
      destruct Hhangs as [HR Hroot _].
      rewrite <- Hroot in Hstable.
      exists (bin_in_tree P R).
      split.
      + intros i Hi.
        now apply centre_parent.
      + now apply equilibrium_fills_bins.
  Qed.
End Equivalence.
