(** What each edge costs each player under a light assignment, and Lemma 15. *)
From Coq Require Import List QArith Lqa.
From ExactGame Require Import Definitions Constructions.Sat.
From ExactGame.Library Require Import Sums Walks Games RootedTrees.
From ExactGame.Satisfiability Require Import Appearances Fractions Tree Loads.
Import ListNotations.

(** The tree's path from the start of a gadget to the root, and from any node. *)
Definition approach (a : appearance) : list edge :=
  let c := fst a in
  match snd a with
  | First => []
  | Second => [TrueEdge (c, First); FalseEdge (c, First)]
  | Third =>
      [TrueEdge (c, Second); FalseEdge (c, Second); TrueEdge (c, First); FalseEdge (c, First)]
  end.

Definition way (I : instance) (v : node) : list edge :=
  let from_middle a := FalseEdge a :: approach a in
  let from_end a := TrueEdge a :: from_middle a in
  match v with
  | Root => []
  | Middle a => from_middle a
  | End a => from_end a
  | V1 a => L_V1 a :: approach a
  | V2 a => V1_V2 a :: L_V1 a :: approach a
  | V3 a => V3_U a :: from_end a
  | V c => V_U c :: from_end (c, Third)
  | U1 k => U1_First k :: if same_sign I k then from_middle (fst k) else from_end (fst k)
  | U2 k => U2_Second k :: from_middle (snd k)
  end.

Lemma way_start I a : way I (start a) = approach a.
Proof. now destruct a as [c []]. Qed.

Lemma way_step I v : v <> Root -> way I v = edge_above v :: way I (parent_of I v).
Proof.
  destruct v; intros Hr; cbn [parent_of]; rewrite ?way_start; try easy.
  unfold first_anchor.
  simpl.
  now destruct (same_sign I k).
Qed.

Lemma off_approach a a' : a' = a \/ fst a' <> fst a ->
  ~ In (FalseEdge a') (approach a) /\ ~ In (TrueEdge a') (approach a).
Proof. destruct a as [c []], a' as [c' p']; simpl; intuition congruence. Qed.

Lemma light_subsidies I b : is_instance I -> light I b -> are_subsidies (sat_graph I) b.
Proof.
  intros HI [Hb _] e He.
  pose proof (weight_nonneg _ e (sat_is_graph I HI) He).
  destruct (Hb e He); lra.
Qed.

Section Prices.
  Context {I : instance} {s : node -> list edge} (Hs : in_tree_state I s).
  Context {b : edge -> Q} (Hb : light I b).
  Local Notation G := (sat_graph I).
  Local Notation K := (heavy I).
  Local Notation numbered c := (In c (clause_numbers I)).
  Local Notation pays := (price (sat_game I) b s).
  Let HI : is_instance I := proj1 Hs.

  Lemma state_is_way v : is_node I v -> s v = way I v.
  Proof.
    intros Hv%in_nodes.
    pose proof (sat_is_rooted I HI) as HR.
    rewrite (state_is_tree_path I HI s (proj2 Hs) v Hv).
    revert v Hv.
    apply (tree_induction _ HR).
    - apply tree_path_root.
    - intros v Hv Hr IH.
      now rewrite (tree_path_step _ HR), way_step, IH.
  Qed.

  Lemma way_is_path v : is_node I v -> is_path G v (way I v) Root.
  Proof.
    intros Hv.
    rewrite <- state_is_way by assumption.
    now apply (proj2 Hs), in_nodes.
  Qed.

  Lemma cost_of_way v : is_node I v -> cost (sat_game I) b s v == sum (way I v) (pays v).
  Proof.
    intros Hv.
    now rewrite cost_price, state_is_way.
  Qed.

  Lemma pays_nonneg i e : is_edge I e -> 0 <= pays i e.
  Proof.
    intros He%in_edges.
    apply price_nonneg; [now apply light_subsidies | assumption].
  Qed.

  Lemma walk_cost_nonneg i u p v : is_walk G u p v -> 0 <= sum p (pays i).
  Proof.
    intros Hp%walk_edges.
    apply sum_nonneg.
    intros e He%Hp%in_edges.
    now apply pays_nonneg.
  Qed.

  Lemma pays_value i e : is_edge I e ->
    pays i e == (edge_weight I e - b e) * / (sat_load I e + 1 - uses G (s i) e).
  Proof.
    intros He.
    unfold price.
    now rewrite (sat_loads I HI s (proj2 Hs) e He).
  Qed.

  Lemma pays_heavy i e : is_edge I e -> is_light e = false ->
    pays i e == edge_weight I e * / (sat_load I e + 1 - uses G (s i) e).
  Proof.
    intros He Hheavy.
    rewrite pays_value, (proj2 Hb e); [ring | now apply in_edges | easy ..].
  Qed.

  Lemma pays_off_tree i e : is_node I i -> is_edge I e -> in_tree e = false ->
    pays i e == edge_weight I e.
  Proof.
    intros Hi%in_nodes He Hout.
    rewrite pays_heavy, uses_out; try (assumption || now destruct e).
    - replace (sat_load I e) with 0 by now destruct e.
      field.
    - intros [_ Hin]%(proj2 (proj2 Hs i Hi))%filter_In.
      congruence.
  Qed.

  Lemma pays_own_heavy i e : is_node I i -> is_edge I e -> is_light e = false -> In e (way I i) ->
    pays i e == edge_weight I e * / sat_load I e.
  Proof.
    intros Hi He Hheavy Hin.
    rewrite pays_heavy, state_is_way, uses_in by assumption.
    apply Qmult_comp, Qinv_comp; ring.
  Qed.

  (** At most two players use a heavy edge. *)
  Lemma pays_heavy_floor i e : is_node I i -> is_edge I e -> is_light e = false ->
    1 # 3 <= pays i e.
  Proof.
    intros Hi He Hheavy.
    pose proof (weight_floor I HI e He) as Hweight.
    destruct (in_tree e) eqn:Htree; [|rewrite pays_off_tree by assumption; lra].
    rewrite pays_heavy by assumption.
    pose proof (uses_range G (s i) e).
    assert (1 <= sat_load I e <= 2) by (destruct e; easy).
    assert (1 # 3 <= / (sat_load I e + 1 - uses G (s i) e)) by (apply (inverse_antitone _ 3); lra).
    nra.
  Qed.

  (** The light edge [e] is free if it is subsidised, and otherwise costs [i] the given share. *)
  Definition charges (i : node) (e : edge) (share : Q) : Prop :=
    b e == 1 /\ pays i e == 0 \/ b e == 0 /\ pays i e == share.

  Lemma light_charges i e sharers : is_edge I e -> is_light e = true ->
    sat_load I e + 1 - uses G (s i) e == sharers -> charges i e (/ sharers).
  Proof.
    intros He Hlight Hsharers.
    unfold charges.
    rewrite pays_value, Hsharers by assumption.
    assert (Hweight : weight G e = 1) by now destruct e.
    destruct (proj1 Hb e) as [E|E]; [now apply in_edges | right | left];
      change (edge_weight I e) with (weight G e); rewrite E, Hweight; split; ring.
  Qed.

  Section Gadget.
    Variables (i : node) (a : appearance).
    Hypotheses (Hi : is_node I i) (Ha : numbered (fst a)).
    Local Notation n := (n_at I a).

    Lemma on_false_edge : In (FalseEdge a) (way I i) -> charges i (FalseEdge a) (/ n).
    Proof.
      intros H.
      apply light_charges; try easy.
      rewrite state_is_way, uses_in by easy.
      simpl.
      ring.
    Qed.

    Lemma on_true_edge : In (TrueEdge a) (way I i) -> charges i (TrueEdge a) (/ (n - 3)).
    Proof.
      intros H.
      apply light_charges; try easy.
      rewrite state_is_way, uses_in by easy.
      simpl.
      ring.
    Qed.

    Lemma off_false_edge : ~ In (FalseEdge a) (way I i) -> charges i (FalseEdge a) (/ (n + 1)).
    Proof.
      intros H.
      apply light_charges; try easy.
      rewrite state_is_way, uses_out by easy.
      simpl.
      ring.
    Qed.

    Lemma off_true_edge : ~ In (TrueEdge a) (way I i) -> charges i (TrueEdge a) (/ (n - 2)).
    Proof.
      intros H.
      apply light_charges; try easy.
      rewrite state_is_way, uses_out by easy.
      simpl.
      ring.
    Qed.

    Lemma gadget_prices :
      0 <= pays i (FalseEdge a) <= / n /\ 0 <= pays i (TrueEdge a) <= / (n - 3) /\
      (b (FalseEdge a) == 1 \/ b (TrueEdge a) == 1 ->
       pays i (TrueEdge a) + pays i (FalseEdge a) <= / (n - 3)).
    Proof.
      pose proof (shares_in_order _ (n_floor I HI a Ha)).
      destruct (in_dec edge_dec (FalseEdge a) (way I i)) as [Hf%on_false_edge|Hf%off_false_edge],
        (in_dec edge_dec (TrueEdge a) (way I i)) as [Ht%on_true_edge|Ht%off_true_edge];
        destruct Hf, Ht; lra.
    Qed.
  End Gadget.

  Lemma balanced_cases a : numbered (fst a) -> balanced I b ->
    b (FalseEdge a) == 1 /\ b (TrueEdge a) == 0 \/ b (FalseEdge a) == 0 /\ b (TrueEdge a) == 1.
  Proof.
    intros Ha Hbalanced.
    destruct (Hbalanced a) as [Hto Hfrom]; [now apply in_appearances|].
    destruct (proj1 Hb (FalseEdge a)), (proj1 Hb (TrueEdge a)); try now apply in_edges.
    all: cbn [weight sat_graph edge_weight] in *; lra.
  Qed.

  Lemma approach_small i a : is_node I i -> numbered (fst a) ->
    0 <= sum (approach a) (pays i) <= 1 # 4.
  Proof.
    destruct a as [c p].
    cbn [fst].
    intros Hi Hc.
    destruct (n_gaps I HI c Hc) as [Hgap Hgap'].
    pose proof (fun p => n_floor I HI (c, p) Hc) as Hn.
    destruct (gadget_prices i (c, First) Hi Hc) as (? & ? & _).
    destruct (gadget_prices i (c, Second) Hi Hc) as (? & ? & _).
    pose proof (upper_share_small _ (Hn Second) _ Hgap).
    pose proof (shares_in_order _ (Hn First)).
    pose proof (upper_share_small _ (Hn Third) _ Hgap').
    pose proof (shares_in_order _ (Hn Second)).
    destruct p; simpl; lra.
  Qed.

  (** Lemma 15. *)
  Theorem approach_negligible i a : balanced I b -> is_node I i -> numbered (fst a) ->
    0 <= sum (approach a) (pays i) <= / (2 * n_at I a * n_at I a).
  Proof.
    intros Hbalanced Hi Hc.
    split; [now apply approach_small|].
    destruct a as [c p].
    cbn [fst] in Hc.
    destruct (n_gaps I HI c Hc) as [Hgap Hgap'].
    pose proof (fun p => n_floor I HI (c, p) Hc) as Hn.
    assert (Hgadget : forall p,
      pays i (TrueEdge (c, p)) + pays i (FalseEdge (c, p)) <= / (n_at I (c, p) - 3)).
    { intros q.
      apply gadget_prices; try assumption.
      pose proof (balanced_cases (c, q) Hc Hbalanced).
      tauto. }
    pose proof (Hgadget First).
    pose proof (Hgadget Second).
    pose proof (margins_positive _ (Hn p)).
    pose proof (upper_share_small _ (Hn Second) _ Hgap).
    pose proof (upper_share_small _ (Hn Third) _ Hgap').
    destruct p; simpl; lra.
  Qed.
End Prices.
