(** Theorem 1 and Lemma 2, as they are stated. *)
From Coq Require Import List QArith Lqa.
From ExactGame Require Import Definitions Library.Sums Statements.
From ExactGame.Enforcement Require Import Programs Lemma2 ParallelEdges.

Section Theorem1.
  Context {node edge player : Type} {G : graph node edge} (N : game G player).
  Variables (s : player -> list edge) (b : edge -> Q).

  Lemma path_program_exact : is_state N s -> enforces N b s <-> path_program N s b.
  Proof.
    unfold enforces, is_equilibrium, path_program, cost, deviation_cost.
    tauto.
  Qed.

  Lemma compact_program_exact :
    is_state N s -> enforces N b s <-> exists pi, compact_program N s b pi.
  Proof.
    intros Hs.
    split.
    - intros Henforces.
      eexists.
      split; [apply Henforces|].
      intros i.
      exact (distances_meet_rows N s b i Henforces).
    - intros (pi & Hb & Hrows).
      split; [|split]; try assumption.
      intros i p Hi.
      apply potential_rows_stay with (pi i), Hrows, Hi.
  Qed.

  Lemma used_edges_suffice : enforces N b s ->
    enforces N (on_used_edges N s b) s /\
    subsidy_cost G (on_used_edges N s b) <= subsidy_cost G b.
  Proof.
    intros Henforces.
    assert (Hless : forall e, In e (edges G) -> 0 <= on_used_edges N s b e <= b e).
    { intros e He%(proj1 Henforces).
      unfold on_used_edges.
      destruct (Qeq_bool _ _); lra. }
    split; [|apply sum_le, Hless].
    apply (enforces_with_less N s b); try assumption.
    intros e Hused.
    unfold on_used_edges.
    destruct (Qeq_bool _ _) eqn:Hzero; [apply Qeq_bool_eq in Hzero|]; lra.
  Qed.
End Theorem1.

Theorem theorem_1_holds : theorem_1.
Proof.
  intros node edge player G N s b _ Hs.
  auto using path_program_exact, compact_program_exact, used_edges_suffice.
Qed.

Theorem lemma_2_holds : lemma_2.
Proof.
  intros node edge G r k T s b HG HT Hs Hb.
  split.
  - now apply lemma_2_corrected.
  - now apply lemma_2_printed.
Qed.

Theorem lemma_2_off_tree_refuted : ~ lemma_2_off_tree.
Proof.
  intros Hprinted.
  apply parallel_player_moves.
  apply (Hprinted _ _ _ _ _ _ _ parallel_is_graph eq_refl parallel_spanning parallel_tree_state).
  - apply on_dear_valid.
    lra.
  - exact (parallel_printed_row 2).
Qed.
