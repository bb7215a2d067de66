(** In an undirected graph, a spanning tree is minimum exactly when no edge outside it is lighter
    than a tree edge on its cycle. *)
From Coq Require Import List QArith Lqa Permutation.
From ExactGame Require Import Definitions.
From ExactGame.Library Require Import Lists Sums Walks RootedTrees SpanningTrees TreeLoads.

Section MinimumTrees.
  Context {node edge : Type} {G : graph node edge}.
  Implicit Types (R : rooted_tree G) (T : list edge).
  Hypothesis Hundirected : directed G = false.

  (** Each edge is taken in both directions, so this speaks of both sides of its cycle. *)
  Definition cycle_condition R : Prop :=
    forall f u v a, leads G f u v -> ~ In f (tree_edges R) ->
      In a (ancestors R u) -> ~ In a (ancestors R v) -> weight G (parent_edge R a) <= weight G f.

  Definition joined T (u v : node) : Prop := exists p, is_walk G u p v /\ incl p T.

  Lemma joined_refl T u : joined T u u.
  Proof. now exists nil. Qed.

  Lemma joined_step T e u x v : leads G e u x -> In e T -> joined T x v -> joined T u v.
  Proof.
    intros He HeT (p & Hp & HpT).
    exists (e :: p).
    eauto using walk_cons, incl_cons.
  Qed.

  Lemma joined_trans T u x v : joined T u x -> joined T x v -> joined T u v.
  Proof.
    intros (p & ? & ?) (q & ? & ?).
    exists (p ++ q).
    eauto using walk_app, incl_app.
  Qed.

  Lemma joined_sym T u v : joined T u v -> joined T v u.
  Proof.
    intros (p & Hp & HpT).
    exists (rev p).
    split; [now apply walk_rev|].
    intros e He%in_rev.
    auto.
  Qed.

  (** Without the parent edge of [a], the nodes below [a] still reach [a], and the rest the root. *)
  Lemma joined_without R T a : is_rooted_tree R -> In a (nodes G) -> a <> root R ->
    incl (remove (edge_eq G) (parent_edge R a) (tree_edges R)) T ->
    forall v, In v (nodes G) ->
      (In a (ancestors R v) -> joined T v a) /\ (~ In a (ancestors R v) -> joined T v (root R)).
  Proof.
    intros HR Ha Har HT.
    apply (tree_induction R HR).
    - rewrite ancestors_root.
      split; [easy | auto using joined_refl].
    - intros v Hv Hr IH.
      rewrite ancestors_step by assumption.
      simpl.
      destruct (node_eq G v a) as [->|Hva]; [intuition auto using joined_refl|].
      assert (Hkept : In (parent_edge R v) T).
      { apply HT, in_in_remove; [|apply in_tree_edges; eauto].
        intros E%parent_edge_injective; auto. }
      pose proof (fun x => joined_step T _ _ _ x (parent_leads R HR v Hv Hr) Hkept).
      intuition auto.
  Qed.

  Definition exchange R (a : node) (f : edge) : list edge :=
    f :: remove (edge_eq G) (parent_edge R a) (tree_edges R).

  Section Exchange.
    Variables (R : rooted_tree G) (f : edge) (u v a : node).
    Hypotheses (HR : is_rooted_tree R) (Hf : leads G f u v) (Hout : ~ In f (tree_edges R))
      (Hau : In a (ancestors R u)) (Hav : ~ In a (ancestors R v)).

    Lemma exchanged_permutation : Permutation (tree_edges R)
      (parent_edge R a :: remove (edge_eq G) (parent_edge R a) (tree_edges R)).
    Proof.
      destruct (leads_nodes G _ _ _ (tree_graph R HR) Hf) as [Hu _].
      apply remove_permutation; [now apply tree_edges_NoDup|].
      now apply in_map, (ancestors_non_roots R HR u).
    Qed.

    Lemma exchange_weight : total_weight G (exchange R a f) ==
      total_weight G (tree_edges R) + weight G f - weight G (parent_edge R a).
    Proof.
      unfold total_weight.
      rewrite (sum_permutation _ _ _ exchanged_permutation).
      simpl.
      ring.
    Qed.

    (** The nodes below [a] now go by way of [a], [u] and [v]. *)
    Lemma exchange_joined x : In x (nodes G) -> joined (exchange R a f) x (root R).
    Proof.
      intros Hx.
      destruct (leads_nodes G _ _ _ (tree_graph R HR) Hf) as [Hu Hv].
      destruct (ancestor_facts R HR a u Hu Hau) as (Ha & Har & _).
      pose proof (joined_without R (exchange R a f) a HR Ha Har (incl_tl _ (incl_refl _)))
        as Hjoined.
      destruct (in_dec (node_eq G) a (ancestors R x)); [|now apply Hjoined].
      apply joined_trans with a; [now apply Hjoined|].
      apply joined_trans with u; [now apply joined_sym, Hjoined|].
      apply joined_step with f v; [assumption | now left | now apply Hjoined].
    Qed.

    Lemma exchange_spanning : is_spanning_tree G (root R) (exchange R a f).
    Proof.
      repeat split.
      - apply HR.
      - constructor; [now intros [? _]%in_remove | now apply NoDup_without, tree_edges_NoDup].
      - intros e [<-|[He _]%in_remove]; [apply Hf | now apply (tree_edges_in_graph R)].
      - rewrite <- (tree_edges_length R) by apply HR.
        now rewrite (Permutation_length exchanged_permutation).
      - intros x (p & (q & Hq & Hqp)%walk_to_path & Hp)%exchange_joined.
        eauto using incl_tran.
    Qed.
  End Exchange.

  Theorem minimum_cycle_condition R r T :
    hangs R r T -> is_minimum_spanning_tree G r T -> cycle_condition R.
  Proof.
    intros H [_ Hminimum] f u v a Hf Hout Hau Hav.
    pose proof (hangs_weight _ _ _ H) as Hweight.
    destruct H as [HR <- _].
    specialize (Hminimum _ (exchange_spanning R f u v a HR Hf Hout Hau Hav)).
    rewrite (exchange_weight R f u v) in Hminimum by assumption.
    lra.
  Qed.

  (** [a] lies on the tree's path between [u] and [v]. *)
  Definition between R (a u v : node) : Prop := ~ (In a (ancestors R u) <-> In a (ancestors R v)).

  Lemma between_cases R a u v : between R a u v ->
    In a (ancestors R u) /\ ~ In a (ancestors R v) \/
      In a (ancestors R v) /\ ~ In a (ancestors R u).
  Proof.
    unfold between.
    destruct (in_dec (node_eq G) a (ancestors R u)), (in_dec (node_eq G) a (ancestors R v)); tauto.
  Qed.

  Lemma sum_of_steps R (height : node -> Q) v : is_rooted_tree R -> In v (nodes G) ->
    height v - height (root R) ==
      sum (non_roots R) (fun a => below R a v * (height a - height (parent R a))).
  Proof.
    intros HR Hv.
    rewrite <- sum_over_ancestors by assumption.
    revert v Hv.
    apply (tree_induction R HR).
    - rewrite ancestors_root.
      simpl.
      ring.
    - intros v Hv Hr IH.
      rewrite ancestors_step by assumption.
      simpl.
      lra.
  Qed.

  (** If two nodes differ in height, some edge on the tree's path between them is not level. *)
  Lemma step_between R (height : node -> Q) u v :
    is_rooted_tree R -> In u (nodes G) -> In v (nodes G) -> ~ height u == height v ->
    exists a, In a (non_roots R) /\ between R a u v /\ ~ height a == height (parent R a).
  Proof.
    intros HR Hu Hv Hdiffer.
    pose proof (sum_of_steps R height u HR Hu).
    pose proof (sum_of_steps R height v HR Hv).
    destruct (sum_differs (non_roots R) (fun a => below R a u * (height a - height (parent R a)))
                (fun a => below R a v * (height a - height (parent R a))))
      as (a & Ha & Hterm); [lra|].
    exists a.
    split; [assumption|].
    split; intros E; apply Hterm.
    - unfold below.
      destruct (in_dec _ a (ancestors R u)), (in_dec _ a (ancestors R v)); tauto || reflexivity.
    - rewrite E.
      ring.
  Qed.

  (** Only the parent edge of [a] joins the subtree of [a] to the rest of the tree. *)
  Lemma tree_edge_across R a f u v : is_rooted_tree R -> In f (tree_edges R) -> leads G f u v ->
    between R a u v -> f = parent_edge R a.
  Proof.
    intros HR Hin Hf Hbetween.
    destruct (leads_nodes G _ _ _ (tree_graph R HR) Hf) as [Hu Hv].
    unfold between in Hbetween.
    destruct (tree_edge_cases R HR _ _ _ Hin Hf) as [(Hr & -> & ->)|(Hr & -> & ->)].
    - rewrite (ancestors_step R HR u) in Hbetween by assumption.
      destruct (node_eq G u a); [congruence | simpl in Hbetween; tauto].
    - rewrite (ancestors_step R HR v) in Hbetween by assumption.
      destruct (node_eq G v a); [congruence | simpl in Hbetween; tauto].
  Qed.

  (** An edge of [R] that [R'] lacks can replace an edge of [R'] that is no lighter: one on its
      cycle in [R'] that leaves the subtree of [a] in [R]. *)
  Lemma exchange_towards R R' a :
    is_rooted_tree R -> is_rooted_tree R' -> cycle_condition R ->
    In a (non_roots R) -> ~ In (parent_edge R a) (tree_edges R') ->
    exists c, ~ In (parent_edge R' c) (tree_edges R) /\
      is_spanning_tree G (root R') (exchange R' c (parent_edge R a)) /\
      total_weight G (exchange R' c (parent_edge R a)) <= total_weight G (tree_edges R').
  Proof.
    intros HR HR' Hcycle [Ha Har]%in_non_roots Hout.
    destruct (step_between R' (below R a) a (parent R a)) as (c & Hc & Hcycle' & Hstep);
      auto using parent_node.
    { pose proof (ancestors_self R HR a Ha Har).
      pose proof (not_own_ancestor R HR a Ha Har).
      unfold below.
      now destruct (in_dec _ a (ancestors R a)), (in_dec _ a (ancestors R (parent R a))). }
    assert (Hacross : between R a c (parent R' c)).
    { intros E.
      apply Hstep.
      unfold below.
      destruct (in_dec _ a (ancestors R c)), (in_dec _ a (ancestors R (parent R' c)));
        tauto || reflexivity. }
    pose proof (in_map (parent_edge R') _ _ Hc) as Hin.
    apply in_non_roots in Hc as [Hc Hcr].
    pose proof (parent_leads R HR a Ha Har) as Hnew.
    pose proof (parent_leads R' HR' c Hc Hcr) as Hold.
    assert (Hforeign : ~ In (parent_edge R' c) (tree_edges R)).
    { intros H.
      now rewrite (tree_edge_across R a _ _ _ HR H Hold Hacross) in Hin. }
    assert (Hlighter : weight G (parent_edge R a) <= weight G (parent_edge R' c)).
    { apply between_cases in Hacross as [[]|[]]; eauto using leads_sym. }
    assert (exists u v,
      leads G (parent_edge R a) u v /\ In c (ancestors R' u) /\ ~ In c (ancestors R' v))
      as (u & v & Huv & Hu & Hv).
    { apply between_cases in Hcycle' as [|]; eauto using leads_sym. }
    exists c.
    split; [assumption|].
    split.
    - now apply (exchange_spanning R' _ u v).
    - rewrite (exchange_weight R' _ u v) by assumption.
      lra.
  Qed.

  (** Bring the edges of [R] that are [missing] into any other tree, one exchange at a time. *)
  Lemma lightest_by_exchanges R missing : is_rooted_tree R -> cycle_condition R ->
    forall T, is_spanning_tree G (root R) T -> incl (tree_edges R) (missing ++ T) ->
      total_weight G (tree_edges R) <= total_weight G T.
  Proof.
    intros HR Hcycle.
    pose proof (tree_graph R HR) as HG.
    induction missing as [|e missing IH]; intros T HT Hincl.
    - apply (sum_incl_le (edge_eq G)); [apply HT | now apply tree_edges_NoDup | assumption |].
      intros e He.
      apply weight_nonneg; [assumption | now apply HT].
    - destruct (in_dec (edge_eq G) e T) as [HeT|HeT].
      { apply IH; [assumption|].
        intros f [<-|Hf]%Hincl; auto with datatypes. }
      destruct (in_dec (edge_eq G) e (tree_edges R)) as [(a & <- & Ha)%in_map_iff|HeR].
      2: { apply IH; [assumption|].
           intros f Hf.
           now destruct (Hincl f Hf) as [<-|]. }
      destruct (spanning_tree_hangs (parent_edge R a) _ _ HG HT) as (R' & Hhangs).
      rewrite (hangs_weight _ _ _ Hhangs).
      rewrite (hangs_in _ _ _ _ Hhangs) in HeT.
      destruct (exchange_towards R R' a HR (hangs_tree _ _ _ Hhangs) Hcycle Ha HeT)
        as (c & Hforeign & Hspanning & Hlighter).
      rewrite (hangs_root _ _ _ Hhangs) in Hspanning.
      rewrite <- Hlighter.
      apply IH; [assumption|].
      intros f Hf.
      apply in_or_app.
      destruct (Hincl f Hf) as [<-|[Hmissing|HfT]%in_app_or].
      + right.
        now left.
      + now left.
      + right.
        right.
        apply in_in_remove; [congruence | now apply (hangs_in _ _ _ _ Hhangs)].
  Qed.

  Theorem cycle_condition_minimum R r T :
    hangs R r T -> cycle_condition R -> is_minimum_spanning_tree G r T.
  Proof.
    intros H Hcycle.
    split; [now apply (hangs_spanning R)|].
    intros T' HT'.
    rewrite (hangs_weight _ _ _ H).
    destruct H as [HR <- _].
    apply (lightest_by_exchanges R (tree_edges R)); auto with datatypes.
  Qed.
End MinimumTrees.
