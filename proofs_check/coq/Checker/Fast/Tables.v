(** Tables and sets of integers, with access in logarithmic time. *)
From Coq Require Import List ZArith QArith FMapPositive Lqa.
From ExactGame Require Import Definitions Checker.Tests.

Definition table := PositiveMap.t.
Definition key (i : Z) : positive := match i with Z0 => 1 | Zpos p => p~0 | Zneg p => p~1 end.
Definition empty_table {A} : table A := PositiveMap.empty A.
Definition lookup {A} (t : table A) (i : Z) : option A := PositiveMap.find (key i) t.
Definition store {A} (t : table A) (i : Z) (x : A) : table A := PositiveMap.add (key i) x t.

Lemma lookup_empty {A} i : lookup (@empty_table A) i = None.
Proof. apply PositiveMap.gempty. Qed.

Lemma lookup_store {A} (t : table A) i x j :
  lookup (store t i x) j = if (i =? j)%Z then Some x else lookup t j.
Proof.
  destruct (Z.eqb_spec i j) as [<-|Hne].
  - apply PositiveMap.gss.
  - apply PositiveMap.gso.
    destruct i, j; cbn; congruence.
Qed.

(** * Sets *)
Definition set_of (l : list Z) : table unit := fold_right (fun i t => store t i tt) empty_table l.
Definition member (t : table unit) (i : Z) : bool := if lookup t i then true else false.

Lemma member_set_of l i : member (set_of l) i = true <-> In i l.
Proof.
  unfold member, set_of.
  induction l as [|j l IH]; cbn [fold_right In].
  - rewrite lookup_empty.
    easy.
  - rewrite lookup_store.
    destruct (Z.eqb_spec j i); tauto.
Qed.

Fixpoint set_of_distinct (l : list Z) : option (table unit) :=
  match l with
  | nil => Some empty_table
  | i :: rest =>
      match set_of_distinct rest with
      | Some t => if member t i then None else Some (store t i tt)
      | None => None
      end
  end.
Definition distinct (l : list Z) : bool := if set_of_distinct l then true else false.

Lemma set_of_distinct_sound l : forall t, set_of_distinct l = Some t -> t = set_of l /\ NoDup l.
Proof.
  induction l as [|i l IH]; cbn [set_of_distinct]; intros t H.
  - injection H as <-.
    split; constructor.
  - destruct (set_of_distinct l) as [seen|]; [|discriminate].
    destruct (IH seen eq_refl) as [-> Hl].
    destruct (member (set_of l) i) eqn:Hi; [discriminate|].
    injection H as <-.
    split; constructor; trivial.
    rewrite <- member_set_of.
    congruence.
Qed.

Lemma distinct_sound l : distinct l = true -> NoDup l.
Proof.
  unfold distinct.
  destruct (set_of_distinct l) eqn:H; [|discriminate].
  intros _.
  apply (set_of_distinct_sound _ _ H).
Qed.

(** * Totals by key *)
Definition amount (t : table Z) (i : Z) : Z := match lookup t i with Some n => n | None => 0 end.
Definition credit (t : table Z) (i n : Z) : table Z := store t i (amount t i + n)%Z.

Lemma amount_empty i : amount empty_table i = 0%Z.
Proof.
  unfold amount.
  now rewrite lookup_empty.
Qed.

(** Credit [size x] to [place x], for each [x] in [l]. *)
Definition tally {A} (place size : A -> Z) (l : list A) (t : table Z) : table Z :=
  fold_left (fun t x => credit t (place x) (size x)) l t.

Lemma amount_tally {A} (place size : A -> Z) l i : forall t,
  inject_Z (amount (tally place size l t) i) ==
  inject_Z (amount t i) + sum l (fun x => if Z.eq_dec (place x) i then inject_Z (size x) else 0).
Proof.
  unfold tally.
  induction l as [|x l IH]; intros t; cbn [fold_left sum].
  - lra.
  - rewrite IH.
    unfold credit, amount at 1.
    rewrite lookup_store.
    destruct (Z.eqb_spec (place x) i) as [->|], Z.eq_dec; try congruence.
    + rewrite inject_Z_plus.
      lra.
    + fold (amount t i).
      lra.
Qed.
