(** The fan of examples/fan12.json weighs 183/10 and needs 113/10 in all-or-nothing subsidies. *)
From Coq Require Import List QArith Lqa Lia Bool.
From ExactGame Require Import Definitions Constructions.Fan.
From ExactGame Require Import Library.Counting Library.Sums Library.Means SubsidyBounds.Fans.

Section Search.
  Variables (n : nat) (spokes : list nat) (w : nat -> Q) (bound : Q).

  (** Try every choice for the edges above [v], [v - 1], ..., 1. The edges nearer the root cost a
      player [paid] and took [spent] in subsidies. Drop a choice that drives [v] to her spoke. *)
  Fixpoint always_spends (v : nat) (paid spent : Q) : bool :=
    match v with
    | O => Qle_bool bound spent
    | S below =>
        let paid' := w v / rational v + paid in
        always_spends below paid (w v + spent) &&
        if (if in_dec Nat.eq_dec v spokes then Qle_bool paid' (w v) else true)
        then always_spends below paid' spent else true
    end.

  Variable b : fan_edge -> Q.
  Local Notation G := (fan n spokes w).
  Hypotheses (Hfan : is_fan n spokes w) (Hwhole : all_or_nothing G b)
    (Henforces : enforces (broadcast G (S n) (fun _ => 1%positive)) b (fan_state n spokes w)).

  Lemma always_spends_sound v : forall paid spent, (v <= n)%nat ->
    paid == sum (seq (S v) (n - v)) (fun a => (w a - b (Rim a)) / rational a) ->
    spent == sum (seq (S v) (n - v)) (fun a => b (Rim a)) ->
    always_spends v paid spent = true -> bound <= subsidy_cost G b.
  Proof.
    induction v as [|v IH]; intros paid spent Hv Hpaid Hspent; cbn [always_spends].
    - intros ->%Qle_bool_iff.
      rewrite Hspent, Nat.sub_0_r.
      apply fan_subsidy_cost, Henforces.
    - intros [Hsubsidised Hkept]%andb_prop.
      pose proof (spoke_row n spokes w Hfan b (S v) Henforces) as Hrow.
      replace (S n - S v)%nat with (S (n - S v)) in Hrow by lia.
      replace (n - v)%nat with (S (n - S v)) in IH by lia.
      cbn [seq sum] in Hrow, IH.
      destruct (Hwhole (Rim (S v))) as [Hb|Hb]; [apply rim_in_fan; lia | |].
      + assert (Hshare : (w (S v) - b (Rim (S v))) / rational (S v) == w (S v) / rational (S v)).
        { rewrite Hb.
          unfold Qdiv.
          ring. }
        apply (IH (w (S v) / rational (S v) + paid) spent); [lia | lra | lra|].
        destruct (in_dec _ _ _) as [Hspoke%Hrow|]; [|assumption].
        now rewrite (proj2 (Qle_bool_iff _ _)) in Hkept by lra.
      + cbn [weight fan] in Hb.
        apply (IH paid (w (S v) + spent)); [lia | | lra | assumption].
        rewrite Hb, <- Hpaid.
        unfold Qdiv.
        ring.
  Qed.

  Theorem search_bound : always_spends n 0 0 = true -> bound <= subsidy_cost G b.
  Proof. apply always_spends_sound; [lia | |]; now rewrite Nat.sub_diag. Qed.
End Search.

Definition fan12_weight (v : nat) : Q := match v with 1%nat => 7 | 2%nat => 13 # 10 | _ => 1 end.
Definition fan12 := fan 12 (seq 1 11) fan12_weight.
Definition fan12_state := fan_state 12 (seq 1 11) fan12_weight.

Lemma fan12_is_fan : is_fan 12 (seq 1 11) fan12_weight.
Proof.
  split.
  - apply seq_NoDup.
  - intros v Hv%in_seq.
    lia.
  - now intros [|[|[|v]]].
  - intros [|[|[|v]]] [|[|[|a]]] Hva; cbn; (lia || lra).
Qed.

Lemma fan12_tree_weight : total_weight fan12 (fan_path 12) == 183 # 10.
Proof. reflexivity. Qed.

Theorem fan12_needs b : all_or_nothing fan12 b ->
  enforces (broadcast fan12 13%nat (fun _ => 1%positive)) b fan12_state ->
  113 # 10 <= subsidy_cost fan12 b.
Proof.
  intros Hwhole Henforces.
  apply (search_bound _ _ _ _ b fan12_is_fan Hwhole Henforces).
  now vm_compute.
Qed.
