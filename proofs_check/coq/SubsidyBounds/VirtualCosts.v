(** The virtual cost bounds the real one, and telescopes along a packed path. *)
From Coq Require Import List Reals Lra Lia Permutation.
From ExactGame Require Import Constructions.VirtualCost Library.Exponential.
Local Open Scope R_scope.

Lemma scaled_log_finite c p q : 0 < p -> 0 < q -> scaled_log c p q = Finite (c * (ln p - ln q)).
Proof.
  intros Hp Hq.
  unfold scaled_log, Rdiv.
  destruct (Req_EM_T q 0); [lra|].
  now rewrite ln_mult, ln_Rinv by auto using Rinv_0_lt_compat.
Qed.

Lemma scaled_log_infinite c p : scaled_log c p 0 = Infinite.
Proof.
  unfold scaled_log.
  now destruct (Req_EM_T 0 0).
Qed.

Lemma scaled_log_chain c t p q : 0 < t -> 0 < p -> 0 <= q ->
  extended_plus (scaled_log c p q) (scaled_log c t p) = scaled_log c t q.
Proof.
  intros Ht Hp [Hq| <-]; [|now rewrite !scaled_log_infinite].
  rewrite !scaled_log_finite by assumption.
  cbn.
  f_equal.
  ring.
Qed.

Lemma scaled_log_same c p : 0 < p -> scaled_log c p p = Finite 0.
Proof.
  intros Hp.
  rewrite scaled_log_finite by assumption.
  f_equal.
  ring.
Qed.

Lemma extended_plus_zero x : extended_plus (Finite 0) x = x.
Proof. destruct x; cbn; [now rewrite Rplus_0_l | reflexivity]. Qed.

Lemma fraction_range y c : 0 < c -> 0 <= y <= c -> 0 <= y / c <= 1 /\ y = c * (y / c).
Proof.
  intros Hc Hy.
  assert (y = c * (y / c)) by (field; lra).
  nra.
Qed.

(** The bound is ln x <= x - 1, at x = (m - 1 + y/c) / m. *)
Theorem virtual_cost_bound c y m n : 0 < c -> 0 <= y <= c -> (1 <= m <= n)%nat ->
  match virtual_cost c m y with
  | Finite x => (c - y) / INR n <= x
  | Infinite => m = 1%nat /\ y = 0
  end.
Proof.
  intros Hc Hy [Hm%le_INR Hn%le_INR].
  change (INR 1) with 1 in Hm.
  destruct (fraction_range y c Hc Hy) as [Hfraction Hcancel].
  unfold virtual_cost, scaled_log.
  set (q := INR m - 1 + y / c).
  destruct (Req_EM_T q 0) as [Hq|Hq].
  - unfold q in Hq.
    split; [apply INR_eq; cbn; lra | nra].
  - assert (Hpositive : 0 < q) by (unfold q in *; lra).
    assert (Hratio : 0 < q / INR m) by (apply Rdiv_lt_0_compat; lra).
    replace (INR m / q) with (/ (q / INR m)) by (field; lra).
    rewrite ln_Rinv by assumption.
    apply Rle_trans with ((c - y) / INR m).
    + apply Rmult_le_compat_l; [lra | apply Rinv_le_contravar; lra].
    + replace ((c - y) / INR m) with (c * (1 - q / INR m)) by (unfold q; field; lra).
      pose proof (ln_le_pred _ Hratio).
      nra.
Qed.

