(** The hypotheses of Lemma 4 and Theorem 3 can be met, on both sides of each. *)
From Coq Require Import List QArith Lia.
From ExactGame Require Import Definitions Constructions.BinPacking Statements.
From ExactGame.Library Require Import Walks SpanningTrees.
From ExactGame.BinPacking Require Import Graph Equivalence.
Import ListNotations.

(** One gadget of capacity 2, with one node attached. *)
Definition one_bin := {| item_sizes := [2%nat]; bin_count := 1; bin_capacity := 2 |}.

Lemma one_bin_is_gadget :
  is_bypass_graph (packing_graph one_bin) 2 (basic_node 0) (BasicEdge 0) (BypassEdge 0).
Proof.
  split; [apply packing_is_graph|].
  split; [reflexivity|].
  split; [intros [|p] [|q]; simpl; congruence|].
  split; [intros p Hp; split; [apply basic_edge_leads; simpl; auto | reflexivity]|].
  split; [split; [apply in_packing_edges|]; now left|].
  split; [reflexivity|].
  split.
  - intros e v He.
    pose proof (proj1 (in_packing_edges _ _) (leads_edge _ _ _ _ He)) as Hrange.
    apply leads_step in He.
    inversion He as [|j [|p]| | | |]; subst; try discriminate;
      simpl in Hrange; intuition congruence.
  - intros [|p] e v Hp He%leads_step; [lia|].
    inversion He as [|j [|q]| | | |]; subst; try discriminate; auto;
      now apply proj2, Nat.lt_irrefl in Hp.
Qed.

(** The attached node holds one player, which is below the capacity, or two. *)
Example lemma_4_example : let G := packing_graph one_bin in
  is_bypass_graph G 2 (basic_node 0) (BasicEdge 0) (BypassEdge 0) /\
  (exists T s, is_minimum_spanning_tree G PackingRoot T /\ is_tree_state G PackingRoot T s) /\
  forall beta, In beta [1; 2]%nat -> exists k,
    (forall p, k (basic_node 0 p) = 1%positive) /\
    sum (players (broadcast G PackingRoot k)) (fun v => inject_Z (Zpos (k v))) ==
      inject_Z (Z.of_nat (basic_length 2 + beta)).
Proof.
  split; [apply one_bin_is_gadget|].
  split.
  - pose proof (allocation_minimum one_bin (fun _ => O) (fun _ _ => or_introl eq_refl)) as HT.
    destruct (tree_state_exists _ _ (packing_is_graph one_bin) (proj1 HT)).
    eauto.
  - intros beta [<-|[<-|[]]]; [exists (fun _ => 1%positive) | exists (packing_count one_bin)];
      (split; [now intros [|p] | reflexivity]).
Qed.

Definition two_that_pack := {| item_sizes := [2; 2]%nat; bin_count := 2; bin_capacity := 2 |}.
Definition three_that_fail := {| item_sizes := [4; 4; 4]%nat; bin_count := 2; bin_capacity := 6 |}.

Example theorem_3_example :
  is_strict two_that_pack /\ items_pack two_that_pack /\ packing_bound two_that_pack == 503 # 35 /\
  is_strict three_that_fail /\ ~ items_pack three_that_fail.
Proof.
  split; [|split; [|split; [reflexivity|split]]].
  - unfold is_strict.
    setoid_rewrite <- Nat.even_spec.
    simpl.
    intuition (subst; auto).
  - exists (fun i => i).
    split; [easy|].
    now intros j [<-|[<-|[]]].
  - unfold is_strict.
    setoid_rewrite <- Nat.even_spec.
    simpl.
    intuition (subst; auto with arith).
  - intros (bin_of & _ & Hfull).
    specialize (Hfull O (or_introl eq_refl)).
    unfold bin_level in Hfull.
    simpl in Hfull.
    now destruct (bin_of 0 =? 0)%nat, (bin_of 1 =? 0)%nat, (bin_of 2 =? 0)%nat.
Qed.
