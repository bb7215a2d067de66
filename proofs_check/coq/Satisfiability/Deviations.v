(** Of all paths, a critical player need try only one, and any other player none (Lemma 13).

    The root and the ends of the light edges form the core. A path that leaves the core pays
    for two heavy edges before it is back, which is more than the whole way through the tree. *)
From Coq Require Import List QArith Lqa.
From ExactGame Require Import Definitions Constructions.Sat.
From ExactGame.Library Require Import Sums Walks Games.
From ExactGame.Satisfiability Require Import Appearances Fractions Tree Loads Prices.
Import ListNotations.

Definition in_core (v : node) : bool :=
  match v with Root | Middle _ | End _ => true | _ => false end.

Lemma start_in_core a : in_core (start a) = true.
Proof. now destruct a as [c []]. Qed.

Lemma first_anchor_in_core I k : in_core (first_anchor I k) = true.
Proof.
  unfold first_anchor.
  now destruct (same_sign I k).
Qed.

Section Deviations.
  Context {I : instance} {s : node -> list edge} (Hs : in_tree_state I s).
  Context {b : edge -> Q} (Hb : light I b).
  Local Notation G := (sat_graph I).
  Local Notation K := (heavy I).
  Local Notation pays := (price (sat_game I) b s).
  Let HI : is_instance I := proj1 Hs.

  (** A node outside the core has two edges: the one above it, and this one, to this node. *)
  Definition escape (v : node) : edge :=
    match v with
    | V1 a => V1_V2 a | V2 a => V2_U a | V3 a => L_V3 a | V c => V_Root c
    | U1 k => U1_Second k | U2 k => U2_First k | _ => edge_above v
    end.
  Definition landing (v : node) : node :=
    match v with
    | V1 a => V2 a | V2 a => End a | V3 a => start a
    | U1 k => second_anchor k | U2 k => first_anchor I k | _ => Root
    end.

  Lemma escape_leads v : is_node I v -> in_core v = false -> leads G (escape v) v (landing v).
  Proof.
    intros Hv Hout.
    split; [apply in_edges|]; destruct v; simpl; easy || tauto.
  Qed.

  Lemma two_edges e v x : in_core v = false -> leads G e v x ->
    e = edge_above v /\ x = parent_of I v \/ e = escape v /\ x = landing v.
  Proof.
    intros Hout [_ [[<- <-]|(_ & <- & <-)]]; destruct e; simpl in *;
      rewrite ?start_in_core, ?first_anchor_in_core in Hout; easy || auto.
  Qed.

  Lemma first_step v p : in_core v = false -> is_path G v p Root ->
    exists e x q, p = e :: q /\ is_path G x q Root /\ ~ In v (visited G x q) /\
      (e = edge_above v /\ x = parent_of I v \/ e = escape v /\ x = landing v).
  Proof.
    intros Hout Hp.
    destruct p as [|e q]; [now destruct Hp as [-> _]|].
    apply path_cons in Hp as (x & He & Hq & Hnew).
    exists e, x, q.
    auto using two_edges.
  Qed.

  Lemma core_way_cheap i v : is_node I i -> is_node I v -> in_core v = true ->
    0 <= sum (way I v) (pays i) <= 2 # 3.
  Proof.
    intros Hi Hv Hcore.
    destruct v as [|a|a| | | | | |]; try easy.
    all: pose proof (approach_small Hs Hb i a Hi Hv).
    all: destruct (gadget_prices Hs Hb i a Hi Hv) as (? & ? & _).
    all: pose proof (shares_in_order _ (n_floor I HI a Hv)); simpl; lra.
  Qed.

  Definition potential (i v : node) : Q := if in_core v then sum (way I v) (pays i) else 1 # 3.

  Lemma potential_range i v : is_node I i -> is_node I v -> 0 <= potential i v <= 2 # 3.
  Proof.
    intros Hi Hv.
    unfold potential.
    destruct (in_core v) eqn:Hcore; [|lra].
    now apply core_way_cheap.
  Qed.

  Lemma potential_feasible i e : is_node I i -> is_edge I e ->
    let gap := potential i (fst (ends I e)) - potential i (snd (ends I e)) in
    - pays i e <= gap <= pays i e.
  Proof.
    intros Hi He.
    cbv zeta.
    destruct (is_light e) eqn:Hlight.
    - pose proof (pays_nonneg Hs Hb i e He).
      unfold potential.
      destruct e; try discriminate; cbn [ends fst snd]; rewrite ?start_in_core, ?way_start;
        simpl; lra.
    - pose proof (pays_heavy_floor Hs Hb i e Hi He Hlight).
      destruct (edge_ends I e He) as [Htail%(potential_range i) Hhead%(potential_range i)];
        try assumption.
      enough (potential i (fst (ends I e)) == 1 # 3 \/ potential i (snd (ends I e)) == 1 # 3)
        by lra.
      destruct e; try discriminate; (now left) || now right.
  Qed.

  (** From the core, the tree is the cheapest way for anybody. *)
  Theorem core_way_cheapest i v p : is_node I i -> in_core v = true -> is_path G v p Root ->
    sum (way I v) (pays i) <= sum p (pays i).
  Proof.
    intros Hi Hcore [Hp _].
    apply (potential_bound G (pays i) (potential i)) in Hp.
    - unfold potential in Hp.
      rewrite Hcore in Hp.
      simpl in Hp.
      lra.
    - intros e x y [He%in_edges Hends].
      pose proof (potential_feasible i e Hi He) as Hgap.
      cbv zeta in Hgap.
      destruct Hends as [[<- <-]|(_ & <- & <-)]; simpl; lra.
  Qed.

  Lemma v1_stays a : is_node I (V1 a) -> stays I b s (V1 a).
  Proof.
    intros Ha p Hp.
    rewrite (cost_of_way Hs), deviation_cost_price by assumption.
    apply first_step in Hp as (e & x & q & -> & Hq & Hnew & [[-> ->]|[-> ->]]); [| |easy].
    - apply (core_way_cheapest (V1 a)) in Hq; [|assumption | apply start_in_core].
      cbn [parent_of] in Hq.
      rewrite way_start in Hq.
      simpl.
      lra.
    - apply first_step in Hq as (e & x & r & -> & [Hr _] & _ & [[-> ->]|[-> ->]]); [| |easy].
      + destruct Hnew.
        right.
        cbn [landing].
        rewrite (leads_other_end G _ _ _ (edge_above_leads I (V2 a) Ha ltac:(easy))).
        apply visited_start.
      + apply (walk_cost_nonneg Hs Hb (V1 a)) in Hr.
        cbn [way sum escape landing].
        rewrite (pays_own_heavy Hs Hb _ (L_V1 a)), (pays_off_tree Hs Hb _ (V2_U a))
          by (simpl; auto).
        pose proof (pays_nonneg Hs Hb (V1 a) (V1_V2 a) Ha).
        pose proof (approach_small Hs Hb (V1 a) a Ha Ha).
        pose proof (heavy_weight I HI (V2_U a) Ha eq_refl).
        pose proof (heavy_floor I HI).
        change (edge_weight I (L_V1 a) * / sat_load I (L_V1 a)) with (K * (1 # 2)).
        lra.
  Qed.

  (** Lemma 13. *)
  Theorem non_critical_stays v : is_node I v -> is_critical v = false -> stays I b s v.
  Proof.
    intros Hv Hcritical.
    destruct (in_core v) eqn:Hcore.
    - intros p Hp.
      rewrite (cost_of_way Hs) by assumption.
      now apply core_way_cheapest.
    - destruct v; try discriminate.
      now apply v1_stays.
  Qed.

  (** A critical player who keeps her first edge does best to keep the rest. *)
  Lemma keeps_the_rest v q : is_node I v -> is_critical v = true ->
    is_path G (parent_of I v) q Root -> ~ In v (visited G (parent_of I v) q) ->
    sum (way I (parent_of I v)) (pays v) <= sum q (pays v).
  Proof.
    intros Hv Hcritical Hq Hnew.
    destruct v as [| | | |a| | | |]; try discriminate;
      try (now apply core_way_cheapest; simpl; auto using first_anchor_in_core).
    apply first_step in Hq as (e & x & r & -> & Hr & _ & [[-> ->]|[-> ->]]); [| |easy].
    - apply (core_way_cheapest (V2 a)) in Hr; [|assumption | apply start_in_core].
      cbn [parent_of] in Hr.
      rewrite way_start in Hr.
      simpl.
      lra.
    - destruct Hnew.
      right.
      cbn [parent_of].
      rewrite (leads_other_end G _ _ _ (escape_leads (V1 a) Hv eq_refl)).
      apply visited_start.
  Qed.

  Lemma stays_on_walks v p : stays I b s v -> is_walk G v p Root ->
    cost (sat_game I) b s v <= sum p (pays v).
  Proof.
    intros Hstays Hp.
    destruct (walk_to_cheaper_path G (pays v) p v Root) as (q & Hq & _ & Hcheap).
    - intros e He%(walk_edges G _ _ _ Hp)%in_edges.
      now apply (pays_nonneg Hs Hb).
    - assumption.
    - now rewrite (Hstays q Hq).
  Qed.

  Theorem critical_stays v : is_node I v -> is_critical v = true ->
    stays I b s v <->
    sum (way I v) (pays v) <= edge_weight I (escape v) + sum (way I (landing v)) (pays v).
  Proof.
    intros Hv Hcritical.
    assert (Hout : in_core v = false) by now destruct v.
    pose proof (escape_leads v Hv Hout) as Hleads.
    rewrite <- (pays_off_tree Hs Hb v) by now destruct v.
    split.
    - intros Hstays.
      rewrite <- (cost_of_way Hs) by assumption.
      apply (stays_on_walks v (escape v :: _) Hstays), (walk_cons G _ _ _ _ _ Hleads).
      apply (way_is_path Hs), in_nodes, (leads_nodes G _ _ _ (sat_is_graph I HI) Hleads).
    - intros Hescape p Hp.
      rewrite (cost_of_way Hs), deviation_cost_price by assumption.
      apply first_step in Hp as (e & x & q & -> & Hq & Hnew & [[-> ->]|[-> ->]]); [| |easy].
      + rewrite way_step by now intros ->.
        apply Qplus_le_r.
        now apply keeps_the_rest.
      + rewrite Hescape.
        apply Qplus_le_r, core_way_cheapest; try assumption.
        destruct v; try discriminate; simpl; auto using start_in_core, first_anchor_in_core.
  Qed.
End Deviations.
