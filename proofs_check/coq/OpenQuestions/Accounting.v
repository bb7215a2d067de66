(** The weight of a set of kept edges, against that of other edges whose players would pay much for
    them. Each edge is named by its lower node. We prove the inequality for weights 0 and 1, and
    stack such layers. *)
From Coq Require Import List QArith Qminmax Lqa Lia.
From ExactGame Require Import Definitions.
From ExactGame.Library Require Import Sums RootedTrees TreeLoads.
From ExactGame Require Import SubsidyBounds.Layers OpenQuestions.Growth.

Definition flag (b : bool) : Q := if b then 1 else 0.

(** Nonnegative weights are built from none by adding layers underneath. *)
Lemma layers_induction {A} (eq_dec : forall x y : A, {x = y} + {x <> y}) l (P : (A -> Q) -> Prop) :
  (forall w, (forall a, In a l -> w a == 0) -> P w) ->
  (forall w heavy c, 0 < c -> (forall a, In a l -> if heavy a : bool then c <= w a else w a == 0) ->
     P (fun a => w a - c * flag (heavy a)) -> P w) ->
  forall w, (forall a, In a l -> 0 <= w a) -> P w.
Proof.
  intros Hzero Hlayer.
  enough (H : forall n support w, (length support < n)%nat ->
            (forall a, In a l -> 0 <= w a /\ (0 < w a -> In a support)) -> P w).
  { intros w Hw.
    apply (H (S (length l)) l); auto. }
  induction n as [|n IH]; intros support w Hlength Hw; [lia|].
  destruct (least_positive w l) as [Hnone|(c & Hc & Hpositive & Hleast)].
  - apply Hzero.
    intros a Ha.
    apply Qle_antisym; [auto | now apply Hw].
  - apply (Hlayer w (fun a => if Qlt_le_dec 0 (w a) then true else false) (w c) Hpositive).
    + intros a Ha.
      destruct (Hw a Ha), (Qlt_le_dec 0 (w a)); [auto | lra].
    + apply (IH (remove eq_dec c support)).
      * pose proof (remove_length_lt eq_dec support c (proj2 (Hw c Hc) Hpositive)).
        lia.
      * intros a Ha.
        destruct (Hw a Ha) as [Hnonneg Hsupport].
        destruct (Qlt_le_dec 0 (w a)) as [Hwa|]; cbn [flag]; [|split; lra].
        specialize (Hleast a Ha Hwa).
        split; [lra|].
        intros Hleft.
        apply in_in_remove; [intros ->; lra | auto].
Qed.

