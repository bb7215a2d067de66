(** The fans of Theorems 11 and 21, and what they need in subsidies. *)
From Coq Require Import List QArith Qreals Reals Lra Lia.
From Coq Require Lqa.
From ExactGame Require Import Definitions Constructions.Fan.
From ExactGame.Library Require Import Counting Sums Means Exponential.
From ExactGame.SubsidyBounds Require Import Fans Packing.
Import ListNotations.
Local Open Scope Q_scope.

Local Notation one_each := (fun _ : nat => 1%positive).

Lemma cycle_is_fan n : (1 <= n)%nat -> is_fan n [1%nat] (fun _ => 1).
Proof.
  intros Hn.
  split; try easy.
  - apply (seq_NoDup 1 1).
  - intros v [<-|[]].
    lia.
Qed.

Lemma cycle_weight n : total_weight (unit_cycle n) (fan_path n) == rational n.
Proof.
  unfold unit_cycle.
  rewrite fan_path_weight.
  apply sum_ones_seq.
Qed.

(** This is 1 more than the paper's bound. *)
Theorem cycle_needs n b : (1 <= n)%nat ->
  enforces (broadcast (unit_cycle n) (S n) one_each) b (fan_state n [1%nat] (fun _ => 1)) ->
  ((INR n + 1) / exp 1 - 1 <= Q2R (subsidy_cost (unit_cycle n) b))%R.
Proof.
  intros Hn Henforces.
  pose proof (proj1 Henforces) as Hb.
  eapply Rle_trans; [|apply Qle_Rle, fan_subsidy_cost, Hb].
  rewrite Rplus_comm.
  apply (packing_bound (fun a => b (Rim a)) 1 (le_n 1)).
  - intros a Ha.
    apply (Hb (Rim a)), rim_in_fan.
    lia.
  - pose proof (spoke_row _ _ _ (cycle_is_fan n Hn) b 1%nat Henforces (in_eq _ _)) as Hrow.
    now replace (S n - 1)%nat with n in Hrow by lia.
Qed.

(** Theorem 21's graph, scaled by 1/x: [m] edges of weight 1, then a last one of weight [last].
    The last two nodes have spokes. *)
Section LongLastEdge.
  Variables (m : nat) (last : Q).
  Hypotheses (Hm : (1 <= m)%nat) (Hlast : 1 <= last).

  Definition long_last_weight (v : nat) : Q := match v with 1%nat => last | _ => 1 end.
  Definition long_last_fan := fan (S m) [1; 2]%nat long_last_weight.
  Local Notation w := long_last_weight.
  Local Notation G := long_last_fan.

  Lemma unit_weights a : (2 <= a)%nat -> w a = 1.
  Proof. destruct a as [|[|a]]; (reflexivity || lia). Qed.

  Lemma long_last_is_fan : is_fan (S m) [1; 2]%nat w.
  Proof.
    split.
    - apply (seq_NoDup 2 1).
    - intros v [<-|[<-|[]]]; lia.
    - intros [|[|v]]; cbn; Lqa.lra.
    - intros [|[|v]] [|[|a]] Hva; cbn; (lia || Lqa.lra).
  Qed.

  Lemma long_last_tree_weight : total_weight G (fan_path (S m)) == last + rational m.
  Proof.
    unfold G.
    rewrite fan_path_weight, <- (sum_ones_seq 2).
    apply Qplus_inj_l, sum_ext.
    intros a Ha%in_seq.
    now rewrite unit_weights by lia.
  Qed.

  Variable b : fan_edge -> Q.
  Hypothesis Henforces :
    enforces (broadcast G (S (S m)) one_each) b (fan_state (S m) [1; 2]%nat w).
  Local Notation on_unit_edges := (sum (seq 2 m) (fun a => b (Rim a))).

  Lemma unit_subsidies a : (2 <= a < 2 + m)%nat -> 0 <= b (Rim a) <= 1.
  Proof.
    intros Ha.
    rewrite <- (unit_weights a) by lia.
    apply (proj1 Henforces (Rim a)), rim_in_fan.
    lia.
  Qed.

  Lemma unit_costs : sum (seq 2 m) (fun a => (w a - b (Rim a)) / rational a) ==
    sum (seq 2 m) (fun a => (1 - b (Rim a)) / rational a).
  Proof.
    apply sum_ext.
    intros a Ha%in_seq.
    now rewrite unit_weights by lia.
  Qed.

  (** If the last player pays for her own edge, she can afford nothing more. *)
  Lemma last_edge_unpaid : b (Rim 1) == 0 -> rational m <= on_unit_edges.
  Proof.
    intros Hunpaid.
    pose proof (spoke_row _ _ _ long_last_is_fan b 1%nat Henforces (in_eq _ _)) as Hrow.
    change (seq 1 (S (S m) - 1)) with (1%nat :: seq 2 m) in Hrow.
    cbn [sum] in Hrow.
    rewrite unit_costs, Hunpaid in Hrow.
    setoid_replace ((w 1 - 0) / rational 1) with (w 1) in Hrow
      by (change (rational 1) with 1; field).
    rewrite <- (sum_ones_seq 2).
    apply sum_le.
    intros a Ha.
    assert (Hfree : (1 - b (Rim a)) / rational a <= 0).
    { rewrite (sum_term_le (seq 2 m) (fun a => (1 - b (Rim a)) / rational a) a); [Lqa.lra | | easy].
      intros c Hc%in_seq%unit_subsidies.
      apply share_nonneg; [Lqa.lra | apply rational_nonneg]. }
    assert (Hload : 1 <= rational a) by (apply in_seq in Ha; apply (rational_le 1); lia).
    assert (Hcancel : rational a * ((1 - b (Rim a)) / rational a) == 1 - b (Rim a))
      by (field; Lqa.lra).
    Lqa.nra.
  Qed.

  (** In any case her neighbour faces the cycle of Theorem 11. *)
  Lemma neighbour_needs : ((2 + INR m) / exp 1 - 2 <= Q2R on_unit_edges)%R.
  Proof.
    apply (packing_bound (fun a => b (Rim a)) 2); [lia | exact unit_subsidies|].
    pose proof (spoke_row _ _ _ long_last_is_fan b 2%nat Henforces (in_cons _ _ _ (in_eq _ _)))
      as Hrow.
    replace (S (S m) - 2)%nat with m in Hrow by lia.
    now rewrite <- unit_costs.
  Qed.

  Theorem long_last_needs : all_or_nothing G b ->
    (INR m <= Q2R (subsidy_cost G b) \/
     Q2R last + (2 + INR m) / exp 1 - 2 <= Q2R (subsidy_cost G b))%R.
  Proof.
    intros Hwhole.
    pose proof (fan_subsidy_cost _ _ _ b (proj1 Henforces)) as Hcost.
    fold G in Hcost.
    cbn [seq sum] in Hcost.
    destruct (Hwhole (Rim 1) (in_eq _ _)) as [Hunpaid|Hpaid].
    - left.
      rewrite <- Q2R_rational.
      apply Qle_Rle.
      pose proof (last_edge_unpaid Hunpaid).
      Lqa.lra.
    - right.
      rewrite Hpaid in Hcost.
      apply Qle_Rle in Hcost.
      rewrite Q2R_plus in Hcost.
      change (weight G (Rim 1)) with last in Hcost.
      pose proof neighbour_needs.
      lra.
  Qed.
End LongLastEdge.
