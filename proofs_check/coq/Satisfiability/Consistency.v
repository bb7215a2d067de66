(** Balanced assignments as values of the variables: Corollary 18 and Lemma 19. *)
From Coq Require Import List QArith Lqa.
From ExactGame Require Import Definitions Constructions.Sat Library.Games.
From ExactGame.Satisfiability Require Import Appearances Tree Prices Deviations Gadgets.

Section Values.
  Variables (I : instance) (b : edge -> Q).
  Local Notation variable_at a := (variable (literal_at I a)).

  (** The value that the subsidies on one gadget give to its variable. *)
  Definition value_at (a : appearance) : bool :=
    Bool.eqb (Qeq_bool (b (TrueEdge a)) 1) (sign (literal_at I a)).

  Definition value_of (x : positive) : bool :=
    match appearances_of I x with a :: _ => value_at a | nil => true end.

  Lemma true_edge_paid a : b (TrueEdge a) == 1 <-> value_at a = sign (literal_at I a).
  Proof.
    unfold value_at.
    rewrite <- Qeq_bool_iff.
    now destruct (Qeq_bool _ _), (sign (literal_at I a)).
  Qed.

  Hypothesis Hbalanced : balanced I b.

  Lemma false_edge_paid a : In (fst a) (clause_numbers I) ->
    b (FalseEdge a) == 1 <-> value_at a <> sign (literal_at I a).
  Proof.
    intros Ha%in_appearances.
    now rewrite (Hbalanced a Ha), true_edge_paid.
  Qed.

  Lemma subsidises_edges_for l : subsidises b (edges_for I l) <->
    forall a, In a (appearances_of I (variable l)) -> value_at a = sign l.
  Proof.
    unfold subsidises, edges_for.
    rewrite <- !Forall_forall, Forall_map, !Forall_forall.
    split; intros H a Ha; specialize (H a Ha); apply in_appearances_of in Ha as [Ha _].
    all: pose proof (true_edge_paid a); pose proof (false_edge_paid a Ha).
    all: destruct (sign l), (sign (literal_at I a)), (value_at a); simpl in *; intuition easy.
  Qed.

  Lemma consistent_values : consistent I b <->
    forall x a, In a (appearances_of I x) -> value_at a = value_of x.
  Proof.
    unfold consistent.
    setoid_rewrite subsidises_edges_for.
    cbn [negation variable sign].
    split.
    - intros H x a Ha.
      specialize (H {| variable := x; sign := true |}).
      unfold value_of.
      cbn [variable] in H.
      destruct (appearances_of I x); [easy|].
      destruct H as [H|H]; rewrite !H; auto with datatypes.
    - intros H l.
      specialize (H (variable l)).
      destruct (value_of (variable l)), (sign l); auto.
  Qed.

  Lemma consistent_links : consistent I b <->
    forall k, In k (links I) -> value_at (fst k) = value_at (snd k).
  Proof.
    rewrite consistent_values.
    split.
    - intros H k Hk.
      destruct (link_ends I k Hk).
      pose proof (link_variable I k Hk).
      rewrite !(H (variable_at (fst k))); auto; now apply in_appearances_of.
    - intros H x a Ha.
      pose proof (links_agree I value_at x H) as Hagree.
      unfold value_of.
      destruct (appearances_of I x); [easy | auto with datatypes].
  Qed.

  Lemma literal_subsidised a : consistent I b -> In (fst a) (clause_numbers I) ->
    subsidises b (edges_for I (literal_at I a)) <-> b (TrueEdge a) == 1.
  Proof.
    rewrite consistent_values, subsidises_edges_for, true_edge_paid.
    intros Hvalues Ha.
    assert (Hin : In a (appearances_of I (variable_at a))) by now apply in_appearances_of.
    split; [auto|].
    intros <- a' Ha'.
    now rewrite !(Hvalues (variable_at a)).
  Qed.
End Values.

Lemma all_clauses I (P : literal -> Prop) : is_instance I ->
  (forall clause, In clause (clauses I) -> exists l, In l clause /\ P l) <->
  (forall c, In c (clause_numbers I) -> exists p, P (literal_at I (c, p))).
