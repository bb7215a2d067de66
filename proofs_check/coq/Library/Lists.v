(** Facts about lists that the standard library lacks, most of them on lists without repeats. *)
From Coq Require Import List Permutation.

Lemma nil_if_empty {A} (l : list A) : (forall x, ~ In x l) -> l = nil.
Proof.
  destruct l as [|a l]; [easy|].
  intros H.
  destruct (H a).
  now left.
Qed.

Lemma list_max_ge l n : In n l -> (n <= list_max l)%nat.
Proof.
  revert n.
  now apply Forall_forall, list_max_le.
Qed.

Lemma map_nth_seq {A} (l : list A) d : map (fun i => nth i l d) (seq 0 (length l)) = l.
Proof.
  induction l as [|a l IH]; simpl; [easy|].
  now rewrite <- seq_shift, map_map, IH.
Qed.

Lemma NoDup_append {A} (l m : list A) :
  NoDup l -> NoDup m -> (forall x, In x l -> In x m -> False) -> NoDup (l ++ m).
Proof.
  intros Hl Hm.
  induction Hl as [|a l Ha Hl IH]; simpl; intros Hapart; [assumption|].
  constructor; [|eauto].
  intros [?|?]%in_app_or; eauto.
Qed.

Lemma NoDup_blocks {A B} (block : A -> list B) l :
  NoDup l -> (forall x, NoDup (block x)) ->
  (forall x y z, In z (block x) -> In z (block y) -> x = y) -> NoDup (flat_map block l).
Proof.
  intros Hl Hblock Hapart.
  induction Hl as [|a l Ha Hl IH]; simpl; [constructor|].
  apply NoDup_append; auto.
  intros z Hz (y & Hy & Hzy)%in_flat_map.
  now rewrite (Hapart a y z) in Ha.
Qed.

Lemma NoDup_map_on {A B} (h : A -> B) l :
  (forall x y, In x l -> In y l -> h x = h y -> x = y) -> NoDup l -> NoDup (map h l).
Proof.
  intros Hh Hl.
  induction Hl as [|a l Ha Hl IH]; simpl; constructor.
  - intros (y & Hy & Hin)%in_map_iff.
    apply Hh in Hy; simpl; auto.
    congruence.
  - apply IH.
    auto with datatypes.
Qed.

Section Removal.
  Context {A : Type} (eq_dec : forall x y : A, {x = y} + {x <> y}).
  Implicit Types l : list A.

  Lemma remove_permutation l x : NoDup l -> In x l -> Permutation l (x :: remove eq_dec x l).
  Proof.
    intros Hl (before & after & ->)%in_split.
    apply NoDup_remove_2 in Hl.
    rewrite remove_app, remove_cons, <- remove_app, notin_remove by assumption.
    symmetry.
    apply Permutation_middle.
  Qed.

  Lemma NoDup_without l x : NoDup l -> NoDup (remove eq_dec x l).
  Proof.
    rewrite <- remove_alt.
    apply NoDup_filter.
  Qed.
End Removal.
