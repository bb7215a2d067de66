(** Finite sums of rationals, and the facts about division that go with shares. *)
From Coq Require Import List QArith Lqa Permutation Morphisms.
From ExactGame Require Import Definitions Library.Lists.

(** Lets [rewrite] replace one side of an inequality by a bound on it. *)
#[global] Instance Qle_preorder : PreOrder Qle := Build_PreOrder _ Qle_refl Qle_trans.

Section Sums.
  Context {A : Type}.
  Implicit Types (l m : list A) (f g : A -> Q).

  Lemma sum_le l f g : (forall x, In x l -> f x <= g x) -> sum l f <= sum l g.
  Proof.
    induction l as [|a l IH]; simpl; intros H.
    - lra.
    - apply Qplus_le_compat; auto.
  Qed.

  Lemma sum_ext l f g : (forall x, In x l -> f x == g x) -> sum l f == sum l g.
  Proof.
    intros H.
    apply Qle_antisym; apply sum_le; intros x Hx; rewrite (H x Hx); lra.
  Qed.

  Global Instance sum_proper : Proper (eq ==> pointwise_relation A Qeq ==> Qeq) sum.
  Proof.
    intros l m <- f g H.
    now apply sum_ext.
  Qed.

  Lemma sum_const l c : sum l (fun _ => c) == inject_Z (Z.of_nat (length l)) * c.
  Proof.
    induction l as [|a l IH]; cbn [sum length].
    - simpl.
      ring.
    - rewrite IH, Nat2Z.inj_succ, <- Z.add_1_r, inject_Z_plus.
      ring.
  Qed.

  Lemma sum_zero l f : (forall x, In x l -> f x == 0) -> sum l f == 0.
  Proof.
    intros H.
    rewrite (sum_ext _ _ _ H), sum_const.
    ring.
  Qed.

  Lemma sum_nonneg l f : (forall x, In x l -> 0 <= f x) -> 0 <= sum l f.
  Proof.
    intros H.
    rewrite <- (sum_le _ _ _ H), sum_const.
    lra.
  Qed.

  Lemma sum_plus l f g : sum l (fun x => f x + g x) == sum l f + sum l g.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_minus l f g : sum l (fun x => f x - g x) == sum l f - sum l g.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_scale l c f : sum l (fun x => c * f x) == c * sum l f.
  Proof. induction l as [|a l IH]; simpl; rewrite ?IH; ring. Qed.

  Lemma sum_scale_r l c f : sum l (fun x => f x * c) == sum l f * c.
  Proof. induction l as [|a l IH]; simpl; rewrite ?IH; ring. Qed.

  Lemma sum_app l m f : sum (l ++ m) f == sum l f + sum m f.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_permutation l m f : Permutation l m -> sum l f == sum m f.
  Proof. induction 1; simpl; lra. Qed.

  Lemma sum_same_elements l m f :
    NoDup l -> NoDup m -> (forall x, In x l <-> In x m) -> sum l f == sum m f.
  Proof.
    intros.
    now apply sum_permutation, NoDup_Permutation.
  Qed.

  Lemma sum_filter l (keep : A -> bool) f :
    sum (filter keep l) f == sum l (fun x => if keep x then f x else 0).
  Proof.
    induction l as [|a l IH]; simpl.
    - reflexivity.
    - destruct (keep a); simpl; lra.
  Qed.

  Lemma sum_term_le l f x : (forall y, In y l -> 0 <= f y) -> In x l -> f x <= sum l f.
  Proof.
    intros Hf (before & after & ->)%in_split.
    assert (0 <= sum before f) by (apply sum_nonneg; auto with datatypes).
    assert (0 <= sum after f) by (apply sum_nonneg; auto with datatypes).
    rewrite sum_app.
    simpl.
    lra.
  Qed.

  Lemma sum_differs l f g : ~ sum l f == sum l g -> exists x, In x l /\ ~ f x == g x.
  Proof.
    induction l as [|a l IH]; simpl; intros H.
    - now destruct H.
    - destruct (Qeq_dec (f a) (g a)); [|eauto].
      destruct IH as (x & ? & ?); [lra | eauto].
  Qed.

  Lemma sum_single l f x :
    NoDup l -> In x l -> (forall y, In y l -> y <> x -> f y == 0) -> sum l f == f x.
  Proof.
    intros Hl (before & after & ->)%in_split Hf.
    apply NoDup_remove_2 in Hl.
    rewrite <- (sum_permutation _ _ f (Permutation_middle before after x)).
    simpl.
    rewrite sum_zero; [ring|].
    intros y Hy.
    apply Hf; [|congruence].
    apply in_app_or in Hy as [Hy|Hy]; auto with datatypes.
  Qed.

  Variable eq_dec : forall x y : A, {x = y} + {x <> y}.

  Lemma sum_delta l f x :
    NoDup l -> In x l -> sum l (fun y => if eq_dec y x then f y else 0) == f x.
  Proof.
    intros Hl Hx.
    rewrite (sum_single _ _ x Hl Hx).
    - now destruct (eq_dec x x).
    - intros y _ Hy.
      now destruct (eq_dec y x).
  Qed.

  (** A sum over a part [m] of [l] is a sum over [l] with an indicator. *)
  Lemma sum_indicator l m f : NoDup l -> NoDup m -> incl m l ->
    sum m f == sum l (fun x => if in_dec eq_dec x m then f x else 0).
  Proof.
    intros Hl Hm Hincl.
    rewrite (sum_same_elements m (filter (fun x => if in_dec eq_dec x m then true else false) l)).
    - rewrite sum_filter.
      apply sum_ext.
      intros x _.
      now destruct (in_dec eq_dec x m).
    - assumption.
    - now apply NoDup_filter.
    - intros x.
      rewrite filter_In.
      destruct (in_dec eq_dec x m); intuition easy || auto.
  Qed.

  Lemma sum_incl_le l m f : NoDup l -> NoDup m -> incl m l ->
    (forall x, In x l -> 0 <= f x) -> sum m f <= sum l f.
  Proof.
    intros Hl Hm Hincl Hf.
    rewrite (sum_indicator l m) by assumption.
    apply sum_le.
    intros x Hx.
    specialize (Hf x Hx).
    destruct (in_dec eq_dec x m); lra.
  Qed.

  Lemma sum_remove l f x : NoDup l -> In x l -> sum l f == f x + sum (remove eq_dec x l) f.
  Proof.
    intros Hl Hx.
    exact (sum_permutation _ _ f (remove_permutation eq_dec l x Hl Hx)).
  Qed.
