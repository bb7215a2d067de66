(** The statements of Theorem 12 and its lemmas hold. *)
From Coq Require Import List QArith.
From ExactGame Require Import Definitions Constructions.Sat Statements.
From ExactGame.Library Require Import Games SpanningTrees.
From ExactGame.Satisfiability Require Import Labels Appearances Tree Loads Prices Deviations.
From ExactGame.Satisfiability Require Import Gadgets Consistency Reduction.

Theorem lemma_13_holds : lemma_13.
Proof.
  intros I s b Hs Hb v [Hv%in_nodes _]%in_remove.
  now apply non_critical_stays.
Qed.

Theorem lemma_14_holds : lemma_14.
Proof.
  intros I s b.
  exact (fun Hs => literal_players_stay Hs).
Qed.

Theorem lemma_15_holds : lemma_15.
Proof.
  intros I s b Hs Hb Hbalanced a v Ha%in_appearances [Hv%in_nodes _]%in_remove.
  rewrite deviation_cost_price, (state_is_way Hs), way_start by now apply start_node.
  unfold Qdiv.
  change (n_at I a ^ 2) with (n_at I a * n_at I a).
  rewrite Qmult_1_l, Qmult_assoc.
  now apply approach_negligible.
Qed.

Theorem lemma_16_holds : lemma_16.
Proof.
  intros I s b Hs Hb Hbalanced a a' Hk E.
  apply same_link_stays; try assumption.
  unfold same_sign.
  cbn [fst snd].
  rewrite E.
  apply Bool.eqb_reflx.
Qed.

Theorem lemma_17_holds : lemma_17.
Proof.
  intros I s b Hs Hb Hbalanced a a' Hk E.
  apply opposite_link_stays; try assumption.
  unfold same_sign.
  cbn [fst snd].
  rewrite E.
  apply Bool.eqb_negb2.
Qed.

Theorem corollary_18_holds : corollary_18.
Proof.
  intros I s b Hs Hb.
  now apply consistency_players_stay.
Qed.

Theorem lemma_19_holds : lemma_19.
Proof.
  intros I s b Hs Hb.
  now apply light_enforces.
Qed.

Theorem corollary_20_holds : corollary_20.
Proof.
  intros I s Hs.
  split; [|split; [|split]].
  - now apply light_enforces_iff_satisfiable.
  - intros x Hx.
    split; [apply subsidies_for_light | now apply satisfying_enforces].
  - intros b [Hb Henforces].
    now apply (enforces_iff_satisfying Hs b).
  - intros x y.
    apply subsidies_for_injective, Hs.
Qed.

Lemma gap_holds I : is_instance I -> satisfiability_gap I.
Proof.
  intros HI.
  split; [now apply sat_is_game|].
  split; [now apply sat_tree_minimum|].
  split; [eauto using hangs_tree_state, sat_hangs|].
  intros s Hstate.
  assert (Hs : in_tree_state I s) by now split.
  split; [|split].
  - intros a Ha%in_appearances.
    now rewrite !(sat_loads I HI s Hstate).
  - intros (x & Hx).
    exists (subsidies_for I x).
    split; [apply subsidies_for_light|].
    split; [now apply satisfying_enforces | apply subsidies_for_cost].
  - intros Hunsatisfiable b.
    now apply unsatisfiable_costs_heavy.
Qed.

Theorem theorem_12_holds : theorem_12.
Proof.
  split; [apply paper_n_grows_fast|].
  intros phi Hphi.
  split; [now apply labelling_exists|].
  intros label K Hlabel HK.
  pose proof paper_n_grows_fast.
  split; [|intros n Hn]; apply gap_holds; unfold is_instance; auto.
Qed.
