(** Loads and prices in any game, and the two ways to settle whether a player stays. *)
From Coq Require Import List QArith Lqa.
From ExactGame Require Import Definitions Library.Lists Library.Sums Library.Walks.

Section Games.
  Context {node edge player : Type} {G : graph node edge} (N : game G player).
  Implicit Types (b : edge -> Q) (s : player -> list edge).

  (** What [e] would cost player [i]. By definition [deviation_cost] adds these up. *)
  Definition price b s (i : player) (e : edge) : Q :=
    (weight G e - b e) / (load N s e + 1 - uses G (s i) e).

  Lemma deviation_cost_price b s i p : deviation_cost N b s i p = sum p (price b s i).
  Proof. reflexivity. Qed.

  Lemma load_term_nonneg s i e : 0 <= inject_Z (Zpos (count N i)) * uses G (s i) e.
  Proof.
    pose proof (count_ge_1 (count N i)).
    pose proof (uses_range G (s i) e).
    nra.
  Qed.

  Lemma load_nonneg s e : 0 <= load N s e.
  Proof.
    apply sum_nonneg.
    intros i _.
    apply load_term_nonneg.
  Qed.

  Lemma load_ge_count s i e :
    In i (players N) -> In e (s i) -> inject_Z (Zpos (count N i)) <= load N s e.
  Proof.
    intros Hi He.
    unfold load.
    rewrite <- (sum_term_le _ _ i (fun j _ => load_term_nonneg s j e) Hi), uses_in by assumption.
    lra.
  Qed.

  Lemma load_ge_1 s i e : In i (players N) -> In e (s i) -> 1 <= load N s e.
  Proof.
    intros Hi He.
    rewrite <- (load_ge_count s i e Hi He).
    apply count_ge_1.
  Qed.

  Lemma load_unused s e : (forall i, In i (players N) -> ~ In e (s i)) -> load N s e == 0.
  Proof.
    intros H.
    apply sum_zero.
    intros i Hi.
    rewrite uses_out by auto.
    ring.
  Qed.

  Lemma price_own b s i e : In e (s i) -> price b s i e == (weight G e - b e) / load N s e.
  Proof.
    intros He.
    unfold price.
    rewrite uses_in by assumption.
    apply Qdiv_comp; ring.
  Qed.

  Lemma price_other b s i e :
    ~ In e (s i) -> price b s i e == (weight G e - b e) / (load N s e + 1).
  Proof.
    intros He.
    unfold price.
    rewrite uses_out by assumption.
    apply Qdiv_comp; ring.
  Qed.

  Lemma price_nonneg b s i e : are_subsidies G b -> In e (edges G) -> 0 <= price b s i e.
  Proof.
    intros Hb He%Hb.
    pose proof (load_nonneg s e).
    pose proof (uses_range G (s i) e).
    apply share_nonneg; lra.
  Qed.

  (** Nobody pays more for an edge than it weighs. *)
  Lemma price_at_most_weight s i e :
    In i (players N) -> 0 <= weight G e -> price no_subsidies s i e <= weight G e.
  Proof.
    intros Hi Hweight.
    pose proof (load_nonneg s e).
    destruct (in_dec (edge_eq G) e (s i)) as [Hown|Hother].
    - pose proof (load_ge_1 s i e Hi Hown).
      rewrite price_own by assumption.
      unfold no_subsidies.
      apply Qle_shift_div_r; nra.
    - rewrite price_other by assumption.
      unfold no_subsidies.
      apply Qle_shift_div_r; nra.
  Qed.

  Lemma cost_price b s i : cost N b s i == sum (s i) (price b s i).
  Proof.
    apply sum_ext.
    intros e He.
    now rewrite price_own.
  Qed.

  (** To show that a player stays, give a potential that no edge undercuts. *)
  Lemma stays_by_potential b s i (potential : node -> Q) p :
    (forall e x y, leads G e x y -> potential x <= price b s i e + potential y) ->
    cost N b s i <= potential (source N i) - potential (target N i) ->
    is_path G (source N i) p (target N i) -> cost N b s i <= deviation_cost N b s i p.
  Proof.
    intros Hfeasible Hcost [Hp _].
    apply (potential_bound G _ _ _ _ _ Hfeasible) in Hp.
    rewrite deviation_cost_price.
    lra.
  Qed.

  (** To show that she moves, a cheaper walk is enough. *)
  Lemma equilibrium_walk b s i p :
    enforces N b s -> In i (players N) -> is_walk G (source N i) p (target N i) ->
    cost N b s i <= deviation_cost N b s i p.
  Proof.
    intros [Hb [_ Hstays]] Hi Hp.
    destruct (walk_to_cheaper_path G (price b s i) p (source N i) (target N i))
      as (q & Hq & _ & Hcheaper).
    - intros e He.
      apply price_nonneg; [assumption|].
      now apply (walk_edges G _ _ _ Hp).
    - assumption.
    - now rewrite (Hstays i q Hi Hq).
  Qed.

  Section SamePaths.
    Variables s s' : player -> list edge.
    Hypothesis Hsame : forall i, In i (players N) -> s i = s' i.

    Lemma load_ext e : load N s e == load N s' e.
    Proof.
      apply sum_ext.
      intros i Hi.
      now rewrite Hsame.
    Qed.

    Lemma cost_ext b i : In i (players N) -> cost N b s i == cost N b s' i.
    Proof.
      intros Hi.
      unfold cost.
      rewrite Hsame by assumption.
      now setoid_rewrite load_ext.
    Qed.

    Lemma deviation_cost_ext b i p :
      In i (players N) -> deviation_cost N b s i p == deviation_cost N b s' i p.
    Proof.
      intros Hi.
      apply sum_ext.
      intros e _.
      now rewrite load_ext, Hsame.
    Qed.

    Lemma state_weight_ext : state_weight N s == state_weight N s'.
    Proof.
      apply sum_ext.
      intros e _.
      now rewrite (Qeqb_comp _ _ (load_ext e) _ _ (Qeq_refl 0)).
    Qed.

    Lemma equilibrium_ext b : is_equilibrium N b s -> is_equilibrium N b s'.
    Proof.
      intros [Hstate Hstays].
      split.
      - intros i Hi.
        rewrite <- Hsame; auto.
      - intros i p Hi Hp.
        rewrite <- cost_ext, <- deviation_cost_ext; auto.
    Qed.
  End SamePaths.
