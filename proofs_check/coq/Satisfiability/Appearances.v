(** The appearances of literals, their order within a clause, and the links between them. *)
From Coq Require Import List ZArith Lia Permutation.
From ExactGame Require Import Library.Lists Library.ListPairs.
From ExactGame Require Import Constructions.Sat Satisfiability.Labels.
Import ListNotations.

Lemma sort_permutation {A} (leb : A -> A -> bool) l : Permutation (sort leb l) l.
Proof.
  induction l as [|x l IH]; simpl; [constructor|].
  rewrite <- IH at 2.
  clear IH.
  induction (sort leb l) as [|y m IH]; simpl; [reflexivity|].
  destruct (leb x y); [reflexivity|].
  rewrite IH.
  constructor.
Qed.

Section Appearances.
  Variable I : instance.
  Local Notation variable_at a := (variable (literal_at I a)).
  Local Notation label_at a := (label I (variable_at a)).

  Lemma in_appearances a : In a (appearances I) <-> In (fst a) (clause_numbers I).
  Proof.
    unfold appearances.
    rewrite in_flat_map.
    split.
    - now intros (c & Hc & [<-|[<-|[<-|[]]]]).
    - destruct a as [c p].
      exists c.
      destruct p; simpl; auto.
  Qed.

  Lemma appearances_NoDup : NoDup (appearances I).
  Proof.
    apply NoDup_blocks.
    - apply seq_NoDup.
    - intros c.
      repeat constructor; simpl; intuition congruence.
    - simpl.
      intuition congruence.
  Qed.

  Lemma in_appearances_of x a :
    In a (appearances_of I x) <-> In (fst a) (clause_numbers I) /\ variable_at a = x.
  Proof.
    unfold appearances_of.
    now rewrite filter_In, in_appearances, Pos.eqb_eq.
  Qed.

  Lemma appearances_of_NoDup x : NoDup (appearances_of I x).
  Proof. apply NoDup_filter, appearances_NoDup. Qed.

  Lemma in_variables x :
    In x (variables I) <-> exists a, variable_at a = x /\ In a (appearances I).
  Proof.
    unfold variables.
    now rewrite sort_permutation, nodup_In, in_map_iff.
  Qed.

  Definition links_of (x : positive) : list link :=
    combine (appearances_of I x) (tl (appearances_of I x)).

  Lemma links_of_ends x k : In k (links_of x) ->
    (In (fst k) (appearances I) /\ variable_at (fst k) = x) /\
    (In (snd k) (appearances I) /\ variable_at (snd k) = x).
  Proof.
    destruct k as [a a'].
    rewrite !in_appearances, <- !in_appearances_of.
    apply neighbours_in.
  Qed.

  Lemma in_links k : In k (links I) <-> exists x, In k (links_of x).
  Proof.
    unfold links.
    rewrite in_flat_map.
    split; [intros (x & _ & Hk); now exists x|].
    intros (x & Hk).
    exists x.
    split; [|assumption].
    apply links_of_ends in Hk.
    apply in_variables.
    exists (fst k).
    tauto.
  Qed.

  Lemma links_NoDup : NoDup (links I).
  Proof.
    apply NoDup_blocks.
    - unfold variables.
      rewrite sort_permutation.
      apply NoDup_nodup.
    - intros x.
      apply NoDup_pairs, appearances_of_NoDup.
    - intros x y k Hx%links_of_ends Hy%links_of_ends.
      intuition congruence.
  Qed.

  Lemma link_ends k : In k (links I) ->
    In (fst (fst k)) (clause_numbers I) /\ In (fst (snd k)) (clause_numbers I).
  Proof.
    intros (x & Hk%links_of_ends)%in_links.
    rewrite <- !in_appearances.
    tauto.
  Qed.

  Lemma link_variable k : In k (links I) -> variable_at (snd k) = variable_at (fst k).
  Proof.
    intros (x & Hk%links_of_ends)%in_links.
    intuition congruence.
  Qed.

  (** An appearance has at most one link to the next, and one to the one before. *)
  Lemma link_unique k k' :
    In k (links I) -> In k' (links I) -> fst k = fst k' \/ snd k = snd k' -> k = k'.
  Proof.
    intros (x & Hk)%in_links (x' & Hk')%in_links Hshared.
    assert (x' = x) as -> by (apply links_of_ends in Hk, Hk'; intuition congruence).
    pose proof (appearances_of_NoDup x) as Hx.
    destruct Hshared as [E|E].
    - exact (pairs_fst_injective _ _ _ _ Hx Hk Hk' E).
    - exact (pairs_snd_injective _ _ _ _ (NoDup_tl _ Hx) Hk Hk' E).
  Qed.

  (** The links connect all appearances of a variable. *)
  Lemma links_agree {B} (f : appearance -> B) x :
    (forall k, In k (links I) -> f (fst k) = f (snd k)) ->
    forall a a', In a (appearances_of I x) -> In a' (appearances_of I x) -> f a = f a'.
  Proof.
    intros Hagree.
    apply neighbours_agree.
    intros a a' Hk.
    apply (Hagree (a, a')), in_links.
    now exists x.
  Qed.

  Lemma clause_at c : In c (clause_numbers I) -> In (nth c (clauses I) []) (clauses I).
  Proof.
    intros Hc%in_seq.
    apply nth_In.
    lia.
  Qed.

  Lemma clause_number clause : In clause (clauses I) ->
    exists c, In c (clause_numbers I) /\ nth c (clauses I) [] = clause.
  Proof.
    intros (c & Hc & E)%(In_nth _ _ []).
    exists c.
    split; [apply in_seq; lia | assumption].
  Qed.

  Hypothesis HI : is_instance I.

  Lemma three_literals c : In c (clause_numbers I) -> length (nth c (clauses I) []) = 3.
  Proof.
    intros Hc%clause_at.
    now apply HI.
  Qed.

  Lemma in_clause c l : In c (clause_numbers I) ->
    In l (nth c (clauses I) []) <-> exists p, l = literal_at I (c, p).
  Proof.
    intros Hthree%three_literals.
    unfold literal_at.
    cbn [fst snd].
    rewrite <- (sort_permutation (by_label I) (nth c _ _)) in Hthree |- * at 1.
    destruct (sort _ _) as [|l1 [|l2 [|l3 [|]]]]; try easy.
    split.
    - intros [<-|[<-|[<-|[]]]]; [exists First | exists Second | exists Third]; reflexivity.
    - intros ([] & ->); simpl; auto.
  Qed.

  Lemma label_range a : In (fst a) (clause_numbers I) -> 1 <= label_at a <= 9.
  Proof.
    destruct a as [c p], HI as (_ & Hlabel & _).
    intros Hc.
    apply (Hlabel _ (clause_at c Hc)), in_clause; eauto.
  Qed.

  Lemma labels_rise c : In c (clause_numbers I) ->
    label_at (c, First) < label_at (c, Second) < label_at (c, Third).
  Proof.
    intros Hc.
    pose proof (three_literals c Hc) as Hthree.
    destruct HI as (_ & Hlabel & _).
    destruct (Hlabel _ (clause_at c Hc)) as [Hdiffer _].
    unfold literal_at, by_label.
    cbn [fst snd].
    destruct (nth c (clauses I) []) as [|l1 [|l2 [|l3 [|]]]]; try easy.
    simpl in *.
    rewrite !NoDup_cons_iff in Hdiffer.
    simpl in Hdiffer.
    repeat match goal with |- context [?i <=? ?j] => destruct (Nat.leb_spec i j); simpl end; lia.
  Qed.

  Lemma link_clauses_differ k : In k (links I) -> fst (fst k) <> fst (snd k).
  Proof.
    intros Hk.
    pose proof (f_equal (label I) (link_variable k Hk)) as Hlabel.
    destruct (link_ends k Hk) as [Hrise%labels_rise _].
    apply in_links in Hk as (x & Hk).
    destruct k as [[c p] [c' p']].
    cbn [fst snd] in *.
    intros <-.
    assert (p' = p) as -> by (destruct p, p'; reflexivity || lia).
    revert Hk.
    apply neighbours_differ, appearances_of_NoDup.
  Qed.

  Lemma size_floor a : In (fst a) (clause_numbers I) -> (7 <= size_at I a)%Z.
  Proof.
    intros Ha.
    apply grows_fast_floor; [apply HI | now apply label_range].
  Qed.

  Lemma size_gaps c : In c (clause_numbers I) ->
    (4 * size_at I (c, Second) * size_at I (c, Second) <= size_at I (c, First) /\
     4 * size_at I (c, Third) * size_at I (c, Third) <= size_at I (c, Second))%Z.
  Proof.
    intros Hc.
    pose proof (labels_rise c Hc).
    pose proof (label_range (c, First) Hc).
    pose proof (label_range (c, Third) Hc).
    split; apply grows_fast_gap; lia || apply HI.
  Qed.
End Appearances.
