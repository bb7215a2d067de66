(** The steps of Theorem 1: potentials witness an equilibrium, and unused edges need no subsidy. *)
From Coq Require Import List QArith Lqa.
From ExactGame Require Import Definitions.
From ExactGame.Library Require Import Sums Walks Games Distances.

Section Programs.
  Context {node edge player : Type} {G : graph node edge} (N : game G player).
  Variables (s : player -> list edge) (b : edge -> Q).

  (** The rows of the compact program that belong to player [i]. *)
  Definition potential_rows (i : player) (pi : node -> Q) : Prop :=
    (forall e u v, leads G e u v -> pi v <= pi u + price N b s i e) /\
    pi (source N i) == 0 /\ cost N b s i <= pi (target N i) /\
    (forall v, In v (nodes G) -> 0 <= pi v).

  Lemma potential_rows_stay i pi p : potential_rows i pi ->
    is_path G (source N i) p (target N i) -> cost N b s i <= deviation_cost N b s i p.
  Proof.
    intros (Hedges & Hsource & Htarget & _).
    apply (stays_by_potential N b s i (fun v => - pi v)); [|lra].
    intros e x y He%Hedges.
    lra.
  Qed.

  (** The distances from her source, capped at what she pays now, meet her rows. *)
  Lemma distances_meet_rows i : enforces N b s -> In i (players N) ->
    potential_rows i (distance G (price N b s i) (cost N b s i) (source N i)).
  Proof.
    intros Henforces Hi.
    pose proof Henforces as (Hb & Hs & _).
    pose proof (fun e => price_nonneg N b s i e Hb) as Hprice.
    assert (Hcost : 0 <= cost N b s i).
    { rewrite cost_price.
      eapply walk_length_nonneg; [exact Hprice | apply (Hs i Hi)]. }
    repeat split.
    - intros e u v.
      now apply distance_step.
    - unfold distance.
      now rewrite distance_self.
    - apply distance_at_least; [assumption | apply Qle_refl|].
      intros p.
      now apply equilibrium_walk.
    - intros v _.
      now apply distance_nonneg.
  Qed.

  (** Lowering the subsidies on edges that nobody uses only makes deviations dearer. *)
  Lemma enforces_with_less b' : enforces N b s ->
    (forall e, In e (edges G) -> 0 <= b' e <= b e) ->
    (forall e, 1 <= load N s e -> b' e == b e) -> enforces N b' s.
  Proof.
    intros (Hb & Hs & Hstable) Hless Hused.
    split; [|split; [assumption|]].
    - intros e He.
      specialize (Hb e He).
      specialize (Hless e He).
      lra.
    - intros i p Hi Hp.
      assert (Hsame : cost N b' s i == cost N b s i).
      { apply sum_ext.
        intros e He.
        now rewrite Hused by eauto using load_ge_1. }
      rewrite Hsame, (Hstable i p Hi Hp).
      apply sum_le.
      intros e He%(path_edges G _ _ _ Hp).
      specialize (Hless e He).
      pose proof (load_nonneg N s e).
      pose proof (uses_range G (s i) e).
      apply Qmult_le_compat_r; [lra | apply Qinv_le_0_compat; lra].
  Qed.
End Programs.

(** When all edges are free, every state is an equilibrium. *)
Lemma full_subsidies_enforce {node edge player} {G : graph node edge} (N : game G player) s :
  is_graph G -> is_state N s -> enforces N (weight G) s.
Proof.
  intros HG Hs.
  split; [|split; [assumption|]].
  - intros e He.
    split; [now apply weight_nonneg | apply Qle_refl].
  - intros i p _ _.
    unfold cost, deviation_cost, Qdiv.
    rewrite !sum_zero by (intros; ring).
    apply Qle_refl.
Qed.