End Games.

Section Broadcast.
  Context {node edge : Type} (G : graph node edge).

  Lemma no_subsidies_valid : is_graph G -> are_subsidies G no_subsidies.
  Proof.
    intros HG e He.
    split; [apply Qle_refl | now apply weight_nonneg].
  Qed.

  Lemma broadcast_player r k v : In v (players (broadcast G r k)) <-> In v (nodes G) /\ v <> r.
  Proof. split; [apply in_remove | intros []; now apply in_in_remove]. Qed.

  Lemma broadcast_is_game r k : is_graph G -> In r (nodes G) -> is_game (broadcast G r k).
  Proof.
    intros HG Hr.
    split; [assumption|].
    split.
    - now apply NoDup_without, nodes_NoDup.
    - now intros v [Hv _]%broadcast_player.
  Qed.

  Lemma tree_state_is_state r k T s : is_tree_state G r T s -> is_state (broadcast G r k) s.
  Proof.
    intros Hs v [Hv _]%broadcast_player.
    now apply Hs.
  Qed.

  (** The root's path is empty, so it may be counted among the players. *)
  Lemma load_over_nodes r k T s e :
    is_graph G -> In r (nodes G) -> is_tree_state G r T s ->
    load (broadcast G r k) s e == sum (nodes G) (fun v => inject_Z (Zpos (k v)) * uses G (s v) e).
  Proof.
    intros HG Hr Hs.
    rewrite (sum_remove (node_eq G) (nodes G) _ r (nodes_NoDup G HG) Hr).
    rewrite (path_loop G _ _ (proj1 (Hs r Hr))), uses_out by easy.
    unfold load.
    simpl.
    ring.
  Qed.
End Broadcast.
