(** Theorem 5 and its claim on branches, as stated. *)
From Coq Require Import List QArith Qabs Qminmax Lqa.
From ExactGame Require Import Definitions Constructions.IndependentSet Statements.
From ExactGame.Library Require Import Games RootedTrees SpanningTrees TreeLoads StatesAndTrees.
From ExactGame.IndependentSet Require Import Graph Stars Weights Branches.

Section Reduction.
  Variables (H : list (nat * nat)) (delta : Q).
  Hypotheses (Hcubic : is_cubic H) (Hdelta : 0 < delta <= 1 # 4).
  Local Notation G := (cubic_graph H delta).
  Local Notation N := (cubic_game H delta).
  Local Notation stable := (is_equilibrium N no_subsidies).
  Let HG := cubic_is_graph H delta Hcubic (proj1 Hdelta).
  Let spare := Direct CubicRoot.

  Lemma stable_iff_stars (R : rooted_tree G) T s :
    hangs R CubicRoot T -> is_tree_state G CubicRoot T s -> stable s <-> all_stars R.
  Proof.
    intros Hhangs Hs.
    unfold cubic_game.
    rewrite (tree_state_equilibrium R _ T) by assumption.
    destruct Hhangs as [HR Hroot _], Hdelta.
    rewrite <- Hroot.
    split; auto using equilibrium_all_stars, all_stars_equilibrium.
  Qed.

  Lemma equilibrium_weights W :
    (exists T s, is_spanning_tree G CubicRoot T /\ is_tree_state G CubicRoot T s /\
       stable s /\ total_weight G T == W) <->
    (exists I, is_independent H I /\ W == independent_weight H delta I).
  Proof.
    split.
    - intros (T & s & (R & Hhangs)%(spanning_tree_hangs spare _ _ HG) & Hs & Hstable & HW).
      apply (stable_iff_stars R T s Hhangs Hs) in Hstable.
      rewrite (hangs_weight _ _ _ Hhangs) in HW.
      destruct Hhangs as [HR Hroot _].
      exists (centres R).
      split; [now apply centres_independent|].
      rewrite <- HW.
      now apply stars_weight.
    - intros (I & HI & HW).
      pose proof (proj1 Hdelta) as Hpositive.
      set (R := independent_tree H delta I).
      assert (HR : is_rooted_tree R) by now apply independent_is_tree.
      assert (Hstars : all_stars R) by now apply independent_all_stars.
      exists (tree_edges R), (tree_path R).
      split; [apply (rooted_spanning R HR)|].
      split; [apply (rooted_tree_state R HR)|].
      split.
      + now apply (stable_iff_stars R _ _ (hangs_self R HR) (rooted_tree_state R HR)).
      + rewrite HW, stars_weight by easy.
        unfold R.
        now rewrite independent_centres.
  Qed.

  Lemma stable_is_tree s : stable s -> exists T s', is_spanning_tree G CubicRoot T /\
    is_tree_state G CubicRoot T s' /\ forall v, In v (players N) -> s v = s' v.
  Proof.
    apply (equilibrium_is_tree G _ _ spare HG); [now left|].
    intros [v|a e] _; simpl; [|apply Qlt_shift_div_l]; lra.
  Qed.

  Lemma set_of_equilibrium s :
    stable s -> exists I, is_independent H I /\ state_weight N s == independent_weight H delta I.
  Proof.
    intros Hstable.
    destruct (stable_is_tree s Hstable) as (T & s' & HT & Hs' & Hsame).
    apply equilibrium_weights.
    exists T, s'.
    do 2 (split; [assumption|]).
    split; [now apply (equilibrium_ext N s)|].
    rewrite (state_weight_ext N s s' Hsame).
    symmetry.
    now apply spanning_state_weight.
  Qed.

  Lemma equilibrium_of_set I :
    is_independent H I -> exists s, stable s /\ state_weight N s == independent_weight H delta I.
  Proof.
    intros HI.
    destruct (proj2 (equilibrium_weights (independent_weight H delta I)))
      as (T & s & HT & Hs & Hstable & HW); [now exists I|].
    exists s.
    split; [assumption|].
    rewrite <- HW.
    now apply spanning_state_weight.
  Qed.

  Lemma price_of_stability I M :
    is_independent H I -> (forall J, is_independent H J -> size_of J <= size_of I) ->
    is_minimum_spanning_tree G CubicRoot M ->
    is_price_of_stability N (independent_weight H delta I / total_weight G M).
  Proof.
    intros (best & Hstable & Hbest)%equilibrium_of_set Hlargest HM.
    destruct (tree_state_exists _ _ HG (proj1 HM)) as (optimum & Hstate).
    assert (Hoptimum : state_weight N optimum == total_weight G M)
      by now apply spanning_state_weight; try apply HM.
    exists best, optimum.
    split; [now rewrite Hbest, Hoptimum|].
    split; [assumption|].
    split; [now apply (tree_state_is_state G _ _ M)|].
    split.
    - intros s (J & HJ%Hlargest & ->)%set_of_equilibrium.
      rewrite Hbest.
      unfold independent_weight.
      nra.
    - intros s Hs.
      rewrite Hoptimum.
      apply (minimum_tree_lightest G _ _ spare HG); [now left|easy..].
  Qed.
End Reduction.

Theorem theorem_5_branches_holds : theorem_5_branches.
Proof.
  intros H delta T s G N Hcubic Hdelta HT Hs.
  subst N.
  pose proof (cubic_is_graph _ _ Hcubic (proj1 Hdelta)) as HG.
  destruct (spanning_tree_hangs (Direct CubicRoot) _ _ HG HT) as (R & Hhangs).
  pose proof (fun v => tree_state_unique R _ _ s v Hhangs Hs) as Hpaths.
  pose proof (hangs_tree _ _ _ Hhangs) as HR.
  pose proof (hangs_root _ _ _ Hhangs) as Hroot.
  rewrite (stable_iff_stars H delta Hcubic Hdelta R T s Hhangs Hs).
  setoid_rewrite (hangs_in _ _ _ _ Hhangs).
  setoid_rewrite (top_iff R HR Hroot).
  split; [now apply branches_cover|].
  split; [|split; [|split]].
  - intros top Htop.
    destruct (branch_type_exists R s Hcubic HR Hroot Hpaths top Htop) as (t & Ht).
    exists t.
    split; [assumption|].
    intros t'.
    now apply branch_type_unique.
  - intros top t Htop Ht HnotA HnotB.
    destruct (type_or_deviator R s Hcubic HR Hroot Hpaths top Htop (proj1 Hdelta))
      as [[Hother|Hother]|Hdeviator]; [| |assumption];
      now apply (branch_type_unique _ _ _ _ _ Ht) in Hother.
  - intros Hstars top Htop.
    apply (star_has_type R); auto.
  - intros Htypes top Htop.
    apply (type_is_star R s); auto.
Qed.

Lemma gap_ratio_close error delta eps : error <= 1 # 4 -> 0 < delta <= error -> 0 < eps <= error ->
  Qabs (gap_high delta eps / gap_low delta eps - (571 # 570)) <= error.
Proof.
  intros Hsmall Hdelta Heps.
  assert (0 <= (1 - delta) * eps <= eps) by nra.
  assert (570 <= gap_low delta eps) by (unfold gap_low; lra).
  assert (570 * error <= error * gap_low delta eps) by nra.
  apply Qabs_diff_Qle_condition.
  enough ((571 # 570) - error <= gap_high delta eps / gap_low delta eps <= 571 # 570) by lra.
  split; [apply Qle_shift_div_l | apply Qle_shift_div_r]; unfold gap_high, gap_low in *; lra.
Qed.

Theorem theorem_5_holds : theorem_5.
Proof.
  split.
  - intros H delta G N Hcubic Hdelta.
    subst G N.
    split; [apply broadcast_is_game; [now apply cubic_is_graph | now left]|].
    split; [now apply equilibrium_weights|].
    split; [|split; [now apply price_of_stability|]].
    + intros s (T & s' & HT & Hs' & Hsame)%stable_is_tree; try assumption.
      exists T.
      split; [assumption|].
      intros v Hv.
      rewrite (Hsame v Hv).
      apply Hs'.
      now apply broadcast_player in Hv.
    + intros k eps Hsize.
      split.
      * intros (I & (s & Hstable & Hweight)%(equilibrium_of_set H delta Hcubic Hdelta) & Hlarge).
        exists s.
        split; [assumption|].
        rewrite Hweight.
        unfold independent_weight, gap_low.
        nra.
      * intros Hsmall s (I & HI%Hsmall & Hweight)%(set_of_equilibrium H delta Hcubic Hdelta).
        rewrite Hweight.
        unfold independent_weight, gap_high.
        nra.
  - intros error Herror.
    exists (Qmin error (1 # 4)).
    split; [now apply Q.min_glb_lt|].
    intros delta eps Hdelta Heps.
    apply Qle_trans with (Qmin error (1 # 4)); auto using gap_ratio_close, Q.le_min_r, Q.le_min_l.
Qed.
