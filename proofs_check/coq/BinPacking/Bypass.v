(** Lemma 4 for a rooted minimum spanning tree. Only one basic edge and the bypass edge leave the
    first nodes of the basic path, so the tree holds the first and every path holds one of them. *)
From Coq Require Import List QArith Lqa Lia.
From ExactGame Require Import Definitions Constructions.BinPacking Enforcement.Shortcuts.
From ExactGame.Library Require Import Sums Counting Walks Games RootedTrees TreeLoads MinimumTrees.
From ExactGame.Library Require Import Cuts.
From ExactGame.BinPacking Require Import Harmonic BasicPath.

Section Bypass.
  Context {node edge : Type} {G : graph node edge} (R : rooted_tree G) (k : node -> positive).
  Variables (capacity beta : nat) (c : nat -> node) (basic : nat -> edge) (bypass : edge).
  Local Notation l := (basic_length capacity).
  Local Notation N := (broadcast G (root R) k).
  Local Notation s := (tree_path R).

  Hypotheses (HR : is_rooted_tree R) (Hminimum : cycle_condition R) (Hroot : c O = root R)
    (Hundirected : directed G = false)
    (Hdistinct : forall p q, (p <= l)%nat -> (q <= l)%nat -> c p = c q -> p = q)
    (Hbasic : forall p, (p < l)%nat ->
       leads G (basic (S p)) (c (S p)) (c p) /\ weight G (basic (S p)) == 1)
    (Hbypass : leads G bypass (c l) (c O)) (Hweight : weight G bypass == bypass_weight capacity)
    (Hat_root : forall e v, leads G e (c O) v -> e = basic 1%nat \/ e = bypass)
    (Hinner : forall p e v, (0 < p < l)%nat -> leads G e (c p) v -> e = basic p \/ e = basic (S p))
    (Hcount : forall p, (0 < p < l)%nat -> k (c p) = 1%positive)
    (Hplayers : sum (non_roots R) (fun v => inject_Z (Zpos (k v))) == rational (l + beta)).

  Definition up_to (p : nat) : list node := map c (seq 0 (S p)).

  Lemma in_up_to p q : (p <= l)%nat -> (q <= l)%nat -> In (c q) (up_to p) <-> (q <= p)%nat.
  Proof.
    intros Hp Hq.
    split.
    - intros (m & E & Hm%in_seq)%in_map_iff.
      apply Hdistinct in E; lia.
    - intros H.
      apply in_map, in_seq.
      lia.
  Qed.

  Lemma edges_across p e x y : (p < l)%nat -> leads G e x y -> In x (up_to p) -> ~ In y (up_to p) ->
    e = basic (S p) \/ e = bypass.
  Proof.
    intros Hp He (q & <- & Hq%in_seq)%in_map_iff Hy.
    assert (e = bypass \/ exists m, (m <= p)%nat /\ e = basic (S m)) as [|(m & Hm & ->)].
    { destruct q as [|q].
      - destruct (Hat_root _ _ He); eauto with arith.
      - right.
        destruct (Hinner (S q) e y); [lia | easy | exists q | exists (S q)]; intuition lia. }
    - now right.
    - destruct (Nat.eq_dec m p) as [->|]; [now left|].
      destruct Hy.
      destruct (leads_ends G _ _ _ _ _ He (proj1 (Hbasic m ltac:(lia)))) as [[_ ->]|[_ ->]];
        apply in_up_to; lia.
  Qed.

  Lemma tree_holds_basic_path : holds_basic_path R k l c basic.
  Proof.
    split; try assumption; try apply Hbasic.
    intros p Hp.
    destruct (Hbasic p Hp) as [Hleads Hunit].
    apply (lightest_across_cut (up_to p) R _ (c p) (c (S p))); auto using leads_sym.
    - apply in_up_to; lia.
    - rewrite in_up_to; lia.
    - intros e x y He Hx Hy.
      destruct (edges_across p e x y) as [| ->]; auto.
      right.
      rewrite Hunit, Hweight.
      apply bypass_weight_gt_1.
  Qed.
  Let Hpath := tree_holds_basic_path.

  Lemma bypass_unused : ~ In bypass (tree_edges R).
  Proof.
    intros Hin.
    pose proof (basic_length_pos capacity).
    pose proof (bypass_weight_gt_1 capacity).
    destruct (tree_edge_cases R HR _ _ _ Hin Hbypass) as [(_ & E & _)|[]]; [|easy].
    destruct (basic_parent _ _ _ _ _ Hpath (pred l)) as [_ Hlast]; [lia|].
    destruct (Hbasic (pred l)) as [_ Hunit]; [lia|].
    rewrite <- Hlast, Nat.succ_pred_pos, <- E in Hunit by assumption.
    lra.
  Qed.

  (** All the players use the first basic edge. *)
  Lemma connector_load : subtree_count R k (c l) == rational (S beta).
  Proof.
    pose proof (basic_length_pos capacity) as Hl.
    assert (Hfirst : subtree_count R k (c 1%nat) == rational (l + beta)).
    { rewrite <- Hplayers, <- (load_parent_edge R k HR)
        by eauto using basic_is_node, basic_not_root.
      rewrite (proj2 (basic_parent _ _ _ _ _ Hpath O Hl)).
      apply sum_ext.
      intros v [Hv Hr]%in_remove.
      rewrite uses_in; [apply Qmult_1_r|].
      destruct (walk_crosses (up_to 0) _ _ _ (path_walk G _ _ _ (tree_path_is_path R HR v Hv)))
        as (e & x & y & Hin & He & Hx & Hy); [simpl; intuition congruence | now left |].
      destruct (edges_across O e y x) as [<-| ->]; auto using leads_sym.
      destruct bypass_unused.
      now apply (tree_path_in_tree R HR v). }
    rewrite (basic_load _ _ _ _ _ Hpath O Hl) in Hfirst.
    replace (l + beta)%nat with (S beta + (l - 1))%nat in Hfirst by lia.
    rewrite rational_add in Hfirst.
    lra.
  Qed.

  Lemma bypass_price v : In v (nodes G) ->
    price N no_subsidies s v bypass == bypass_weight capacity.
  Proof.
    intros Hv.
    rewrite price_off_tree, Hweight by auto using bypass_unused.
    unfold no_subsidies.
    ring.
  Qed.

  Theorem connector_deviates : (beta < capacity)%nat ->
    deviation_cost N no_subsidies s (c l) (bypass :: nil) < cost N no_subsidies s (c l).
  Proof.
    intros Hfew.
    rewrite deviation_cost_price.
    cbn [sum].
    rewrite bypass_price, Qplus_0_r by apply (leads_nodes G _ _ _ (tree_graph R HR) Hbypass).
    rewrite (connector_cost _ _ _ _ _ Hpath _ connector_load : cost _ _ _ _ == _).
    apply span_falls; [apply basic_length_pos | assumption].
  Qed.

  (** A path pays for the bypass edge alone, or holds all the edges that the player has now. *)
  Theorem basic_player_stays p path :
    (capacity <= beta)%nat -> (0 < p <= l)%nat -> is_path G (c p) path (c O) ->
    cost N no_subsidies s (c p) <= deviation_cost N no_subsidies s (c p) path.
  Proof.
    intros Hmany Hp Hnew.
    rewrite deviation_cost_price.
    assert (Hnode : In (c p) (nodes G)).
    { destruct p; [|apply (basic_is_node _ _ _ _ _ Hpath)]; lia. }
    assert (Hprices : forall e, In e path -> 0 <= price N no_subsidies s (c p) e).
    { intros e He%(path_edges G _ _ _ Hnew).
      apply price_nonneg; [apply no_subsidies_valid, HR|easy]. }
    destruct (in_dec (edge_eq G) bypass path) as [Hin|Hout].
    - rewrite <- (sum_term_le _ _ bypass Hprices Hin), bypass_price by assumption.
      rewrite (basic_cost_le _ _ _ _ _ Hpath _ p connector_load (proj2 Hp) : cost _ _ _ _ <= _).
      now apply span_antitone.
    - rewrite cost_price.
      apply (sum_incl_le (edge_eq G));
        eauto using path_NoDup, tree_path_is_path.
      intros e (q & Hq & ->)%(basic_tree_path _ _ _ _ _ Hpath); [|lia].
      destruct (walk_crosses (up_to q) _ _ _ (path_walk G _ _ _ Hnew))
        as (e & x & y & Hin & He & Hx & Hy); [rewrite in_up_to; lia | now left |].
      destruct (edges_across q e y x) as [<-| ->]; auto using leads_sym; [lia | easy].
  Qed.
End Bypass.
