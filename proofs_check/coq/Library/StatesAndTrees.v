(** Why trees are enough in a broadcast game: no state is lighter than a minimum spanning tree,
    and if all weights are positive then every equilibrium is a tree. *)
From Coq Require Import List QArith Lqa Lia.
From ExactGame Require Import Definitions.
From ExactGame.Library Require Import Sums Counting Walks Games RootedTrees SpanningTrees.

Section StatesAndTrees.
  Context {node edge : Type} (G : graph node edge) (r : node) (k : node -> positive) (spare : edge).
  Local Notation N := (broadcast G r k).
  Hypotheses (HG : is_graph G) (Hr : In r (nodes G)).

  (** The edges that a state uses hold a spanning tree. *)
  Theorem minimum_tree_lightest T s :
    is_minimum_spanning_tree G r T -> is_state N s -> total_weight G T <= state_weight N s.
  Proof.
    intros [_ Hminimum] Hs.
    set (used := filter (fun e => negb (Qeq_bool (load N s e) 0)) (edges G)).
    destruct (tree_within spare r used HG Hr) as (R & HR & E & Hwithin).
    { intros v Hv.
      destruct (node_eq G v r) as [->|Hvr]; [exists nil; split; [apply path_nil|easy]|].
      assert (Hplayer : In v (players N)) by now apply broadcast_player.
      exists (s v).
      split; [now apply (Hs v)|].
      intros e He.
      apply filter_In.
      split; [now apply (path_edges G _ _ _ (Hs v Hplayer))|].
      pose proof (load_ge_1 N s v e Hplayer He).
      destruct (Qeq_bool _ 0) eqn:Hzero; [apply Qeq_bool_eq in Hzero; lra | reflexivity]. }
    rewrite (Hminimum (tree_edges R)) by (rewrite <- E; now apply rooted_spanning).
    transitivity (sum used (weight G)).
    - apply (sum_incl_le (edge_eq G)); [apply NoDup_filter, HG | now apply tree_edges_NoDup | |].
      + assumption.
      + intros e [He _]%filter_In.
        now apply weight_nonneg.
    - unfold used.
      rewrite sum_filter.
      apply sum_le.
      intros e _.
      now destruct (Qeq_bool _ 0).
  Qed.

  Lemma path_within_path q : forall p u, is_path G u q r -> is_path G u p r -> incl q p -> q = p.
  Proof.
    induction q as [|e q IH]; intros p u Hq Hp.
    - destruct Hq as [-> _].
      now rewrite (path_loop G _ _ Hp).
    - intros [Hin Hincl]%incl_cons_inv.
      destruct p as [|f p]; [easy|].
      pose proof (path_NoDup G _ _ _ Hq) as [Hfresh _]%NoDup_cons_iff.
      apply path_cons in Hq as (x & He & Hq & _), Hp as (y & Hf & Hp & Hnew).
      destruct Hin as [->|Hin]; [|destruct Hnew; eauto using visited_ends, path_walk].
      f_equal.
      apply (IH p x Hq).
      + now rewrite <- (leads_other_end G _ _ _ He), (leads_other_end G _ _ _ Hf).
      + intros g Hg.
        now destruct (Hincl g Hg) as [<-|].
  Qed.

  Hypothesis Hpositive : forall e, In e (edges G) -> 0 < weight G e.

  Section Equilibrium.
    Variable s : node -> list edge.
    Hypothesis Hstable : is_equilibrium N no_subsidies s.
    Local Notation charge := (price N no_subsidies s).

    Lemma own_edge_dearest i j f : In i (players N) -> In f (s i) ->
      charge j f <= charge i f /\ (~ In f (s j) -> charge j f < charge i f).
    Proof.
      intros Hi Hf.
      pose proof (load_ge_1 N s i f Hi Hf).
      pose proof (Hpositive f (path_edges G _ _ _ (proj1 Hstable i Hi) f Hf)).
      assert (Hother : ~ In f (s j) -> charge j f < charge i f).
      { intros Hout.
        rewrite price_other, price_own by assumption.
        apply Qmult_lt_l; [unfold no_subsidies; lra|].
        apply -> Qinv_lt_contravar; lra. }
      split; [|assumption].
      destruct (in_dec (edge_eq G) f (s j)); [now rewrite !price_own | auto using Qlt_le_weak].
    Qed.

    (** Neither [i] nor [x] prefers the other's way from [x]. Each would find the other's own
        edges cheaper than the other does, so there can be none. *)
    Lemma follows_next_player i e q x : In i (players N) -> In x (players N) ->
      s i = e :: q -> leads G e i x -> is_path G x q r -> q = s x.
    Proof.
      intros Hi Hx Hsi He Hq.
      pose proof (proj1 Hstable x Hx) as Hp.
      assert (Hi_stays : cost N no_subsidies s i <= sum (e :: s x) (charge i)).
      { apply (equilibrium_walk N _ s i (e :: s x) (conj (no_subsidies_valid G HG) Hstable) Hi).
        apply (walk_cons G _ _ _ _ _ He), Hp. }
      pose proof (proj2 Hstable x q Hx Hq) as Hx_stays.
      rewrite deviation_cost_price in Hx_stays.
      rewrite cost_price in Hi_stays, Hx_stays.
      rewrite Hsi in Hi_stays.
      cbn [sum] in Hi_stays.
      set (gain f := charge i f - charge x f).
      apply (path_within_path q (s x) x Hq Hp).
      intros f Hf.
      assert (Htight : uses G q f * gain f <= uses G (s x) f * gain f).
      { apply (sum_tight (edges G) (fun f => uses G (s x) f * gain f)
                 (fun f => uses G q f * gain f)).
        - intros g _.
          unfold uses, gain.
          destruct (in_dec _ g (s x)) as [Hgx|], (in_dec _ g q); try lra.
          + pose proof (proj1 (own_edge_dearest x i g Hx Hgx)).
            lra.
          + destruct (own_edge_dearest i x g Hi); [rewrite Hsi; now right | lra].
        - rewrite <- !(sum_over_edges G _ x r) by assumption.
          unfold gain.
          rewrite !sum_minus.
          lra.
        - now apply (path_edges G _ _ _ Hq). }
      destruct (in_dec (edge_eq G) f (s x)) as [|Hout]; [assumption|].
      destruct (own_edge_dearest i x f Hi) as [_ Hdearer]; [rewrite Hsi; now right|].
      rewrite uses_in, uses_out in Htight by assumption.
      apply Hdearer in Hout.
      unfold gain in Htight.
      lra.
    Qed.

    Definition way (v : node) : list edge := if node_eq G v r then nil else s v.

    Definition tree_of_state : rooted_tree G :=
      {| root := r;
         parent v := other_end G (hd spare (s v)) v;
         parent_edge v := hd spare (s v);
         depth v := length (way v) |}.
    Local Notation R := tree_of_state.

    Lemma way_step v : In v (nodes G) -> v <> r ->
      leads G (parent_edge R v) v (parent R v) /\ way v = parent_edge R v :: way (parent R v).
    Proof.
      intros Hv Hvr.
      assert (Hplayer : In v (players N)) by now apply broadcast_player.
      pose proof (proj1 Hstable v Hplayer) as Hpath.
      unfold way.
      simpl in Hpath |- *.
      destruct (node_eq G v r); [easy|].
      destruct (s v) as [|e q] eqn:E; [now destruct Hpath|].
      apply path_cons in Hpath as (x & He & Hq & _).
      simpl.
      rewrite (leads_other_end G _ _ _ He).
      split; [assumption|].
      f_equal.
      destruct (node_eq G x r) as [->|]; [now apply (path_loop G _ r)|].
      apply (follows_next_player v e); try assumption.
      apply broadcast_player.
      now destruct (leads_nodes G _ _ _ HG He).
    Qed.

    Theorem equilibrium_is_tree : exists T s',
      is_spanning_tree G r T /\ is_tree_state G r T s' /\ forall v, In v (players N) -> s v = s' v.
    Proof.
      assert (HR : is_rooted_tree R).
      { split; try assumption; intros v Hv Hvr;
          destruct (way_step v Hv Hvr) as [? E]; [assumption|].
        cbn [depth R].
        rewrite E.
        auto. }
      assert (Hways : forall v, In v (nodes G) -> way v = tree_path R v).
      { apply (tree_induction R HR).
        - rewrite tree_path_root.
          unfold way.
          simpl.
          now destruct (node_eq G r r).
        - intros v Hv Hvr IH.
          rewrite (tree_path_step R HR), <- IH by assumption.
          now apply way_step. }
      exists (tree_edges R), (tree_path R).
      split; [apply (rooted_spanning R HR)|].
      split; [apply (rooted_tree_state R HR)|].
      intros v [Hv Hvr]%broadcast_player.
      rewrite <- Hways by assumption.
      unfold way.
      now destruct (node_eq G v r).
    Qed.
  End Equilibrium.
End StatesAndTrees.