End Sums.

Lemma sum_map {A B} (h : A -> B) l f : sum (map h l) f == sum l (fun x => f (h x)).
Proof. induction l; simpl; lra. Qed.

Lemma sum_flat_map {A B} (h : A -> list B) l f :
  sum (flat_map h l) f == sum l (fun x => sum (h x) f).
Proof. induction l; simpl; rewrite ?sum_app; lra. Qed.

Lemma sum_swap {A B} (l : list A) (m : list B) (f : A -> B -> Q) :
  sum l (fun x => sum m (fun y => f x y)) == sum m (fun y => sum l (fun x => f x y)).
Proof.
  induction l as [|a l IH]; simpl.
  - now rewrite sum_zero.
  - now rewrite sum_plus, IH.
Qed.

Lemma share_nonneg w n : 0 <= w -> 0 <= n -> 0 <= w / n.
Proof.
  intros Hw Hn.
  apply Qmult_le_0_compat; auto using Qinv_le_0_compat.
Qed.

(** A share falls as more players split the weight. *)
Lemma share_antitone w n m : 0 <= w -> 0 < n -> n <= m -> w / m <= w / n.
Proof.
  intros Hw Hn Hm.
  apply Qle_shift_div_r; [lra|].
  assert (0 <= w / n) by (apply share_nonneg; lra).
  assert (w / n * n == w) by (field; lra).
  nra.
Qed.

Lemma count_ge_1 (k : positive) : 1 <= inject_Z (Zpos k).
Proof.
  change 1 with (inject_Z 1).
  rewrite <- Zle_Qle.
  apply Pos.le_1_l.
Qed.