Proof.
  intros HI.
  split.
  - intros H c Hc.
    destruct (H _ (clause_at I c Hc)) as (l & Hl & HP).
    apply in_clause in Hl as (p & ->); eauto.
  - intros H clause (c & Hc & <-)%clause_number.
    destruct (H c Hc) as (p & HP).
    exists (literal_at I (c, p)).
    split; [apply in_clause; eauto | assumption].
Qed.

Section Enforcement.
  Context {I : instance} {s : node -> list edge} (Hs : in_tree_state I s).
  Context {b : edge -> Q} (Hb : light I b).
  Let HI : is_instance I := proj1 Hs.

  Lemma link_stays k : balanced I b -> In k (links I) ->
    stays I b s (U1 k) /\ stays I b s (U2 k) <-> value_at I b (fst k) = value_at I b (snd k).
  Proof.
    intros Hbalanced Hk.
    destruct (link_ends I k Hk) as [Ha Ha'].
    destruct k as [a a'].
    destruct (same_sign I (a, a')) eqn:Hsame;
      [rewrite (same_link_stays Hs Hb) | rewrite (opposite_link_stays Hs Hb)]; try assumption.
    all: rewrite !(true_edge_paid I), !(false_edge_paid I) by assumption.
    all: unfold same_sign in Hsame; cbn [fst snd] in *.
    all: destruct (sign (literal_at I a)), (sign (literal_at I a')); try discriminate.
    all: destruct (value_at I b a), (value_at I b a'); clear; intuition easy.
  Qed.

  (** Corollary 18. *)
  Theorem consistency_players_stay : balanced I b ->
    (forall k, In k (links I) -> stays I b s (U1 k) /\ stays I b s (U2 k)) <-> consistent I b.
  Proof.
    intros Hbalanced.
    rewrite consistent_links by assumption.
    split; intros H k Hk; apply (link_stays k Hbalanced Hk); auto.
  Qed.

  Lemma enforces_iff_all_stay :
    enforces (sat_game I) b s <-> forall v, is_node I v -> v <> Root -> stays I b s v.
  Proof.
    split.
    - intros (_ & _ & H) v Hv%in_nodes Hr p Hp.
      apply H; [now apply in_in_remove | assumption].
    - intros H.
      split; [now apply light_subsidies|].
      split.
      + apply (tree_state_is_state _ _ _ _ _ (proj2 Hs)).
      + intros v p [Hv%in_nodes Hr]%in_remove.
        now apply H.
  Qed.

  Lemma enforces_by_gadgets : enforces (sat_game I) b s <->
    balanced I b /\ consistent I b /\
    forall c, In c (clause_numbers I) -> exists p, b (TrueEdge (c, p)) == 1.
  Proof.
    rewrite enforces_iff_all_stay.
    split.
    - intros H.
      assert (Hbalanced : balanced I b).
      { apply (literal_players_stay Hs Hb).
        intros a Ha%in_appearances.
        split; now apply H. }
      split; [assumption|].
      split.
      + apply consistency_players_stay; [assumption|].
        intros k Hk.
        split; now apply H.
      + intros c Hc.
        now apply (clause_player_stays Hs Hb), H.
    - intros (Hbalanced & Hconsistent & Hclauses) v Hv _.
      rewrite <- consistency_players_stay in Hconsistent by assumption.
      pose proof (proj2 (literal_players_stay Hs Hb) Hbalanced) as Hliterals.
      destruct v; try now apply (non_critical_stays Hs Hb).
      + now apply Hliterals, in_appearances.
      + now apply Hliterals, in_appearances.
      + apply (clause_player_stays Hs Hb); auto.
      + now apply Hconsistent.
      + now apply Hconsistent.
  Qed.

  (** Lemma 19. *)
  Theorem light_enforces : enforces (sat_game I) b s <->
    balanced I b /\ consistent I b /\
    forall clause, In clause (clauses I) -> exists l, In l clause /\ subsidises b (edges_for I l).
  Proof.
    rewrite enforces_by_gadgets, all_clauses by assumption.
    split; intros (Hbalanced & Hconsistent & H); do 2 (split; [assumption|]).
    all: intros c Hc; destruct (H c Hc) as (p & Hp); exists p.
    all: pose proof (literal_subsidised I b Hbalanced (c, p) Hconsistent Hc); tauto.
  Qed.
End Enforcement.
