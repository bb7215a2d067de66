(** Long sums of fractions: added in a balanced order, and kept in low terms. *)
From Coq Require Import List ZArith QArith Lqa Lia.
From ExactGame Require Import Definitions Checker.Tests.

(** The gcd only proposes: multiplying back decides, so no proof depends on what it returns. *)
Definition reduce (q : Q) : Q :=
  let g := Z.gcd (Qnum q) (QDen q) in
  let top := (Qnum q / g)%Z in
  let bottom := Z.to_pos (QDen q / g) in
  if ((top * g =? Qnum q) && (Zpos bottom * g =? QDen q))%Z then top # bottom else q.

Lemma reduce_correct q : reduce q == q.
Proof.
  unfold reduce.
  generalize (Z.gcd (Qnum q) (QDen q)).
  intros g.
  generalize (Qnum q / g)%Z (Z.to_pos (QDen q / g)).
  intros top bottom.
  destruct (_ && _) eqn:H; [|reflexivity].
  apply andb_prop in H as [Htop%Z.eqb_eq Hbottom%Z.eqb_eq].
  unfold Qeq.
  cbn [Qnum Qden].
  rewrite <- Htop, <- Hbottom.
  ring.
Qed.

Definition add (p q : Q) : Q :=
  if (QDen p =? QDen q)%Z then Qnum p + Qnum q # Qden p else reduce (p + q).

Lemma add_correct p q : add p q == p + q.
Proof.
  unfold add.
  destruct (Z.eqb_spec (QDen p) (QDen q)) as [H|_]; [|apply reduce_correct].
  unfold Qeq, Qplus.
  cbn [Qnum Qden].
  rewrite Pos2Z.inj_mul, H.
  ring.
Qed.

(** A binary counter of partial results, so that only results of like size are joined. *)
Section Balanced.
  Context {A B : Type} (join : A -> A -> A) (zero : A) (f : B -> A).

  Fixpoint carry (x : A) (digits : list (option A)) : list (option A) :=
    match digits with
    | nil => Some x :: nil
    | None :: higher => Some x :: higher
    | Some y :: higher => None :: carry (join y x) higher
    end.
  Fixpoint join_digits (digits : list (option A)) (x : A) : A :=
    match digits with
    | nil => x
    | None :: higher => join_digits higher x
    | Some y :: higher => join_digits higher (join y x)
    end.
  Fixpoint join_all (l : list B) (digits : list (option A)) : A :=
    match l with
    | nil => join_digits digits zero
    | x :: rest => join_all rest (carry (f x) digits)
    end.
  Definition balanced (l : list B) : A := join_all l nil.

  Variable measure : A -> Q.
  Hypothesis measure_zero : measure zero == 0.
  Hypothesis measure_join : forall x y, measure (join x y) == measure x + measure y.
  Let held digits := sum digits (fun d => match d with Some x => measure x | None => 0 end).

  Lemma held_carry digits : forall x, held (carry x digits) == measure x + held digits.
  Proof.
    unfold held.
    induction digits as [|[y|] digits IH]; intros x; cbn [carry sum]; try lra.
    rewrite IH, measure_join.
    lra.
  Qed.

  Lemma measure_digits digits : forall x,
    measure (join_digits digits x) == measure x + held digits.
  Proof.
    unfold held.
    induction digits as [|[y|] digits IH]; intros x; cbn [join_digits sum].
    - lra.
    - rewrite IH, measure_join.
      lra.
    - rewrite IH.
      lra.
  Qed.

  Lemma measure_join_all l : forall digits,
    measure (join_all l digits) == sum l (fun x => measure (f x)) + held digits.
  Proof.
    induction l as [|x l IH]; intros digits; cbn [join_all sum].
    - rewrite measure_digits.
      lra.
    - rewrite IH, held_carry.
      lra.
  Qed.

  Lemma measure_balanced l : measure (balanced l) == sum l (fun x => measure (f x)).
  Proof.
    unfold balanced.
    rewrite measure_join_all.
    apply Qplus_0_r.
  Qed.
End Balanced.

Definition total {A} (l : list A) (f : A -> Q) : Q := balanced add 0 f l.

Lemma total_correct {A} (l : list A) f : total l f == sum l f.
Proof. apply (measure_balanced add 0 f (fun q => q)); [reflexivity|apply add_correct]. Qed.
