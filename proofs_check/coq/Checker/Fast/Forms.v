(** Sparse linear forms: lists of an edge and its coefficient, added by merging.

    The lists are kept in order of edge so that like terms meet, but no proof relies on that. *)
From Coq Require Import List ZArith QArith Lqa.
From ExactGame Require Import Definitions Library.Sums Checker.Fast.Totals.

Section Merging.
  Context {A : Type} (plus : A -> A -> A).

  Fixpoint merge (l m : list (Z * A)) {struct l} : list (Z * A) :=
    match l with
    | nil => m
    | s :: l' =>
        (fix merge_with m :=
           match m with
           | nil => l
           | t :: m' =>
               match (fst s ?= fst t)%Z with
               | Lt => s :: merge l' m
               | Eq => (fst s, plus (snd s) (snd t)) :: merge l' m'
               | Gt => t :: merge_with m'
               end
           end) m
    end.
  Definition merge_all {B} (f : B -> list (Z * A)) (l : list B) := balanced merge nil f l.
  Definition collect (l : list (Z * A)) := merge_all (fun t => t :: nil) l.

  Variables (to_Q : A -> Q) (x : Z -> Q).
  Hypothesis to_Q_plus : forall a c, to_Q (plus a c) == to_Q a + to_Q c.
  Let at_x (l : list (Z * A)) : Q := sum l (fun t => to_Q (snd t) * x (fst t)).

  Lemma merge_adds l : forall m, at_x (merge l m) == at_x l + at_x m.
  Proof.
    unfold at_x.
    induction l as [|s l IHl]; intros m; [cbn; lra|].
    induction m as [|t m IHm]; [cbn; lra|].
    cbn [merge] in *.
    destruct (Z.compare_spec (fst s) (fst t)) as [He| |]; cbn [sum fst snd] in *.
    - rewrite IHl, to_Q_plus, He.
      lra.
    - rewrite IHl.
      cbn [sum].
      lra.
    - rewrite IHm.
      lra.
  Qed.

  Lemma merge_all_adds {B} f (l : list B) : at_x (merge_all f l) == sum l (fun y => at_x (f y)).
  Proof. apply (measure_balanced merge nil f at_x); [reflexivity|apply merge_adds]. Qed.

  Lemma collect_keeps l : at_x (collect l) == at_x l.
  Proof.
    unfold collect.
    rewrite merge_all_adds.
    apply sum_ext.
    intros t _.
    apply Qplus_0_r.
  Qed.
End Merging.

(** The form with the coefficient [c e] on each edge [e] of [l]. *)
Definition form_on {A} (l : list Z) (c : Z -> A) : list (Z * A) := map (fun e => (e, c e)) l.
Definition map_form {A B} (f : Z -> A -> B) (l : list (Z * A)) : list (Z * B) :=
  map (fun t => (fst t, f (fst t) (snd t))) l.

(** * Rational coefficients *)
Notation form := (list (Z * Q)).
Definition value (l : form) (x : Z -> Q) : Q := sum l (fun t => snd t * x (fst t)).

Lemma value_merge l m x : value (merge add l m) x == value l x + value m x.
Proof. apply (merge_adds add (fun q => q)), add_correct. Qed.

Lemma value_merge_all {B} f (l : list B) x :
  value (merge_all add f l) x == sum l (fun y => value (f y) x).
Proof. apply (merge_all_adds add (fun q => q)), add_correct. Qed.

Lemma value_collect l x : value (collect add l) x == value l x.
Proof. apply (collect_keeps add (fun q => q)), add_correct. Qed.

Lemma value_form_on l c x : value (form_on l c) x == sum l (fun e => c e * x e).
Proof. apply sum_map. Qed.

Lemma value_scale y l x : value (map_form (fun _ c => y * c) l) x == y * value l x.
Proof.
  unfold value, map_form.
  rewrite sum_map, <- sum_scale.
  apply sum_ext.
  intros t _.
  cbn [fst snd].
  ring.
Qed.
