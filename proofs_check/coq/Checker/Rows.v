(** Inequalities in whole numbers over a 0/1 vector, and the ways to derive one from another. *)
From Coq Require Import List ZArith QArith Lia Lqa.
From ExactGame Require Import Definitions Library.Sums.
From ExactGame.Checker Require Import Fast.Tables Fast.Totals Fast.Forms.
Local Open Scope Z_scope.

(** The inequality: the sum of [a * x e] over the [(e, a)] in [terms] is at least [least]. *)
Record row := { terms : list (Z * Z); least : Z }.

Fixpoint left_side (l : list (Z * Z)) (x : Z -> Z) : Z :=
  match l with nil => 0 | t :: rest => snd t * x (fst t) + left_side rest x end.
Definition surplus (x : Z -> Z) (r : row) : Z := left_side (terms r) x - least r.
Definition holds (x : Z -> Z) (r : row) : Prop := 0 <= surplus x r.
Definition binary (x : Z -> Z) : Prop := forall e, x e = 0 \/ x e = 1.

Lemma left_side_as_sum l x :
  inject_Z (left_side l x) == sum l (fun t => inject_Z (snd t) * inject_Z (x (fst t)))%Q.
Proof.
  induction l as [|t l IH]; cbn [left_side sum]; [reflexivity|].
  now rewrite inject_Z_plus, inject_Z_mult, IH.
Qed.

(** * Sums *)
Definition add_rows (r q : row) : row :=
  {| terms := merge Z.add (terms r) (terms q); least := least r + least q |}.
Definition multiple (n : Z) (r : row) : row :=
  {| terms := map_form (fun _ a => n * a) (terms r); least := n * least r |}.
Definition sum_rows (parts : list (row * Z)) : row :=
  balanced add_rows {| terms := nil; least := 0 |} (fun p => multiple (snd p) (fst p)) parts.
Definition negation (r : row) : row := {| terms := terms (multiple (-1) r); least := 1 - least r |}.

Lemma surplus_add x r q : surplus x (add_rows r q) = surplus x r + surplus x q.
Proof.
  unfold surplus.
  cbn [add_rows terms least].
  replace (left_side (merge _ _ _) x) with (left_side (terms r) x + left_side (terms q) x); [lia|].
  apply inject_Z_injective.
  rewrite inject_Z_plus, !left_side_as_sum.
  symmetry.
  apply (merge_adds Z.add inject_Z (fun e => inject_Z (x e))).
  intros a c.
  now rewrite inject_Z_plus.
Qed.

Lemma surplus_multiple x n r : surplus x (multiple n r) = n * surplus x r.
Proof.
  unfold surplus.
  cbn [multiple terms least].
  unfold map_form.
  induction (terms r) as [|t l IH]; cbn [map left_side fst snd]; lia.
Qed.

Lemma surplus_sum x parts :
  inject_Z (surplus x (sum_rows parts)) ==
  sum parts (fun p => inject_Z (snd p * surplus x (fst p))).
Proof.
  unfold sum_rows.
  rewrite (measure_balanced _ _ _ (fun r => inject_Z (surplus x r))).
  - apply sum_ext.
    intros p _.
    now rewrite surplus_multiple.
  - reflexivity.
  - intros r q.
    now rewrite surplus_add, inject_Z_plus.
Qed.

Lemma negation_sound x r : ~ holds x r -> holds x (negation r).
Proof.
  pose proof (surplus_multiple x (-1) r) as H.
  unfold holds, surplus in *.
  cbn [negation multiple terms least] in *.
  lia.
Qed.

(** * Fixed values *)
Definition agrees (x : Z -> Z) (fixed : table Z) : Prop :=
  forall e n, lookup fixed e = Some n -> x e = n.

(** Put the fixed values in, and drop the terms that are zero. *)
Fixpoint substitute_in (fixed : table Z) (l : list (Z * Z)) (bound : Z) : row :=
  match l with
  | nil => {| terms := nil; least := bound |}
  | t :: rest =>
      if snd t =? 0 then substitute_in fixed rest bound else
      match lookup fixed (fst t) with
      | Some n => substitute_in fixed rest (bound - snd t * n)
      | None =>
          let r := substitute_in fixed rest bound in
          {| terms := t :: terms r; least := least r |}
      end
  end.
