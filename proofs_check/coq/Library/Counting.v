(** Natural numbers among the rationals, and sums that count. *)
From Coq Require Import List QArith Lqa Lia.
From ExactGame Require Import Definitions Library.Sums.

Notation rational n := (inject_Z (Z.of_nat n)).

Lemma rational_add n m : rational (n + m) == rational n + rational m.
Proof. now rewrite Nat2Z.inj_add, inject_Z_plus. Qed.

Lemma rational_mul n m : rational (n * m) == rational n * rational m.
Proof. now rewrite Nat2Z.inj_mul, inject_Z_mult. Qed.

Lemma rational_S n : rational (S n) == 1 + rational n.
Proof. apply (rational_add 1). Qed.

Lemma rational_le n m : (n <= m)%nat -> rational n <= rational m.
Proof.
  rewrite <- Zle_Qle.
  lia.
Qed.

Lemma rational_lt n m : (n < m)%nat -> rational n < rational m.
Proof.
  rewrite <- Zlt_Qlt.
  lia.
Qed.

Lemma rational_nonneg n : 0 <= rational n.
Proof.
  apply (rational_le 0).
  lia.
Qed.

Lemma sum_rational {A} (l : list A) f :
  sum l (fun x => rational (f x)) == rational (list_sum (map f l)).
Proof.
  induction l as [|a l IH]; [reflexivity|].
  simpl.
  now rewrite rational_add, IH.
Qed.

Lemma sum_ones {A} (l : list A) : sum l (fun _ => 1) == rational (length l).
Proof.
  rewrite sum_const.
  ring.
Qed.

Lemma sum_ones_seq start n : sum (seq start n) (fun _ => 1) == rational n.
Proof. now rewrite sum_ones, seq_length. Qed.

Lemma length_filter {A} (keep : A -> bool) l :
  rational (length (filter keep l)) == sum l (fun x => if keep x then 1 else 0).
Proof. now rewrite <- sum_ones, sum_filter. Qed.

(** If no term is below its bound and the sum is not above, every term is at its bound. *)
Lemma sum_tight {A} (l : list A) f g x :
  (forall y, In y l -> f y <= g y) -> sum l g <= sum l f -> In x l -> g x <= f x.
Proof.
  intros Hle Hsum Hx.
  enough (H : g x - f x <= sum l (fun y => g y - f y)) by (rewrite sum_minus in H; lra).
  apply (sum_term_le l (fun y => g y - f y)); [|assumption].
  intros y Hy%Hle.
  lra.
Qed.
