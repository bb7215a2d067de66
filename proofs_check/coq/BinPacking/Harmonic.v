(** Differences of harmonic numbers, and the length of the basic path. *)
From Coq Require Import List QArith Lqa Lia.
From ExactGame Require Import Definitions Constructions.BinPacking Library.Sums Library.Counting.

Lemma span_S k l : harmonic_span k (S l) = 1 / rational (S k) + harmonic_span (S k) l.
Proof. reflexivity. Qed.

Lemma span_add k l m : harmonic_span k (l + m) == harmonic_span k l + harmonic_span (k + l) m.
Proof.
  unfold harmonic_span.
  now rewrite seq_app, sum_app.
Qed.

Lemma span_nonneg k l : 0 <= harmonic_span k l.
Proof.
  apply sum_nonneg.
  intros i _.
  apply share_nonneg; [lra | apply rational_nonneg].
Qed.

Lemma term_antitone k m : (k < m)%nat -> 1 / rational m <= 1 / rational (S k).
Proof.
  intros H.
  apply share_antitone; [lra | apply (rational_lt 0); lia | now apply rational_le].
Qed.

Lemma span_antitone l : forall k m, (k <= m)%nat -> harmonic_span m l <= harmonic_span k l.
Proof.
  induction l as [|l IH]; intros k m H; [easy|].
  rewrite !span_S.
  apply Qplus_le_compat; [apply term_antitone | apply IH]; lia.
Qed.

Lemma span_falls k m l : (0 < l)%nat -> (k < m)%nat -> harmonic_span m l < harmonic_span k l.
Proof.
  intros Hl H.
  destruct l as [|l]; [lia|].
  rewrite !span_S.
  apply Qplus_lt_le_compat; [|apply span_antitone; lia].
  unfold Qdiv.
  rewrite !Qmult_1_l.
  apply -> Qinv_lt_contravar; [apply rational_lt | apply (rational_lt 0) ..]; lia.
Qed.

(** No term is smaller than the last. *)
Lemma span_lower_bound k l : rational l * (1 / rational (k + l)) <= harmonic_span k l.
Proof.
  rewrite <- (seq_length l (S k)) at 1.
  rewrite <- sum_const.
  apply sum_le.
  intros [|i] Hi%in_seq; [|apply term_antitone]; lia.
Qed.

(** The first k + 1 terms exceed a half, and the next 2k + 1 add another. *)
Lemma span_exceeds_1 k : 1 < harmonic_span k (3 * k + 2).
Proof.
  replace (3 * k + 2)%nat with (S k + S (k + k))%nat by lia.
  rewrite span_add.
  pose proof (rational_nonneg k).
  assert (Hfirst : 1 # 2 < rational (S k) * (1 / rational (k + S k))).
  { unfold Qdiv.
    rewrite Qmult_1_l, rational_add, rational_S.
    apply Qlt_shift_div_l; lra. }
  assert (Hnext : 1 # 2 == rational (S (k + k)) * (1 / rational (k + S k + S (k + k)))).
  { rewrite !rational_add, !rational_S, rational_add.
    field.
    lra. }
  pose proof (span_lower_bound k (S k)).
  pose proof (span_lower_bound (k + S k) (S (k + k))).
  lra.
Qed.

Lemma terms_to_exceed_least limit : forall k amount, amount < harmonic_span k limit ->
  amount < harmonic_span k (terms_to_exceed limit k amount) /\
  forall l, (l < terms_to_exceed limit k amount)%nat -> harmonic_span k l <= amount.
Proof.
  induction limit as [|limit IH]; intros k amount Hlimit; cbn [terms_to_exceed]; [easy|].
  pose proof (Qle_bool_iff 0 amount) as Hsign.
  destruct (Qle_bool 0 amount).
  - rewrite span_S in *.
    destruct (IH (S k) (amount - 1 / rational (S k))) as [Hover Hleast]; [lra|].
    split; [lra|].
    intros [|l] Hl; [now apply Hsign|].
    specialize (Hleast l ltac:(lia)).
    rewrite span_S.
    lra.
  - split; [|easy].
    apply Qnot_le_lt.
    now intros ?%Hsign.
Qed.

Lemma bypass_weight_gt_1 k : 1 < bypass_weight k.
Proof. apply terms_to_exceed_least, span_exceeds_1. Qed.

Lemma basic_length_least k l : (l < basic_length k)%nat -> harmonic_span k l <= 1.
Proof. apply terms_to_exceed_least, span_exceeds_1. Qed.

Lemma basic_length_pos k : (0 < basic_length k)%nat.
Proof.
  pose proof (bypass_weight_gt_1 k) as H.
  unfold bypass_weight in H.
  destruct (basic_length k); [easy | lia].
Qed.
