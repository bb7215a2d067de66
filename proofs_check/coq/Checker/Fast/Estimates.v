(** Ruling a shortcut out in logarithmic time, and with short numbers.

    Exact costs up to the root have thousands of digits. Hints give scaled integers whose steps
    bound the true steps, and jumps towards the root by which a common ancestor is soon found. *)
From Coq Require Import List ZArith QArith Lqa Lia Bool.
From ExactGame Require Import Definitions.
From ExactGame.Library Require Import Sums RootedTrees TreeLoads.
From ExactGame Require Import Enforcement.Shortcuts.
From ExactGame.Checker Require Import Tests View Trees.

Record estimate_hints :=
  { jump : Z -> Z; scale : positive; stay_above : Z -> Z; join_below : Z -> Z }.

Section Estimates.
  Variables (G : graph Z Z) (r : Z) (H : tree_hints) (E : estimate_hints) (b : Z -> Q).
  Local Notation R := (hung G r H).
  Local Notation factor := (inject_Z (Zpos (scale E))).

  Definition jump_ok (v : Z) : bool :=
    ((jump E v =? up H v) || (jump E v =? jump E (jump E (up H v))))%Z.

  Definition steps_ok (v : Z) : bool :=
    let x := net G b (up_edge H v) in
    let n := inject_Z (hinted_load H (up_edge H v)) in
    Qle_bool (factor * (x / n)) (inject_Z (stay_above E v - stay_above E (up H v))) &&
    Qle_bool (inject_Z (join_below E v - join_below E (up H v))) (factor * (x / (n + 1))).

  Definition estimates_ok : bool :=
    (jump E r =? r)%Z && forallb jump_ok (non_roots R) && forallb steps_ok (non_roots R).

  (** Move [u] up, by a jump unless that would pass the place where it meets [v]. *)
  Definition rise (u v : Z) : Z :=
    if (u =? r)%Z then u
    else if (level H v <=? level H (jump E u))%Z then jump E u
    else if ((level H u =? level H v) && negb (jump E u =? jump E v))%Z then jump E u
    else up H u.

  Fixpoint common_ancestor (fuel : list Z) (u v : Z) : option Z :=
    match fuel with
    | nil => None
    | _ :: fuel =>
        if (u =? v)%Z then Some u
        else if (level H v <=? level H u)%Z then common_ancestor fuel (rise u v) v
        else common_ancestor fuel (rise v u) u
    end.

  Definition loses_up_to (e u v m : Z) : bool :=
    let saved := (stay_above E u - stay_above E m - (join_below E v - join_below E m))%Z in
    Qle_bool (inject_Z saved) (factor * net G b e).

  (** The root is a common ancestor that takes no search, and it is mostly good enough. *)
  Definition clearly_loses (e u v : Z) : bool :=
    loses_up_to e u v r ||
    match common_ancestor (nodes G) u v with Some m => loses_up_to e u v m | None => false end.

  (** [m] is [v] or lies on its way to the root. *)
  Inductive above (m : Z) : Z -> Prop :=
  | above_self : In m (nodes G) -> above m m
  | above_parent v : In v (nodes G) -> v <> r -> above m (up H v) -> above m v.

  Lemma above_node m v : above m v -> In m (nodes G).
  Proof. now induction 1. Qed.

  Lemma above_trans m a v : above m a -> above a v -> above m v.
  Proof.
    intros Hm.
    induction 1; auto using above_parent.
  Qed.

  (** Bounds on single steps add up along the way. *)
  Lemma above_steps (f g : Z -> Q) m v :
    (forall a, In a (nodes G) -> a <> r -> f a - f (up H a) <= g a - g (up H a)) ->
    above m v -> f v - f m <= g v - g m.
  Proof.
    intros Hstep.
    induction 1 as [|v Hv Hr _ IH]; [lra|].
    specialize (Hstep v Hv Hr).
    lra.
  Qed.

  Hypotheses (HR : is_rooted_tree R) (Hok : estimates_ok = true).

  Lemma above_ancestors m v : above m v -> incl (ancestors R m) (ancestors R v).
  Proof.
    induction 1 as [|v Hv Hr _ IH]; [apply incl_refl|].
    rewrite (ancestors_step R HR v Hv Hr).
    now apply incl_tl.
  Qed.

  Lemma above_root v : In v (nodes G) -> above r v.
  Proof.
    revert v.
    refine (tree_induction R HR _ _ _).
    - apply above_self, (root_node R HR).
    - apply above_parent.
  Qed.

  Lemma above_up v : In v (nodes G) -> v <> r -> above (up H v) v.
  Proof.
    intros Hv Hr.
    now apply above_parent, above_self, (parent_node R HR).
  Qed.

  Lemma above_jump v : In v (nodes G) -> above (jump E v) v.
  Proof.
    pose proof (andb_prop _ _ Hok) as [[Hroot%Z.eqb_eq Hjumps]%andb_prop _].
    intros Hv.
    enough (Hall : forall a, above a v -> above (jump E a) a) by auto using above_self.
    revert v Hv.
    refine (tree_induction R HR _ _ _); cbn [hung root parent].
    - intros a Ha.
      inversion Ha; [|congruence].
      subst a.
      rewrite Hroot.
      now apply above_self.
    - intros v Hv Hr IH a Ha.
      inversion Ha; [subst a|now apply IH].
      pose proof (above_up v Hv Hr) as Hup.
      pose proof (IH _ (above_self _ (above_node _ _ Hup))) as Hfirst.
      pose proof (every Hjumps (proj2 (in_non_roots R v) (conj Hv Hr))) as Hjump.
      apply orb_prop in Hjump as [->%Z.eqb_eq| ->%Z.eqb_eq]; [exact Hup|].
      eauto using above_trans.
  Qed.

  Lemma above_rise u v : In u (nodes G) -> above (rise u v) u.
  Proof.
    intros Hu.
    unfold rise.
    destruct (Z.eqb_spec u r); [now apply above_self|].
    destruct (_ <=? _)%Z; [|destruct (_ && _)]; auto using above_jump, above_up.
  Qed.

  Lemma common_ancestor_sound m fuel : forall u v, In u (nodes G) -> In v (nodes G) ->
    common_ancestor fuel u v = Some m -> above m u /\ above m v.
  Proof.
    induction fuel as [|x fuel IH]; intros u v Hu Hv; cbn [common_ancestor]; [discriminate|].
    pose proof (above_rise u v Hu) as Hu'.
    pose proof (above_rise v u Hv) as Hv'.
    destruct (Z.eqb_spec u v) as [<-|_]; [|destruct (_ <=? _)%Z].
    - intros [= <-].
      auto using above_self.
    - intros [Hleft Hright]%IH; eauto using above_node, above_trans.
    - intros [Hright Hleft]%IH; eauto using above_node, above_trans.
  Qed.

  Variable k : Z -> positive.
  Hypothesis Hcounts : forall v, In v (nodes G) -> v <> r ->
    subtree_count R k v == inject_Z (hinted_load H (up_edge H v)).

  Lemma inject_Z_minus m n : inject_Z (m - n) == inject_Z m - inject_Z n.
  Proof.
    unfold Z.sub.
    now rewrite inject_Z_plus, inject_Z_opp.
  Qed.

  Lemma steps_sound v : In v (nodes G) -> v <> r ->
    factor * stay_cost R k b v - factor * stay_cost R k b (up H v) <=
      inject_Z (stay_above E v) - inject_Z (stay_above E (up H v)) /\
    inject_Z (join_below E v) - inject_Z (join_below E (up H v)) <=
      factor * join_cost R k b v - factor * join_cost R k b (up H v).
  Proof.
    intros Hv Hr.
    pose proof (andb_prop _ _ Hok) as [_ Hsteps].
    pose proof (every Hsteps (proj2 (in_non_roots R v) (conj Hv Hr))) as Hstep.
    rewrite (stay_cost_step R k b HR v Hv Hr), (join_cost_step R k b HR v Hv Hr).
    rewrite (Hcounts v Hv Hr), <- !inject_Z_minus.
    cbn [hung parent parent_edge].
    unfold steps_ok, net in Hstep.
    read_tests.
    split; lra.
  Qed.

  Lemma loses_up_to_sound e u v m : are_subsidies G b -> In u (nodes G) -> In v (nodes G) ->
    above m u -> above m v -> loses_up_to e u v m = true -> saving R k b u v <= net G b e.
  Proof.
    intros Hb Hu Hv Hmu Hmv Htest%Qle_bool_iff.
    rewrite !inject_Z_minus in Htest.
    rewrite (saving_le_up_to R k b HR Hb u v m) by eauto using above_node, above_ancestors.
    apply (above_steps (fun a => factor * stay_cost R k b a) (fun a => inject_Z (stay_above E a)))
      in Hmu; [|apply steps_sound].
    apply (above_steps (fun a => inject_Z (join_below E a)) (fun a => factor * join_cost R k b a))
      in Hmv; [|apply steps_sound].
    apply Qmult_le_l with factor; [reflexivity|].
    unfold saving_up_to.
    lra.
  Qed.

  Theorem clearly_loses_sound e u v : are_subsidies G b -> In u (nodes G) -> In v (nodes G) ->
    clearly_loses e u v = true -> saving R k b u v <= net G b e.
  Proof.
    intros Hb Hu Hv [Htest|Htest]%orb_prop.
    - apply loses_up_to_sound with r; auto using above_root.
    - destruct (common_ancestor _ u v) as [m|] eqn:Hm; [|discriminate].
      apply common_ancestor_sound in Hm as [Hmu Hmv]; trivial.
      now apply loses_up_to_sound with m.
  Qed.
End Estimates.
