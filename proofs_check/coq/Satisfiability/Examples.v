(** Instances that meet the hypotheses of Theorem 12 and its lemmas, with the paper's n_j. *)
From Coq Require Import List QArith Lia.
From ExactGame Require Import Definitions Constructions.Sat.
From ExactGame.Library Require Import RootedTrees SpanningTrees.
From ExactGame.Satisfiability Require Import Labels Tree Reduction.
Import ListNotations.

Definition from_dimacs : list (list Z) -> formula :=
  map (map (fun z => {| variable := Z.to_pos (Z.abs z); sign := (0 <? z)%Z |})).

Local Ltac all_different := repeat constructor; cbv; intuition discriminate.

(** For a formula whose variables are below 16. *)
Local Ltac check_3sat4 :=
  split;
  [intros clause Hclause; each_member Hclause; all_different |
   intros x; apply Nat.leb_le; do 4 (destruct x as [x|x|]; try reflexivity)].

(** * A satisfiable formula, in which variable 1 keeps its sign and variable 2 changes it. *)
Definition two_clauses : instance :=
  {| clauses := from_dimacs [[1; 2; -3]; [3; -2; 1]]%Z;
     label := Pos.to_nat; n_of := paper_n; heavy := 2000 |}.
Local Notation I := two_clauses.
Local Notation s := (tree_path (sat_rooted I)).
Local Notation all_true := (fun _ : positive => true).
Local Notation b := (subsidies_for I all_true).

Lemma two_clauses_instance : is_instance I.
Proof.
  split; [check_3sat4|].
  split; [|split; [apply paper_n_grows_fast | easy]].
  intros clause Hclause.
  each_member Hclause.
  all: split; [all_different | intros l Hl; each_member Hl; simpl; lia].
Qed.

Lemma two_clauses_state : in_tree_state I s.
Proof. split; [|apply hangs_tree_state, sat_hangs]; apply two_clauses_instance. Qed.

Lemma two_clauses_satisfied : satisfies all_true (clauses I).
Proof.
  intros clause Hclause.
  each_member Hclause; eexists; (split; [now left | easy]).
Qed.

Example corollary_18_example : in_tree_state I s /\ light I b /\ balanced I b.
Proof.
  split; [apply two_clauses_state|].
  split; [apply subsidies_for_light|].
  now apply (stands_for_balanced I all_true).
Qed.

Example lemma_13_example : in_tree_state I s /\ light I b /\
  In (V1 (0%nat, Third)) (players (sat_game I)) /\ is_critical (V1 (0%nat, Third)) = false.
Proof.
  do 2 (split; [apply corollary_18_example|]).
  split; [|reflexivity].
  apply in_in_remove; [easy | apply in_nodes; now left].
Qed.

Example lemma_14_example : in_tree_state I s /\ light I b.
Proof. split; apply corollary_18_example. Qed.

Example lemma_15_example : (in_tree_state I s /\ light I b /\ balanced I b) /\
  In (0%nat, Third) (appearances I) /\ In (V1 (0%nat, Third)) (players (sat_game I)).
Proof.
  split; [apply corollary_18_example|].
  split; [simpl; auto | apply lemma_13_example].
Qed.

Example lemma_16_example : (in_tree_state I s /\ light I b /\ balanced I b) /\
  In ((0%nat, First), (1%nat, First)) (links I) /\
  literal_at I (1%nat, First) = literal_at I (0%nat, First).
Proof. split; [apply corollary_18_example | cbv; auto]. Qed.

Example lemma_17_example : (in_tree_state I s /\ light I b /\ balanced I b) /\
  In ((0%nat, Second), (1%nat, Second)) (links I) /\
  literal_at I (1%nat, Second) = negation (literal_at I (0%nat, Second)).
Proof. split; [apply corollary_18_example | cbv; auto]. Qed.

Example lemma_19_example : in_tree_state I s /\ light I b /\ enforces (sat_game I) b s.
Proof.
  do 2 (split; [apply corollary_18_example|]).
  apply (satisfying_enforces two_clauses_state), two_clauses_satisfied.
Qed.

Example corollary_20_example : in_tree_state I s /\ satisfiable (clauses I).
Proof. split; [apply two_clauses_state | exists all_true; apply two_clauses_satisfied]. Qed.

(** * An unsatisfiable one: five clauses force each of the variables 1, 5 and 9 to be true. *)
Definition forcing (t : Z) : list (list Z) :=
  let x := (t + 1)%Z in let y := (t + 2)%Z in let z := (t + 3)%Z in
  [[t; -x; -y]; [t; y; -z]; [t; z; x]; [x; -y; -z]; [-x; y; z]]%Z.
Definition contradiction : formula :=
  from_dimacs ([-1; -5; -9]%Z :: forcing 1 ++ forcing 5 ++ forcing 9).

Lemma contradiction_unsatisfiable : ~ satisfiable contradiction.
Proof.
  intros (x & Hx).
  pose (holds := fun l => Bool.eqb (x (variable l)) (sign l)).
  assert (Hpart : forall part, incl part contradiction -> forallb (existsb holds) part = true).
  { intros part Hpart.
    apply forallb_forall.
    intros clause (l & Hl & E)%Hpart%Hx.
    apply existsb_exists.
    exists l.
    split; [assumption | now apply Bool.eqb_true_iff]. }
  assert (Hforced : forall t, In t [1; 5; 9]%positive -> x t = true).
  { intros t Ht.
    specialize (Hpart (from_dimacs (forcing (Zpos t)))).
    each_member Ht; lapply Hpart; try (intros c Hc; each_member Hc; cbv; auto 20); cbv.
    all: repeat match goal with |- context [if ?value ?v then _ else _] => destruct (value v) end.
    all: easy. }
  destruct (Hx _ (or_introl eq_refl)) as (l & Hl & E).
  each_member Hl; rewrite Hforced in E; simpl; easy || auto.
Qed.

Example theorem_12_example :
  (is_instance I /\ satisfiable (clauses I)) /\
  exists label, is_instance (Build_instance contradiction label paper_n 16000) /\
    ~ satisfiable contradiction.
Proof.
  split; [split; [apply two_clauses_instance | apply corollary_20_example]|].
  assert (Hphi : is_3sat4 contradiction) by check_3sat4.
  destruct (labelling_exists _ Hphi) as (label & Hlabel).
  exists label.
  split; [|apply contradiction_unsatisfiable].
  do 2 (split; [assumption|]).
  split; [apply paper_n_grows_fast | easy].
Qed.
