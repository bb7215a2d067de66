(** Any weights on a tree are a stack of layers, and the layers' charges add up. *)
From Coq Require Import List QArith Lqa Lia.
From ExactGame Require Import Definitions.
From ExactGame.Library Require Import Counting Sums RootedTrees TreeLoads Means.
From ExactGame Require Import SubsidyBounds.Layer.

Lemma least_positive {A} (w : A -> Q) l : (forall a, In a l -> w a <= 0) \/
  exists c, In c l /\ 0 < w c /\ forall a, In a l -> 0 < w a -> w c <= w a.
Proof.
  induction l as [|x l [Hnone|(c & Hc & Hpositive & Hleast)]]; [now left | |].
  - destruct (Qlt_le_dec 0 (w x)).
    + right.
      exists x.
      repeat split; [now left | assumption|].
      intros a [<-|Ha%Hnone]; lra.
    + left.
      intros a [<-|Ha]; auto.
  - right.
    assert (Hx : 0 < w x < w c \/ (0 < w x -> w c <= w x)) by lra.
    destruct Hx as [Hx|Hx].
    + exists x.
      repeat split; [now left | lra|].
      intros a [<-|Ha] Hwa; [|specialize (Hleast a Ha Hwa)]; lra.
    + exists c.
      repeat split; [now right | assumption|].
      intros a [<-|Ha]; auto.
Qed.

Section Layers.
  Context {node edge : Type} {G : graph node edge} (R : rooted_tree G).
  Variables (k : node -> positive) (d : nat).
  Hypotheses (HR : is_rooted_tree R) (Hd : (2 <= d)%nat)
    (Hdepth : forall v, In v (nodes G) -> (length (ancestors R v) <= d)%nat).
  Local Notation share := (power (1 - 1 / rational d) d).

  (** Of the weights [w], the players are left to pay [x]. On any edges of her path that weigh
      at most [limit] each, a player pays at most [limit] in all. *)
  Record are_charges (w x : node -> Q) : Prop := {
    charges_range : forall a, In a (non_roots R) -> 0 <= x a <= w a;
    charges_total : sum (non_roots R) x == (1 - share) * sum (non_roots R) w;
    charges_limit : forall v part limit, In v (nodes G) ->
      NoDup part -> incl part (ancestors R v) ->
      0 <= limit -> (forall a, In a part -> w a <= limit) ->
      sum part (fun a => x a / subtree_count R k a) <= limit }.

  Lemma share_range : 0 < share <= 1.
  Proof.
    assert (Htwo : 2 <= rational d) by now apply (rational_le 2).
    assert (Hinverse : rational d * (1 / rational d) == 1) by (field; lra).
    apply power_range.
    nra.
  Qed.

  Lemma no_charges w : (forall a, In a (non_roots R) -> w a == 0) -> are_charges w (fun _ => 0).
  Proof.
    intros Hzero.
    split.
    - intros a Ha%Hzero.
      lra.
    - rewrite (sum_zero _ w Hzero), sum_zero by easy.
      ring.
    - intros v part limit _ _ _ Hlimit _.
      now rewrite sum_zero by (intros; apply Qmult_0_l).
  Qed.

  Lemma layer_part_cost heavy v part : In v (nodes G) -> NoDup part -> incl part (ancestors R v) ->
    sum part (fun a => layer_charge R heavy share a / subtree_count R k a) <= 1.
  Proof.
    intros Hv Hpart Hincl.
    rewrite (sum_incl_le (node_eq G) (ancestors R v) part); auto using ancestors_NoDup.
    - apply layer_path_cost with d; auto using share_range, Qle_refl.
      lia.
    - intros a Ha%(ancestors_non_roots R HR v Hv).
      apply share_nonneg.
      + now apply (layer_charge_range R heavy share HR share_range).
      + apply in_non_roots in Ha as [Ha Hr].
        now rewrite <- subtree_count_ge_1.
  Qed.

  (** Put a layer of thickness [c] under charges for the rest of the weights. *)
  Lemma add_layer w heavy c x : 0 < c ->
    (forall a, In a (non_roots R) -> if heavy a : bool then c <= w a else w a == 0) ->
    are_charges (fun a => w a - c * layer_weight heavy a) x ->
    are_charges w (fun a => x a + c * layer_charge R heavy share a).
  Proof.
    intros Hc Hheavy [Hrange Htotal Hlimit].
    assert (Hnew : forall a, In a (non_roots R) ->
                     0 <= x a + c * layer_charge R heavy share a <= w a).
    { intros a Ha.
      specialize (Hrange a Ha).
      pose proof (layer_charge_range R heavy share HR share_range a Ha).
      nra. }
    split; [assumption | |].
    - rewrite sum_plus, sum_scale, Htotal, sum_minus, sum_scale.
      rewrite (layer_total R heavy share HR share_range).
      ring.
    - intros v part limit Hv Hpart Hincl Hnonneg Hlight.
      pose proof (incl_tran Hincl (ancestors_non_roots R HR v Hv)) as Hnodes.
      destruct (Qlt_le_dec limit c) as [Hthin|Hthick].
      + (* Below [c] there are only edges of weight 0. *)
        rewrite sum_zero; [assumption|].
        intros a Ha.
        specialize (Hlight a Ha).
        specialize (Hnew a (Hnodes a Ha)).
        specialize (Hheavy a (Hnodes a Ha)).
        setoid_replace (x a + c * layer_charge R heavy share a) with 0; [apply Qmult_0_l|].
        destruct (heavy a); lra.
      + assert (Hrest : sum part (fun a => x a / subtree_count R k a) <= limit - c).
        { apply (Hlimit v); try assumption; [lra|].
          intros a Ha.
          specialize (Hlight a Ha).
          specialize (Hheavy a (Hnodes a Ha)).
          unfold layer_weight.
          destruct (heavy a); lra. }
        pose proof (layer_part_cost heavy v part Hv Hpart Hincl) as Hlayer.
        rewrite (sum_ext part _ (fun a => x a / subtree_count R k a +
          c * (layer_charge R heavy share a / subtree_count R k a))) by (intros; unfold Qdiv; ring).
        rewrite sum_plus, sum_scale.
        nra.
  Qed.

  (** Peel off the least positive weight; that leaves fewer edges of positive weight. *)
  Lemma charges_by_peeling n : forall w support, (length support < n)%nat ->
    (forall a, In a (non_roots R) -> 0 <= w a /\ (0 < w a -> In a support)) ->
    exists x, are_charges w x.
  Proof.
    induction n as [|n IH]; intros w support Hlength Hw; [lia|].
    destruct (least_positive w (non_roots R)) as [Hnone|(c & Hc & Hpositive & Hleast)].
    - eexists.
      apply no_charges.
      intros a Ha.
      apply Qle_antisym; [auto | now apply Hw].
    - set (heavy := fun a => if Qlt_le_dec 0 (w a) then true else false).
      destruct (IH (fun a => w a - w c * layer_weight heavy a) (remove (node_eq G) c support))
        as (x & Hx).
      + pose proof (remove_length_lt (node_eq G) support c (proj2 (Hw c Hc) Hpositive)).
        lia.
      + intros a Ha.
        destruct (Hw a Ha) as [Hnonneg Hsupport].
        unfold layer_weight, heavy.
        destruct (Qlt_le_dec 0 (w a)) as [Hwa|Hwa]; [specialize (Hleast a Ha Hwa)|]; split; try lra.
        intros Hleft.
        apply in_in_remove; [intros ->; lra | auto].
      + eexists.
        apply (add_layer w heavy (w c) x); try assumption.
        intros a Ha.
        destruct (Hw a Ha) as [Hnonneg _].
        unfold heavy.
        destruct (Qlt_le_dec 0 (w a)); [auto | lra].
  Qed.

  Theorem charges_exist w : (forall a, In a (non_roots R) -> 0 <= w a) -> exists x, are_charges w x.
  Proof.
    intros Hw.
    apply (charges_by_peeling (S (length (non_roots R))) w (non_roots R)); auto.
  Qed.
End Layers.
