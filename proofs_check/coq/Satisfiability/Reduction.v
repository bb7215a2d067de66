(** Enforcing light assignments are satisfying ones (Corollary 20), and Theorem 12's gap. *)
From Coq Require Import List QArith Lqa Lia.
From ExactGame Require Import Definitions Constructions.Sat Library.Sums.
From ExactGame.Satisfiability Require Import Appearances Tree Prices Consistency.

Section Subsidies.
  Variable I : instance.
  Local Notation G := (sat_graph I).
  Local Notation variable_at a := (variable (literal_at I a)).

  Definition stands_for (value : positive -> bool) (b : edge -> Q) : Prop :=
    forall e, In e (edges G) -> b e == subsidies_for I value e.

  Lemma subsidies_for_light value : light I (subsidies_for I value).
  Proof.
    split; intros e _; destruct e; simpl; try destruct (Bool.eqb _ _); easy || (now left) ||
      now right.
  Qed.

  Lemma subsidies_for_cost value :
    subsidy_cost G (subsidies_for I value) == 3 * inject_Z (Z.of_nat (length (clauses I))).
  Proof.
    unfold subsidy_cost.
    cbn [edges sat_graph].
    rewrite sum_app, !sum_flat_map.
    rewrite (sum_zero (links I)) by reflexivity.
    rewrite (sum_ext _ _ (fun _ => 3)).
    - unfold clause_numbers.
      rewrite sum_const, seq_length.
      ring.
    - intros c _.
      simpl.
      now repeat destruct (Bool.eqb _ _).
  Qed.

  Section StandsFor.
    Variables (value : positive -> bool) (b : edge -> Q).
    Hypothesis Hb : stands_for value b.

    Lemma stands_for_balanced : balanced I b.
    Proof.
      intros a Ha%in_appearances.
      rewrite (Hb (FalseEdge a)), (Hb (TrueEdge a)) by now apply in_edges.
      simpl.
      destruct (Bool.eqb _ _); lra.
    Qed.

    Lemma stands_for_true_edge a : In (fst a) (clause_numbers I) ->
      b (TrueEdge a) == 1 <-> value (variable_at a) = sign (literal_at I a).
    Proof.
      intros Ha.
      rewrite (Hb (TrueEdge a)), <- Bool.eqb_true_iff by now apply in_edges.
      simpl.
      now destruct (Bool.eqb _ _).
    Qed.

    Lemma stands_for_value a : In (fst a) (clause_numbers I) ->
      value_at I b a = value (variable_at a).
    Proof.
      intros Ha%stands_for_true_edge.
      rewrite (true_edge_paid I) in Ha.
      destruct (value_at I b a), (value _), (sign _); intuition congruence.
    Qed.

    Lemma stands_for_consistent : consistent I b.
    Proof.
      apply consistent_links; [apply stands_for_balanced|].
      intros k Hk.
      destruct (link_ends I k Hk).
      now rewrite !stands_for_value, (link_variable I k).
    Qed.

    Lemma stands_for_satisfies : is_instance I -> satisfies value (clauses I) <->
      forall c, In c (clause_numbers I) -> exists p, b (TrueEdge (c, p)) == 1.
    Proof.
      intros HI.
      unfold satisfies.
      rewrite all_clauses by assumption.
      split; intros H c Hc; destruct (H c Hc) as (p & Hp); exists p;
        now apply (stands_for_true_edge (c, p) Hc).
    Qed.
  End StandsFor.

  Lemma consistent_stands_for b :
    light I b -> balanced I b -> consistent I b -> stands_for (value_of I b) b.
  Proof.
    intros Hb Hbalanced Hconsistent e He.
    rewrite consistent_values in Hconsistent by assumption.
    destruct e as [a|a| | | | | | | | | | |]; try now apply Hb.
    all: apply in_edges in He; simpl; rewrite <- (Hconsistent _ a) by now apply in_appearances_of.
    all: pose proof (true_edge_paid I b a) as Htrue; rewrite <- Bool.eqb_true_iff in Htrue.
    all: destruct (balanced_cases Hb a He Hbalanced) as [[Ef Et]|[Ef Et]], (Bool.eqb _ _);
      intuition (discriminate || lra).
  Qed.

  (** The subsidies tell the values of all variables that appear, and no more. *)
  Theorem subsidies_for_injective value value' : is_instance I ->
    stands_for value' (subsidies_for I value) <->
    forall clause l, In clause (clauses I) -> In l clause ->
      value (variable l) = value' (variable l).
  Proof.
    intros HI.
    split.
    - intros Hsame clause l (c & Hc & <-)%clause_number (p & ->)%in_clause; try assumption.
      rewrite <- (stands_for_value value' _ Hsame) by assumption.
      symmetry.
      now apply stands_for_value.
    - intros Hsame e He%in_edges.
      destruct e as [[c p]|[c p]| | | | | | | | | | |]; try reflexivity.
      all: simpl; rewrite (Hsame _ _ (clause_at I c He)); [reflexivity | apply in_clause; eauto].
  Qed.
End Subsidies.

Section Reduction.
  Context {I : instance} {s : node -> list edge} (Hs : in_tree_state I s).
  Local Notation G := (sat_graph I).
  Let HI : is_instance I := proj1 Hs.

  Theorem enforces_iff_satisfying b : light I b ->
    enforces (sat_game I) b s <-> exists value, satisfies value (clauses I) /\ stands_for I value b.
  Proof.
    intros Hb.
    rewrite (enforces_by_gadgets Hs Hb).
    split.
    - intros (Hbalanced & Hconsistent & Hclauses).
      exists (value_of I b).
      pose proof (consistent_stands_for I b Hb Hbalanced Hconsistent) as Hvalue.
      split; [now apply (stands_for_satisfies I _ b) | assumption].
    - intros (value & Hsatisfies & Hvalue).
      rewrite (stands_for_satisfies I value b) in Hsatisfies by assumption.
      eauto using stands_for_balanced, stands_for_consistent.
  Qed.

  Lemma satisfying_enforces value :
    satisfies value (clauses I) -> enforces (sat_game I) (subsidies_for I value) s.
  Proof.
    intros Hvalue.
    apply enforces_iff_satisfying; [apply subsidies_for_light|].
    now exists value.
  Qed.

  (** Corollary 20. *)
  Theorem light_enforces_iff_satisfiable :
    (exists b, light I b /\ enforces (sat_game I) b s) <-> satisfiable (clauses I).
  Proof.
    split.
    - intros (b & Hb & (value & Hvalue & _)%enforces_iff_satisfying); [now exists value | easy].
    - intros (value & Hvalue).
      eauto using subsidies_for_light, satisfying_enforces.
  Qed.

  (** Less than K pays for no heavy edge. *)
  Lemma cheap_is_light b :
    all_or_nothing G b -> are_subsidies G b -> subsidy_cost G b < heavy I -> light I b.
  Proof.
    intros Hb Hrange Hcheap.
    split; [assumption|].
    intros e He Hheavy.
    assert (b e <= subsidy_cost G b) by (apply sum_term_le; [apply Hrange | assumption]).
    assert (heavy I <= weight G e) by (apply heavy_weight; [| apply in_edges |]; assumption).
    destruct (Hb e He); lra.
  Qed.

  Theorem unsatisfiable_costs_heavy b : ~ satisfiable (clauses I) ->
    all_or_nothing G b -> enforces (sat_game I) b s -> heavy I <= subsidy_cost G b.
  Proof.
    intros Hunsatisfiable Hb Henforces.
    apply Qnot_lt_le.
    intros Hcheap.
    apply Hunsatisfiable, light_enforces_iff_satisfiable.
    exists b.
    split; [apply cheap_is_light; [|apply Henforces|] |]; assumption.
  Qed.
End Reduction.
