(** When the players of each gadget stay: the arithmetic of Lemmas 14, 16, 17 and 19. *)
From Coq Require Import List QArith Lqa.
From ExactGame Require Import Definitions Constructions.Sat.
From ExactGame.Library Require Import Sums Games.
From ExactGame.Satisfiability Require Import Appearances Fractions Tree Loads Prices Deviations.
Import ListNotations.

Section Gadgets.
  Context {I : instance} {s : node -> list edge} (Hs : in_tree_state I s).
  Context {b : edge -> Q} (Hb : light I b).
  Local Notation K := (heavy I).
  Local Notation numbered c := (In c (clause_numbers I)).
  Local Notation pays := (price (sat_game I) b s).
  Local Notation paid e := (b e == 1).
  Let HI : is_instance I := proj1 Hs.

  Lemma pays_first_edge v : is_node I v -> is_critical v = true -> pays v (edge_above v) == K.
  Proof.
    intros Hv Hcritical.
    rewrite (pays_own_heavy Hs Hb); destruct v; try easy; simpl; auto; field.
  Qed.

  Lemma v3_stays a : numbered (fst a) ->
    stays I b s (V3 a) <-> paid (FalseEdge a) \/ paid (TrueEdge a).
  Proof.
    intros Ha.
    rewrite (critical_stays Hs Hb) by easy.
    cbn [escape landing].
    rewrite way_start.
    cbn [way sum edge_weight].
    rewrite (pays_first_edge (V3 a)) by easy.
    pose proof (shares_in_order _ (n_floor I HI a Ha)).
    destruct (on_false_edge Hs Hb (V3 a) a Ha Ha), (on_true_edge Hs Hb (V3 a) a Ha Ha);
      try (simpl; tauto); lra.
  Qed.

  Lemma v2_stays a : numbered (fst a) ->
    stays I b s (V2 a) <-> ~ (paid (FalseEdge a) /\ paid (TrueEdge a)).
  Proof.
    intros Ha.
    rewrite (critical_stays Hs Hb) by easy.
    cbn [escape landing way sum].
    rewrite (pays_first_edge (V2 a)), (pays_own_heavy Hs Hb _ (L_V1 a)) by (simpl; auto).
    cbn [edge_weight sat_load].
    change (/ 2) with (1 # 2).
    pose proof (shares_in_order _ (n_floor I HI a Ha)).
    destruct (off_approach a a) as [Hfalse Htrue]; [now left|].
    assert (Hf : charges (I := I) (s := s) (b := b) (V2 a) (FalseEdge a) (/ (n_at I a + 1))).
    { apply (off_false_edge Hs Hb); try assumption.
      now intros [[=]|[[=]|?]]. }
    assert (Ht : charges (I := I) (s := s) (b := b) (V2 a) (TrueEdge a) (/ (n_at I a - 2))).
    { apply (off_true_edge Hs Hb); try assumption.
      now intros [[=]|[[=]|?]]. }
    destruct Hf, Ht; lra.
  Qed.

  (** Lemma 14. *)
  Theorem literal_players_stay :
    (forall a, In a (appearances I) -> stays I b s (V2 a) /\ stays I b s (V3 a)) <-> balanced I b.
  Proof.
    split; intros H a Ha; specialize (H a Ha); apply in_appearances in Ha.
    - rewrite v2_stays, v3_stays in H by assumption.
      tauto.
    - rewrite v2_stays, v3_stays by assumption.
      destruct (Qeq_dec (b (TrueEdge a)) 1); tauto.
  Qed.

  Hypothesis Hbalanced : balanced I b.

  Section Link.
    Variables a a' : appearance.
    Hypothesis Hk : In (a, a') (links I).
    Local Notation k := (a, a').
    Local Notation n := (n_at I a).
    Local Notation h := (/ (2 * n * n)).
    Let Ha : numbered (fst a) := proj1 (link_ends I k Hk).
    Let Ha' : numbered (fst a') := proj2 (link_ends I k Hk).

    Lemma link_n : n_at I a' = n.
    Proof. exact (f_equal (fun x => inject_Z (n_of I (label I x))) (link_variable I k Hk)). Qed.

    (** The two gadgets lie in different clauses, so each player is new to the other's. *)
    Lemma u1_is_new : ~ In (FalseEdge a') (way I (U1 k)).
    Proof.
      pose proof (link_clauses_differ I HI k Hk) as Hdiffer.
      cbn [way fst snd] in *.
      destruct (off_approach a a') as [Hoff _]; [auto|].
      destruct (same_sign I k); simpl; intuition congruence.
    Qed.

    Lemma u2_is_new : ~ In (FalseEdge a) (way I (U2 k)) /\ ~ In (TrueEdge a) (way I (U2 k)).
    Proof.
      pose proof (link_clauses_differ I HI k Hk) as Hdiffer.
      cbn [way fst snd] in *.
      destruct (off_approach a' a); [auto|].
      simpl.
      intuition congruence.
    Qed.

    Lemma approaches_negligible i : is_node I i ->
      0 <= sum (approach a) (pays i) <= h /\ 0 <= sum (approach a') (pays i) <= h.
    Proof.
      intros Hi.
      split; [|rewrite <- link_n]; now apply (approach_negligible Hs Hb).
    Qed.

    Lemma u1_same_stays : same_sign I k = true ->
      stays I b s (U1 k) <-> paid (FalseEdge a) \/ ~ paid (FalseEdge a').
    Proof.
      intros Hsame.
      rewrite (critical_stays Hs Hb) by easy.
      cbn [escape landing second_anchor way edge_weight fst snd].
      rewrite Hsame.
      cbn [sum].
      rewrite (pays_first_edge (U1 k)) by easy.
      pose proof (n_floor I HI a Ha) as Hn.
      pose proof (approaches_negligible (U1 k) Hk).
      pose proof (shares_in_order _ Hn).
      pose proof (same_sign_margins _ Hn).
      assert (Hown : In (FalseEdge a) (way I (U1 k))) by (simpl; rewrite Hsame; simpl; auto).
      destruct (on_false_edge Hs Hb (U1 k) a Hk Ha Hown),
        (off_false_edge Hs Hb (U1 k) a' Hk Ha' u1_is_new); rewrite ?link_n in *; lra.
    Qed.

    Lemma u2_same_stays : same_sign I k = true ->
      stays I b s (U2 k) <-> paid (FalseEdge a') \/ ~ paid (FalseEdge a).
    Proof.
      intros Hsame.
      rewrite (critical_stays Hs Hb) by easy.
      cbn [escape landing edge_weight].
      unfold first_anchor.
      rewrite Hsame.
      cbn [way sum fst snd].
      rewrite (pays_first_edge (U2 k)) by easy.
      pose proof (n_floor I HI a Ha) as Hn.
      pose proof (approaches_negligible (U2 k) Hk).
      pose proof (shares_in_order _ Hn).
      pose proof (same_sign_margins _ Hn).
      assert (Hown : In (FalseEdge a') (way I (U2 k))) by (simpl; auto).
      destruct (on_false_edge Hs Hb (U2 k) a' Hk Ha' Hown),
        (off_false_edge Hs Hb (U2 k) a Hk Ha (proj1 u2_is_new)); rewrite ?link_n in *; lra.
    Qed.

    Lemma u1_opposite_stays : same_sign I k = false ->
      stays I b s (U1 k) <-> ~ (paid (FalseEdge a) /\ paid (FalseEdge a')).
    Proof.
      intros Hsame.
      rewrite (critical_stays Hs Hb) by easy.
      cbn [escape landing second_anchor way edge_weight fst snd].
      rewrite Hsame.
      cbn [sum].
      rewrite (pays_first_edge (U1 k)) by easy.
      pose proof (n_floor I HI a Ha) as Hn.
      pose proof (approaches_negligible (U1 k) Hk).
      pose proof (shares_in_order _ Hn).
      pose proof (opposite_sign_margins _ Hn).
      assert (In (FalseEdge a) (way I (U1 k)) /\ In (TrueEdge a) (way I (U1 k))) as [Hfalse Htrue]
        by (simpl; rewrite Hsame; simpl; auto).
      pose proof (balanced_cases Hb a Ha Hbalanced).
      destruct (on_false_edge Hs Hb (U1 k) a Hk Ha Hfalse),
        (on_true_edge Hs Hb (U1 k) a Hk Ha Htrue),
        (off_false_edge Hs Hb (U1 k) a' Hk Ha' u1_is_new); rewrite ?link_n in *; lra.
    Qed.

    Lemma u2_opposite_stays : same_sign I k = false ->
      stays I b s (U2 k) <-> paid (FalseEdge a) \/ paid (FalseEdge a').
    Proof.
      intros Hsame.
      rewrite (critical_stays Hs Hb) by easy.
      cbn [escape landing edge_weight].
      unfold first_anchor.
      rewrite Hsame.
      cbn [way sum fst snd].
      rewrite (pays_first_edge (U2 k)) by easy.
      pose proof (n_floor I HI a Ha) as Hn.
      pose proof (approaches_negligible (U2 k) Hk).
      pose proof (shares_in_order _ Hn).
      pose proof (opposite_sign_margins _ Hn).
      assert (Hown : In (FalseEdge a') (way I (U2 k))) by (simpl; auto).
      pose proof (balanced_cases Hb a Ha Hbalanced).
      destruct (on_false_edge Hs Hb (U2 k) a' Hk Ha' Hown),
        (off_false_edge Hs Hb (U2 k) a Hk Ha (proj1 u2_is_new)),
        (off_true_edge Hs Hb (U2 k) a Hk Ha (proj2 u2_is_new)); rewrite ?link_n in *; lra.
    Qed.

    (** Lemma 16. *)
    Theorem same_link_stays : same_sign I k = true ->
      stays I b s (U1 k) /\ stays I b s (U2 k) <->
      paid (TrueEdge a) /\ paid (TrueEdge a') \/ paid (FalseEdge a) /\ paid (FalseEdge a').
    Proof.
      intros Hsame.
      rewrite u1_same_stays, u2_same_stays by assumption.
      destruct (balanced_cases Hb a Ha Hbalanced), (balanced_cases Hb a' Ha' Hbalanced); lra.
    Qed.

    (** Lemma 17. *)
    Theorem opposite_link_stays : same_sign I k = false ->
      stays I b s (U1 k) /\ stays I b s (U2 k) <->
      paid (TrueEdge a) /\ paid (FalseEdge a') \/ paid (FalseEdge a) /\ paid (TrueEdge a').
    Proof.
      intros Hsame.
      rewrite u1_opposite_stays, u2_opposite_stays by assumption.
      destruct (balanced_cases Hb a Ha Hbalanced), (balanced_cases Hb a' Ha' Hbalanced); lra.
    Qed.
  End Link.

  Lemma clause_player_share c p : numbered c ->
    let share := pays (V c) (TrueEdge (c, p)) + pays (V c) (FalseEdge (c, p)) in
    paid (TrueEdge (c, p)) /\ share == / n_at I (c, p) \/
    b (TrueEdge (c, p)) == 0 /\ share == / (n_at I (c, p) - 3).
  Proof.
    intros Hc.
    cbv zeta.
    pose proof (balanced_cases Hb (c, p) Hc Hbalanced).
    assert (In (FalseEdge (c, p)) (way I (V c)) /\ In (TrueEdge (c, p)) (way I (V c)))
      as [Hfalse Htrue] by (destruct p; simpl; auto 10).
    destruct (on_false_edge Hs Hb (V c) (c, p) Hc Hc Hfalse),
      (on_true_edge Hs Hb (V c) (c, p) Hc Hc Htrue); lra.
  Qed.

  (** A true literal saves the clause player at least what the first would. *)
  Theorem clause_player_stays c : numbered c ->
    stays I b s (V c) <-> exists p, paid (TrueEdge (c, p)).
  Proof.
    intros Hc.
    rewrite (critical_stays Hs Hb) by easy.
    transitivity
      (paid (TrueEdge (c, First)) \/ paid (TrueEdge (c, Second)) \/ paid (TrueEdge (c, Third))).
    2: { split; [intros [?|[?|?]]; eauto | intros ([] & ?); auto]. }
    cbn [escape landing way approach sum edge_weight fst snd].
    rewrite (pays_first_edge (V c)) by easy.
    pose proof (fun p => n_floor I HI (c, p) Hc) as Hn.
    destruct (n_gaps I HI c Hc) as [Hgap Hgap'].
    pose proof (upper_gap_small _ (Hn Second) _ Hgap).
    pose proof (upper_gap_small _ (Hn Third) _ Hgap').
    pose proof (shares_in_order _ (Hn First)).
    destruct (clause_player_share c First Hc), (clause_player_share c Second Hc),
      (clause_player_share c Third Hc); lra.
  Qed.
End Gadgets.