Section Sums.
  Context {A : Type}.
  Implicit Types (l : list A) (keep : A -> bool).

  Lemma real_sum_zero l f : (forall a, In a l -> f a = 0) -> real_sum l f = 0.
  Proof.
    induction l as [|a l IH]; intros Hf; cbn; [reflexivity|].
    rewrite IH, Hf by auto using in_eq, in_cons.
    ring.
  Qed.

  Lemma real_sum_filter l keep f :
    (forall a, In a l -> keep a = false -> f a = 0) -> real_sum l f = real_sum (filter keep l) f.
  Proof.
    induction l as [|a l IH]; intros Hf; cbn; [reflexivity|].
    rewrite IH by auto using in_cons.
    destruct (keep a) eqn:Hkeep; [reflexivity|].
    rewrite Hf by auto using in_eq.
    ring.
  Qed.

  Lemma real_sum_permutation l l' f : Permutation l l' -> real_sum l f = real_sum l' f.
  Proof. induction 1; cbn; lra. Qed.

  Lemma extended_sum_filter l keep f :
    extended_sum l (fun a => if keep a then f a else Finite 0) = extended_sum (filter keep l) f.
  Proof.
    induction l as [|a l IH]; cbn [extended_sum filter]; [reflexivity|].
    rewrite IH.
    destruct (keep a); [reflexivity | apply extended_plus_zero].
  Qed.

  Lemma extended_sum_permutation l l' f : Permutation l l' -> extended_sum l f = extended_sum l' f.
  Proof.
    induction 1 as [| |a a' l|]; cbn; try congruence.
    destruct (f a), (f a'), (extended_sum l f); cbn; try reflexivity.
    f_equal.
    ring.
  Qed.
End Sums.

Section PackedPaths.
  Context {edge : Type} (m : edge -> nat) (y : edge -> R) (c : R).
  Hypothesis Hc : 0 < c.

  (** Take the edges from the least crowded on. The first is either free and adds nothing, or it
      is the only one with a subsidy. *)
  Lemma sorted_telescopes t l : (1 <= t)%nat -> forall j, (j + length l)%nat = t ->
    map m l = seq (S j) (length l) -> (forall a, In a l -> 0 <= y a <= c) -> is_packed c m y l ->
    extended_sum l (fun a => virtual_cost c (m a) (y a)) =
    scaled_log c (INR t) (INR j + real_sum l y / c).
  Proof.
    intros Ht%lt_0_INR.
    induction l as [|a l IH]; intros j Hj Hloads Hy Hpacked.
    all: cbn [extended_sum real_sum length] in *.
    - replace j with t by lia.
      replace (INR t + 0 / c) with (INR t) by lra.
      now rewrite scaled_log_same.
    - injection Hloads as Hfirst Hloads.
      assert (Hrest : is_packed c m y l) by (intros e f He Hf; apply Hpacked; now right).
      rewrite (IH (S j)) by (lia || auto using in_cons).
      unfold virtual_cost.
      rewrite Hfirst, S_INR.
      pose proof (pos_INR j).
      pose proof (Hy a (in_eq a l)) as Hya.
      destruct (proj2 Hya) as [Hpart|Hfree].
      + rewrite (real_sum_zero l).
        * pose proof (fraction_range _ _ Hc Hya).
          replace (INR j + 1 + 0 / c) with (INR j + 1) by lra.
          rewrite scaled_log_chain by lra.
          f_equal.
          lra.
        * intros a' Ha'.
          apply (Hpacked a a'); auto using in_eq, in_cons.
          apply (in_map m) in Ha'.
          rewrite Hloads, in_seq in Ha'.
          lia.
      + rewrite Hfree.
        replace (INR j + 1 - 1 + c / c) with (INR j + 1) by (field; lra).
        rewrite scaled_log_same, extended_plus_zero by lra.
        f_equal.
        field.
        lra.
  Qed.
End PackedPaths.

Theorem packed_path_telescopes edge (q : list edge) (heavy : edge -> bool) m y c t :
  let q' := filter heavy q in
  0 < c -> (forall a, In a q -> 0 <= y a <= if heavy a then c else 0) ->
  (1 <= t)%nat -> (length q' <= t)%nat ->
  (forall j, In j (map m q') <-> (t - length q' < j <= t)%nat) -> is_packed c m y q' ->
  extended_sum q (fun a => if heavy a then virtual_cost c (m a) (y a) else Finite 0) =
  scaled_log c (INR t) (INR t - INR (length q') + real_sum q y / c).
Proof.
  intros q' Hc Hy Ht Hlength Hloads Hpacked.
  assert (Hconsecutive : Permutation (seq (S (t - length q')) (length q')) (map m q')).
  { apply NoDup_Permutation_bis; [apply seq_NoDup | now rewrite map_length, seq_length|].
    intros j Hj%in_seq.
    apply Hloads.
    lia. }
  apply Permutation_map_inv in Hconsecutive as (sorted & Hsorted & Hsame).
  assert (Hin : forall a, In a sorted -> In a q') by (intros a; now rewrite Hsame).
  rewrite extended_sum_filter, (real_sum_filter q heavy).
  - fold q'.
    rewrite (extended_sum_permutation _ _ _ Hsame), (real_sum_permutation _ _ _ Hsame).
    rewrite <- minus_INR by assumption.
    pose proof (Permutation_length Hsame) as Hcount.
    apply sorted_telescopes; try assumption.
    + lia.
    + now rewrite <- Hcount.
    + intros a [Ha%Hy Hheavy]%Hin%filter_In.
      now rewrite Hheavy in Ha.
    + intros a a' Ha%Hin Ha'%Hin.
      now apply Hpacked.
  - intros a Ha%Hy Hlight.
    rewrite Hlight in Ha.
    lra.
Qed.
