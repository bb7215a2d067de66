(** The pairs that two lists make side by side, and the pairs of neighbours in one list. *)
From Coq Require Import List.

Section Pairs.
  Context {A : Type}.
  Implicit Types l m : list A.

  Lemma NoDup_pairs l m : NoDup l -> NoDup (combine l m).
  Proof.
    intros Hl.
    revert m.
    induction Hl as [|a l Ha Hl IH]; intros [|c m]; simpl; constructor.
    - now intros ?%in_combine_l.
    - apply IH.
  Qed.

  Lemma pairs_fst_injective l m p q :
    NoDup l -> In p (combine l m) -> In q (combine l m) -> fst p = fst q -> p = q.
  Proof.
    destruct p as [x y], q as [x' y'].
    simpl.
    intros Hl Hp Hq <-.
    revert m Hp Hq.
    induction Hl as [|a l Ha Hl IH]; intros [|c m]; try easy.
    intros [Hp|Hp] [Hq|Hq]; eauto; try apply in_combine_l in Hp; try apply in_combine_l in Hq;
      congruence.
  Qed.

  Lemma pairs_snd_injective l m p q :
    NoDup m -> In p (combine l m) -> In q (combine l m) -> snd p = snd q -> p = q.
  Proof.
    destruct p as [x y], q as [x' y'].
    simpl.
    intros Hm Hp Hq <-.
    revert l Hp Hq.
    induction Hm as [|c m Hc Hm IH]; intros [|a l]; try easy.
    intros [Hp|Hp] [Hq|Hq]; eauto; try apply in_combine_r in Hp; try apply in_combine_r in Hq;
      congruence.
  Qed.

  Lemma NoDup_tl l : NoDup l -> NoDup (tl l).
  Proof. destruct 1; [constructor | assumption]. Qed.

  Lemma neighbours_in l x y : In (x, y) (combine l (tl l)) -> In x l /\ In y l.
  Proof.
    intros H.
    split; [now apply in_combine_l in H|].
    apply in_combine_r in H.
    destruct l; [easy | now right].
  Qed.

  Lemma neighbours_differ l x : NoDup l -> ~ In (x, x) (combine l (tl l)).
  Proof.
    induction 1 as [|a [|c l] Ha Hl IH]; try easy.
    intros [[= -> ->]|H]; [apply Ha; now left | now apply IH].
  Qed.

  (** What all neighbours agree on, the whole list agrees on. *)
  Lemma neighbours_agree {B} (f : A -> B) l :
    (forall x y, In (x, y) (combine l (tl l)) -> f x = f y) ->
    forall x y, In x l -> In y l -> f x = f y.
  Proof.
    induction l as [|a [|c l] IH]; intros Hagree x y; [easy | now intros [<-|[]] [<-|[]] |].
    assert (Hac : f a = f c) by (apply Hagree; now left).
    specialize (IH (fun x y H => Hagree x y (or_intror H))).
    intros [<-|Hx] [<-|Hy]; rewrite ?Hac; auto with datatypes.
  Qed.
End Pairs.