Section Accounting.
  Context {node edge : Type} {G : graph node edge} (R : rooted_tree G) (k : node -> positive).
  Hypothesis HR : is_rooted_tree R.
  Local Notation n := (subtree_count R k).

  Lemma load_at_least_1 a : In a (non_roots R) -> 1 <= n a.
  Proof.
    intros [Ha Hr]%in_non_roots.
    now apply subtree_count_ge_1.
  Qed.

  Lemma load_over_children a : In a (non_roots R) -> sum (children R a) n <= n a - 1.
  Proof.
    intros [Ha Hr]%in_non_roots.
    rewrite (subtree_count_children R k HR a Ha Hr).
    pose proof (count_ge_1 (k a)).
    lra.
  Qed.

  Lemma child_load_nonneg a c : In c (children R a) -> 0 <= n c.
  Proof.
    intros [Hc _]%filter_In.
    now rewrite <- load_at_least_1.
  Qed.

  Lemma sum_over_children f : (forall c, parent R c = root R -> f c == 0) ->
    sum (non_roots R) (fun a => sum (children R a) f) == sum (non_roots R) f.
  Proof.
    intros Htop.
    unfold children.
    setoid_rewrite sum_filter.
    rewrite sum_swap.
    apply sum_ext.
    intros c [Hc Hr]%in_non_roots.
    destruct (node_eq G (parent R c) (root R)) as [Hroot|Hinner].
    - rewrite sum_zero; [now rewrite Htop|].
      intros a _.
      destruct (node_eq G _ a); now auto.
    - rewrite (sum_single _ _ (parent R c)); auto using non_roots_NoDup.
      + now destruct (node_eq G _ _).
      + apply in_non_roots.
        auto using parent_node.
      + intros a _ Hother.
        destruct (node_eq G _ a); [congruence | reflexivity].
  Qed.

  Variables kept rejected : node -> bool.
  Hypotheses (Hkept : forall a, kept a = true -> 2 <= n a)
    (Hrejected : forall a, rejected a = true -> 2 <= n a /\ kept a = false).

  Section OneLayer.
    Variable heavy : node -> bool.

    (** What the player at [v] pays for the heavy edges that are kept. *)
    Definition paid (v : node) : Q := sum (ancestors R v) (fun g => flag (kept g && heavy g) / n g).

    Definition layer_balance (a : node) : Q :=
      flag (rejected a && heavy a) * ((8 # 7) + steepness (n a) * (paid a - (1 - 1 / n a))) -
      flag (kept a && heavy a).

    (** A bound on the balances in the subtree of [a]. *)
    Definition credit (a : node) : Q := (n a - spare (n a)) * growth (paid (parent R a)).

    Lemma paid_nonneg v : In v (nodes G) -> 0 <= paid v.
    Proof.
      intros Hv.
      apply sum_nonneg.
      intros g Hg%(ancestors_non_roots R HR v Hv)%load_at_least_1.
      apply share_nonneg; [now destruct (_ && _) | lra].
    Qed.

    Lemma children_players a : In a (non_roots R) ->
      sum (children R a) (fun c => n c - spare (n c)) <=
      n a - spare (n a) - if Qlt_le_dec (n a) 2 then 0 else allotted (n a).
    Proof.
      intros Ha.
      pose proof (load_over_children a Ha).
      pose proof (load_at_least_1 a Ha).
      destruct (Qlt_le_dec (n a) 2).
      - rewrite (spare_of_parts _ _ (n a)); [lra | apply child_load_nonneg | lra | lra].
      - unfold allotted.
        rewrite (spare_of_parts _ _ (n a - 1)); [lra | apply child_load_nonneg | lra | lra].
    Qed.

    Lemma children_credit a : sum (children R a) credit ==
      sum (children R a) (fun c => n c - spare (n c)) * growth (paid a).
    Proof.
      rewrite <- sum_scale_r.
      apply sum_ext.
      intros c (_ & _ & Hparent)%(in_children R).
      unfold credit.
      now rewrite Hparent.
    Qed.

    Lemma credit_step a : In a (non_roots R) ->
      layer_balance a + sum (children R a) credit <= credit a.
    Proof.
      intros Ha.
      pose proof Ha as [Hnode Hr]%in_non_roots.
      pose proof (paid_nonneg a Hnode) as Hpaid.
      pose proof (paid_nonneg _ (parent_node R HR a Hnode Hr)) as Habove.
      enough (sum (children R a) credit <= credit a - layer_balance a) by lra.
      rewrite children_credit.
      rewrite (Qmult_le_compat_r _ _ _ (children_players a Ha) (growth_nonneg _ Hpaid)).
      assert (Hstep : paid a == flag (kept a && heavy a) / n a + paid (parent R a)).
      { unfold paid.
        now rewrite (ancestors_step R HR a). }
      pose proof (growth_nonneg _ Habove) as Hgrowth.
      pose proof (allotted_ge_1 (n a)) as Hallotted.
      unfold layer_balance, credit.
      destruct (kept a && heavy a) eqn:Hkeep; cbn [flag] in *.
      - apply andb_prop in Hkeep as [Hkeep _].
        pose proof (Hkept a Hkeep) as Hload.
        destruct (rejected a) eqn:Hreject; [destruct (Hrejected a Hreject); congruence|].
        destruct (Qlt_le_dec (n a) 2); [lra|].
        cbn [andb flag].
        pose proof (growth_step _ (n a) Habove ltac:(lra)) as Hone.
        rewrite <- Hstep in Hone.
        assert (Hmore : growth (paid (parent R a)) <= growth (paid a)).
        { apply growth_monotone.
          pose proof (share_nonneg 1 (n a)).
          lra. }
        pose proof (spare_range (n a)) as [Hspare _].
        clear - Hone Hmore Hspare Hgrowth Hallotted.
        nra.
      - assert (Hsame : paid (parent R a) == paid a) by (unfold Qdiv in Hstep; lra).
        rewrite Hsame in *.
        destruct (rejected a && heavy a) eqn:Hreject; cbn [flag].
        + apply andb_prop in Hreject as [[Hload _]%Hrejected _].
          pose proof (line_below_growth _ _ Hload Hpaid).
          destruct (Qlt_le_dec (n a) 2); lra.
        + clear - Hgrowth Hallotted.
          destruct (Qlt_le_dec (n a) 2); nra.
    Qed.

    Lemma layer_balances : sum (non_roots R) layer_balance <= 0.
    Proof.
      pose proof (sum_le _ _ _ credit_step) as Hsum.
      rewrite sum_plus, sum_over_children in Hsum; [lra|].
      intros c Htop.
      unfold credit, paid, growth.
      rewrite Htop, ancestors_root.
      cbn [sum].
      ring.
    Qed.
  End OneLayer.

  (** What the player at [v] would pay if no kept edge weighed more than [cap]. *)
  Definition capped_cost (w : node -> Q) (v : node) (cap : Q) : Q :=
    sum (ancestors R v) (fun g => flag (kept g) * Qmin (w g) cap / n g).

  Definition balance (w : node -> Q) (a : node) : Q :=
    flag (rejected a) *
      ((8 # 7) * w a + steepness (n a) * (capped_cost w a (w a) - (1 - 1 / n a) * w a)) -
    flag (kept a) * w a.

  Lemma balance_layer w heavy c a : In a (non_roots R) -> 0 < c ->
    (forall a, In a (non_roots R) -> if heavy a : bool then c <= w a else w a == 0) ->
    balance w a == balance (fun a => w a - c * flag (heavy a)) a + c * layer_balance heavy a.
  Proof.
    intros Ha Hc Hheavy.
    pose proof Ha as [Hnode _]%in_non_roots.
    assert (Hcapped : capped_cost w a (w a) ==
      capped_cost (fun a => w a - c * flag (heavy a)) a (w a - c * flag (heavy a)) +
      c * flag (heavy a) * paid heavy a).
    { unfold capped_cost, paid.
      rewrite <- sum_scale, <- sum_plus.
      apply sum_ext.
      intros g Hg%(ancestors_non_roots R HR a Hnode)%Hheavy.
      apply Hheavy in Ha.
      assert (Hmin : Qmin (w g) (w a) == Qmin (w g - c * flag (heavy g)) (w a - c * flag (heavy a))
                                         + c * flag (heavy a) * flag (heavy g)).
      { pose proof (Q.min_spec (w g) (w a)).
        pose proof (Q.min_spec (w g - c * flag (heavy g)) (w a - c * flag (heavy a))).
        destruct (heavy g), (heavy a); cbn [flag] in *; lra. }
      rewrite Hmin.
      unfold Qdiv.
      destruct (kept g); cbn [andb flag]; ring. }
    unfold balance, layer_balance.
    rewrite Hcapped.
    destruct (rejected a), (kept a), (heavy a); cbn [andb flag]; ring.
  Qed.

  Lemma balances w : (forall a, In a (non_roots R) -> 0 <= w a) ->
    sum (non_roots R) (balance w) <= 0.
  Proof.
    revert w.
    apply (layers_induction (node_eq G)).
    - intros w Hzero.
      rewrite sum_zero; [easy|].
      intros a Ha.
      unfold balance, capped_cost.
      rewrite sum_zero; [rewrite (Hzero a Ha); ring|].
      intros g Hg%(ancestors_non_roots R HR a); [|now apply in_non_roots in Ha].
      rewrite (Hzero a Ha), (Hzero g Hg), Q.min_id.
      unfold Qdiv.
      ring.
    - intros w heavy c Hc Hheavy Hrest.
      rewrite (sum_ext _ _ _ (fun a Ha => balance_layer w heavy c a Ha Hc Hheavy)).
      rewrite sum_plus, sum_scale.
      pose proof (layer_balances heavy).
      nra.
  Qed.

  (** If each rejected edge is too dear to keep, they weigh at most 7/8 of the kept ones. *)
  Theorem rejected_weight w : (forall a, In a (non_roots R) -> 0 <= w a) ->
    (forall a, In a (non_roots R) -> rejected a = true ->
       w a <= w a / n a + capped_cost w a (w a)) ->
    (8 # 7) * sum (non_roots R) (fun a => flag (rejected a) * w a) <=
    sum (non_roots R) (fun a => flag (kept a) * w a).
  Proof.
    intros Hw%balances Hdear.
    enough (Hsum : sum (non_roots R)
      (fun a => (8 # 7) * (flag (rejected a) * w a) - flag (kept a) * w a) <= 0).
    { rewrite sum_minus, sum_scale in Hsum.
      lra. }
    rewrite <- Hw.
    apply sum_le.
    intros a Ha.
    unfold balance.
    specialize (Hdear a Ha).
    destruct (rejected a); cbn [flag]; [specialize (Hdear eq_refl) | lra].
    enough (0 <= steepness (n a) * (capped_cost w a (w a) - (1 - 1 / n a) * w a)) by lra.
    apply Qmult_le_0_compat; [now apply steepness_nonneg, load_at_least_1 | unfold Qdiv in *; lra].
  Qed.
End Accounting.