Definition substitute (fixed : table Z) (r : row) : row := substitute_in fixed (terms r) (least r).

Lemma surplus_substitute x fixed r : agrees x fixed -> surplus x (substitute fixed r) = surplus x r.
Proof.
  intros Hx.
  unfold substitute, surplus.
  generalize (least r).
  induction (terms r) as [|t l IH]; intros bound; cbn [substitute_in left_side]; [reflexivity|].
  destruct (Z.eqb_spec (snd t) 0) as [->|_]; [|destruct lookup as [n|] eqn:Hn].
  - rewrite IH.
    lia.
  - rewrite IH, (Hx _ _ Hn).
    lia.
  - specialize (IH bound).
    cbn [terms least left_side].
    lia.
Qed.

(** * Slack: the greatest surplus that any vector can have *)
Fixpoint greatest (l : list (Z * Z)) : Z :=
  match l with nil => 0 | t :: rest => Z.max 0 (snd t) + greatest rest end.
Definition slack (r : row) : Z := greatest (terms r) - least r.
Fixpoint coefficient (l : list (Z * Z)) (e : Z) : Z :=
  match l with nil => 0 | t :: rest => if fst t =? e then snd t else coefficient rest e end.

Lemma left_side_le_greatest x l : binary x -> left_side l x <= greatest l.
Proof.
  intros Hx.
  induction l as [|t l IH]; cbn [left_side greatest]; [lia|].
  destruct (Hx (fst t)) as [-> | ->]; lia.
Qed.

Lemma slack_nonneg x r : binary x -> holds x r -> 0 <= slack r.
Proof.
  intros Hx%(left_side_le_greatest x (terms r)).
  unfold holds, surplus, slack.
  lia.
Qed.

(** What the value of one edge forgoes comes out of the slack. *)
Lemma forgone_le_slack x r e : binary x -> holds x r ->
  Z.max 0 (coefficient (terms r) e) - coefficient (terms r) e * x e <= slack r.
Proof.
  intros Hx.
  unfold holds, surplus, slack.
  enough (Z.max 0 (coefficient (terms r) e) - coefficient (terms r) e * x e <=
    greatest (terms r) - left_side (terms r) x) by lia.
  induction (terms r) as [|t l IH]; cbn [coefficient greatest left_side]; [lia|].
  destruct (Z.eqb_spec (fst t) e) as [->|_].
  - pose proof (left_side_le_greatest x l Hx).
    lia.
  - destruct (Hx (fst t)) as [-> | ->]; lia.
Qed.

(** * Division *)
Definition divide_up (a d : Z) : Z := - (- a / d).
Definition divide_row (d : Z) (r : row) : row :=
  {| terms := map_form (fun _ a => divide_up a d) (terms r); least := divide_up (least r) d |}.

Lemma divide_up_range a d : 0 < d -> a <= d * divide_up a d < a + d.
Proof.
  intros Hd.
  unfold divide_up.
  pose proof (Z.div_mod (- a) d).
  pose proof (Z.mod_pos_bound (- a) d).
  lia.
Qed.

Lemma divide_sound x d r : binary x -> 0 < d -> holds x r -> holds x (divide_row d r).
Proof.
  intros Hx Hd.
  unfold holds, surplus.
  cbn [divide_row terms least].
  assert (Hleft : left_side (terms r) x <=
    d * left_side (map_form (fun _ a => divide_up a d) (terms r)) x).
  { unfold map_form.
    induction (terms r) as [|t l IH]; cbn [map left_side fst snd]; [lia|].
    pose proof (divide_up_range (snd t) d Hd).
    destruct (Hx (fst t)) as [-> | ->]; lia. }
  pose proof (divide_up_range (least r) d Hd).
  nia.
Qed.

(** * Mixed-integer rounding *)
Definition flipped_sum (flip : Z -> bool) (l : list (Z * Z)) : Z :=
  left_side l (fun e => if flip e then 1 else 0).

