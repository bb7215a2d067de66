(** Tests of the reductions' hypotheses that a program can run. Proved.v proves them right. *)
From Coq Require Import Bool List QArith.
From ExactGame.Constructions Require BinPacking IndependentSet Sat.

Definition member {A} (same : forall x y : A, {x = y} + {x <> y}) (x : A) (l : list A) : bool :=
  if in_dec same x l then true else false.
Fixpoint distinct {A} (same : forall x y : A, {x = y} + {x <> y}) (l : list A) : bool :=
  match l with nil => true | x :: rest => negb (member same x rest) && distinct same rest end.

Section Theorem3.
  Import BinPacking.

  Definition strict_test (P : bin_packing) : bool :=
    let fits size := Nat.even size && (0 <? size) && (size <=? bin_capacity P) in
    Nat.even (bin_capacity P) && forallb fits (item_sizes P) &&
    (list_sum (item_sizes P) =? bin_count P * bin_capacity P).
End Theorem3.

Section Theorem5.
  Import IndependentSet.

  Definition pair_dec (e f : nat * nat) : {e = f} + {e <> f}.
  Proof. decide equality; apply Nat.eq_dec. Defined.

  Definition cubic_test (H : list (nat * nat)) : bool :=
    distinct pair_dec H && forallb (fun e => negb (member pair_dec (snd e, fst e) H)) H &&
    forallb (fun a => length (edges_at H a) =? 3) (vertices H).

  Definition delta_test (delta : Q) : bool := negb (Qle_bool delta 0) && Qle_bool delta (1 # 4).
End Theorem5.

Section Theorem12.
  Import Sat.

  Definition formula_test (phi : formula) : bool :=
    let rare l := length (filter (mentions (variable l)) phi) <=? 4 in
    forallb (fun clause =>
      (length clause =? 3) && distinct Pos.eq_dec (map variable clause) && forallb rare clause) phi.

  Definition labelling_test (phi : formula) (label : positive -> nat) : bool :=
    forallb (fun clause =>
      distinct Nat.eq_dec (map (fun l => label (variable l)) clause) &&
      forallb (fun l => (1 <=? label (variable l)) && (label (variable l) <=? 9)) clause) phi.

  Definition growth_test (n : nat -> Z) : bool :=
    (7 <=? n 9%nat)%Z && forallb (fun j => (4 * n (S j) * n (S j) <=? n j)%Z) (seq 1 8).

  Definition instance_test (I : instance) : bool :=
    formula_test (clauses I) && labelling_test (clauses I) (label I) && growth_test (n_of I) &&
    Qle_bool 1 (heavy I).
End Theorem12.
