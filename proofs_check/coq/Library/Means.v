(** Powers and products of rationals, and the inequality of the arithmetic and geometric means. *)
From Coq Require Import List QArith Qpower Lqa Lia.
From ExactGame Require Import Definitions Library.Counting Library.Sums.

Fixpoint power (x : Q) (n : nat) : Q := match n with O => 1 | S n => x * power x n end.

Fixpoint product {A : Type} (l : list A) (f : A -> Q) : Q :=
  match l with nil => 1 | x :: rest => f x * product rest f end.

Lemma power_Qpower x n : power x n == x ^ Z.of_nat n.
Proof.
  induction n as [|n IH]; [reflexivity|].
  rewrite Nat2Z.inj_succ, <- Z.add_1_l, Qpower_plus' by lia.
  cbn [power].
  now rewrite IH.
Qed.

Lemma power_nonneg x n : 0 <= x -> 0 <= power x n.
Proof.
  intros Hx.
  induction n; cbn [power]; nra.
Qed.

Lemma power_range x n : 0 < x <= 1 -> 0 < power x n <= 1.
Proof.
  intros Hx.
  induction n; cbn [power]; nra.
Qed.

Lemma power_increasing x y n : 0 <= x < y -> (1 <= n)%nat -> power x n < power y n.
Proof.
  intros Hxy Hn.
  induction Hn as [|n _ IH]; cbn [power]; [lra|].
  pose proof (power_nonneg x n (proj1 Hxy)).
  nra.
Qed.

(** A power lies above its tangent at [x]. *)
Lemma power_tangent x y n : 0 <= x -> 0 <= y ->
  power x n * ((rational n + 1) * y - rational n * x) <= y * power y n.
Proof.
  intros Hx Hy.
  induction n as [|n IH]; cbn [power].
  - change (rational 0) with 0.
    lra.
  - assert (Hsquare : 0 <= power x n * ((rational n + 1) * ((y - x) * (y - x)))).
    { pose proof (rational_nonneg n).
      apply Qmult_le_0_compat; [now apply power_nonneg|].
      apply Qmult_le_0_compat; [lra | generalize (y - x); intros; nra]. }
    apply (Qmult_le_compat_r _ _ y) in IH; [|assumption].
    rewrite rational_S.
    lra.
Qed.

(** The product [p] of [n] numbers that add up to [total] is at most their mean's power. *)
Definition below_mean (n : nat) (total p : Q) : Prop :=
  exists mean, 0 <= mean /\ total == rational n * mean /\ p <= power mean n.

Lemma below_mean_step n total p z total' p' : below_mean n total p ->
  0 <= z -> total' == total + z -> p' == z * p -> below_mean (S n) total' p'.
Proof.
  intros (x & Hx & Htotal & Hp) Hz Htotal' Hp'.
  pose proof (rational_nonneg n) as Hn.
  set (y := (rational n * x + z) / (rational n + 1)).
  assert (Hy : 0 <= y) by (apply share_nonneg; nra).
  assert (Hmean : (rational n + 1) * y == rational n * x + z) by (unfold y; field; lra).
  exists y.
  rewrite rational_S.
  repeat split; [assumption | lra|].
  cbn [power].
  rewrite <- (power_tangent x y n Hx Hy), Hmean, Hp'.
  nra.
Qed.

(** Factors 1 make up for a list that is shorter than [d]. *)
Lemma complements_below_mean {A} (y : A -> Q) d : forall l,
  (length l <= d)%nat -> (forall a, In a l -> y a <= 1) ->
  below_mean d (rational d - sum l y) (product l (fun a => 1 - y a)).
Proof.
  induction d as [|d IH]; intros [|a l] Hlength Hy; cbn [length] in Hlength.
  - now exists 0.
  - lia.
  - eapply below_mean_step with (z := 1); [apply (IH nil); [cbn; lia | easy] | ..].
    all: rewrite ?rational_S; cbn [sum product]; lra.
  - pose proof (Hy a (in_eq a l)).
    eapply below_mean_step with (z := 1 - y a); [apply (IH l); [lia | auto using in_cons] | ..].
    all: rewrite ?rational_S; cbn [sum product]; lra.
Qed.

(** A large product of the [1 - y a] needs a large mean, and so a small sum of the [y a]. *)
Theorem sum_le_1_by_product {A} (y : A -> Q) d l :
  (1 <= d)%nat -> (length l <= d)%nat -> (forall a, In a l -> y a <= 1) ->
  power (1 - 1 / rational d) d <= product l (fun a => 1 - y a) -> sum l y <= 1.
Proof.
  intros Hd Hlength Hy Hproduct.
  destruct (complements_below_mean y d l Hlength Hy) as (mean & Hmean & Htotal & Hbelow).
  assert (Hone : 1 <= rational d) by now apply (rational_le 1).
  assert (Hinverse : rational d * (1 / rational d) == 1) by (field; lra).
  destruct (Qlt_le_dec mean (1 - 1 / rational d)) as [Hsmall|Hlarge]; [|nra].
  pose proof (power_increasing _ _ d (conj Hmean Hsmall) Hd).
  lra.
Qed.
