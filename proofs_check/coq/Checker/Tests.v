(** Boolean tests, and what it means that they pass. *)
From Coq Require Import List ZArith QArith Lia Bool.
From ExactGame Require Import Checker.Meaning.

(** [a && b = true] becomes two hypotheses, and a comparison that passed becomes its statement. *)
Ltac read_tests :=
  repeat match goal with
  | H : _ && _ = true |- _ => apply andb_prop in H; destruct H
  | H : negb _ = true |- _ => apply negb_true_iff in H
  | H : (_ =? _)%Z = true |- _ => apply Z.eqb_eq in H
  | H : (_ =? _)%Z = false |- _ => apply Z.eqb_neq in H
  | H : (_ <=? _)%Z = true |- _ => apply Z.leb_le in H
  | H : (_ <=? _)%Z = false |- _ => apply Z.leb_gt in H
  | H : (_ <? _)%Z = true |- _ => apply Z.ltb_lt in H
  | H : Qeq_bool _ _ = true |- _ => apply Qeq_bool_iff in H
  | H : Qle_bool _ _ = true |- _ => apply Qle_bool_iff in H
  | H : Qle_bool _ _ = false |- _ =>
      rewrite <- not_true_iff_false, Qle_bool_iff in H; apply Qnot_le_lt in H
  end.

Lemma every {A} {test : A -> bool} {l x} : forallb test l = true -> In x l -> test x = true.
Proof.
  rewrite forallb_forall.
  auto.
Qed.

Definition in_range (n i : Z) : bool := ((0 <=? i) && (i <? n))%Z.

Lemma in_count_from n : forall first i,
  In i (count_from first n) <-> (first <= i < first + Z.of_nat n)%Z.
Proof.
  induction n as [|n IH]; intros first i; cbn [count_from In].
  - lia.
  - rewrite IH.
    lia.
Qed.

Lemma in_upto n i : in_range n i = true -> In i (upto n).
Proof.
  unfold in_range, upto.
  intros H.
  read_tests.
  apply in_count_from.
  lia.
Qed.

Lemma upto_NoDup n : NoDup (upto n).
Proof.
  unfold upto.
  generalize 0%Z.
  induction (Z.to_nat n) as [|k IH]; intros first; constructor.
  - rewrite in_count_from.
    lia.
  - apply IH.
Qed.

(** The results of [f] on all of [l], if it has one for each. *)
Fixpoint map_all {A B} (f : A -> option B) (l : list A) : option (list B) :=
  match l with
  | nil => Some nil
  | x :: rest =>
      match f x, map_all f rest with Some y, Some others => Some (y :: others) | _, _ => None end
  end.

Lemma in_map_all {A B} (f : A -> option B) l : forall results y,
  map_all f l = Some results -> In y results -> exists x, f x = Some y.
Proof.
  induction l as [|x l IH]; cbn; intros results y H Hy.
  - injection H as <-.
    destruct Hy.
  - destruct (f x) eqn:Hx, (map_all f l); try discriminate.
    injection H as <-.
    destruct Hy as [<-|Hy]; eauto.
Qed.