(** The same inequality in terms of [1 - x e] for the flipped edges. *)
Definition flip_row (flip : Z -> bool) (r : row) : row :=
  {| terms := map_form (fun e a => if flip e then - a else a) (terms r);
     least := least r - flipped_sum flip (terms r) |}.

Lemma surplus_flip flip x z r : (forall e, z e = if flip e : bool then 1 - x e else x e) ->
  surplus z (flip_row flip r) = surplus x r.
Proof.
  intros Hz.
  unfold surplus.
  cbn [flip_row terms least].
  unfold map_form, flipped_sum.
  induction (terms r) as [|t l IH]; cbn [map left_side fst snd]; [lia|].
  rewrite Hz.
  destruct (flip (fst t)); lia.
Qed.

Definition rounded (d remainder a : Z) : Z := a / d * remainder + Z.min (a mod d) remainder.
Definition round_row (d : Z) (r : row) : row :=
  let remainder := (least r - 1) mod d + 1 in
  {| terms := map_form (fun _ => rounded d remainder) (terms r);
     least := ((least r - 1) / d + 1) * remainder |}.

(** Some whole [q] gives two lower bounds on the rounded left side. *)
Lemma rounded_bounds x d remainder l : binary x -> 0 < d -> exists q,
  let side := left_side (map_form (fun _ => rounded d remainder) l) x in
  remainder * q <= side /\ left_side l x - (d - remainder) * q <= side.
Proof.
  intros Hx Hd.
  unfold map_form.
  induction l as [|[e a] l [q IH]]; cbn [map left_side fst snd].
  - exists 0.
    lia.
  - cbv zeta in *.
    destruct (Hx e) as [-> | ->]; [exists q; lia|].
    pose proof (Z.div_mod a d).
    pose proof (Z.mod_pos_bound a d Hd).
    unfold rounded at 1 3.
    destruct (Z.lt_ge_cases (a mod d) remainder).
    + exists (q + a / d).
      lia.
    + exists (q + a / d + 1).
      lia.
Qed.

(** [extra] is a variable that is not rounded. One of the two bounds serves, by the size of [q]. *)
Lemma round_sound x d r extra : binary x -> 0 < d -> 0 <= extra ->
  0 <= surplus x r + extra -> 0 <= surplus x (round_row d r) + extra.
Proof.
  intros Hx Hd Hextra.
  unfold surplus.
  cbn [round_row terms least].
  pose proof (Z.div_mod (least r - 1) d) as Hdiv.
  pose proof (Z.mod_pos_bound (least r - 1) d Hd) as Hmod.
  destruct (rounded_bounds x d ((least r - 1) mod d + 1) (terms r) Hx Hd) as [q Hq].
  cbv zeta in Hq.
  set (side := left_side (map_form _ _) x) in *.
  set (whole := (least r - 1) / d) in *.
  set (rest := (least r - 1) mod d) in *.
  clearbody side whole rest.
  destruct (Z.le_gt_cases q whole).
  - assert (0 <= (d - (rest + 1)) * (whole - q)) by (apply Z.mul_nonneg_nonneg; lia).
    lia.
  - assert (0 <= (rest + 1) * (q - whole - 1)) by (apply Z.mul_nonneg_nonneg; lia).
    lia.
Qed.

Definition round_flipped (flip : Z -> bool) (d : Z) (r : row) : row :=
  flip_row flip (round_row d (flip_row flip r)).

Lemma round_flipped_sound x flip d r extra : binary x -> 0 < d -> 0 <= extra ->
  0 <= surplus x r + extra -> 0 <= surplus x (round_flipped flip d r) + extra.
Proof.
  intros Hx Hd Hextra Hr.
  set (z e := if flip e then 1 - x e else x e).
  unfold round_flipped.
  rewrite (surplus_flip flip z x).
  - apply round_sound; trivial.
    + intros e.
      unfold z.
      destruct (flip e), (Hx e); lia.
    + now rewrite (surplus_flip flip x z).
  - intros e.
    unfold z.
    destruct (flip e); lia.
Qed.
