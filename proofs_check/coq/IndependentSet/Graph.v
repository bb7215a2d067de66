(** The nodes, edges and degrees of Theorem 5's graph. *)
From Coq Require Import List QArith Lqa Lia.
From ExactGame Require Import Definitions Constructions.IndependentSet.
From ExactGame.Library Require Import Sums Counting Lists Walks.

Section Graph.
  Variables (H : list (nat * nat)) (delta : Q).
  Local Notation G := (cubic_graph H delta).

  Lemma in_vertices a : In a (vertices H) <-> exists e, In e H /\ In a (endpoints e).
  Proof.
    unfold vertices.
    now rewrite <- in_rev, nodup_In, <- in_rev, in_flat_map.
  Qed.

  Lemma vertices_NoDup : NoDup (vertices H).
  Proof. apply NoDup_rev, NoDup_nodup. Qed.

  Lemma in_edges_at a e : In e (edges_at H a) <-> In e H /\ In a (endpoints e).
  Proof.
    unfold edges_at.
    rewrite filter_In, orb_true_iff, !Nat.eqb_eq.
    simpl.
    tauto.
  Qed.

  Lemma in_cubic_players v : In v (cubic_players H) <->
    match v with CubicRoot => False | OfVertex a => In a (vertices H) | OfEdge e => In e H end.
  Proof.
    unfold cubic_players.
    rewrite in_app_iff, !in_map_iff.
    split.
    - now intros [(a & <- & ?)|(e & <- & ?)].
    - destruct v; [easy | eauto ..].
  Qed.

  Lemma player_iff v : In v (cubic_players H) <-> In v (nodes G) /\ v <> CubicRoot.
  Proof.
    pose proof (in_cubic_players CubicRoot).
    simpl in *.
    intuition congruence.
  Qed.

  Lemma in_cubic_edges f : In f (edges G) <->
    match f with
    | Direct v => In v (cubic_players H)
    | Incidence a e => In e H /\ In a (endpoints e)
    end.
  Proof.
    cbn [edges cubic_graph].
    rewrite in_app_iff, in_flat_map.
    setoid_rewrite in_map_iff.
    split.
    - now intros [(v & <- & ?)|(e & ? & a & <- & ?)].
    - destruct f; [|intros []]; eauto 6.
  Qed.

  (** The neighbours other than the root, and the one edge between two adjacent nodes. *)
  Definition neighbours (v : cubic_node) : list cubic_node :=
    match v with
    | CubicRoot => nil
    | OfVertex a => map OfEdge (edges_at H a)
    | OfEdge e => map OfVertex (endpoints e)
    end.

  Definition edge_between (u v : cubic_node) : cubic_edge :=
    match u, v with
    | OfVertex a, OfEdge e | OfEdge e, OfVertex a => Incidence a e
    | CubicRoot, _ => Direct v
    | _, _ => Direct u
    end.

  Lemma leads_between f u v : leads G f u v -> f = edge_between u v.
  Proof. now intros [_ [[<- <-]|(_ & <- & <-)]]; destruct f as [[]|]. Qed.

  Lemma direct_leads v : In v (nodes G) -> v <> CubicRoot -> leads G (Direct v) v CubicRoot.
  Proof. split; [now apply in_cubic_edges, player_iff | now left]. Qed.

  Lemma leads_root f v : leads G f v CubicRoot -> f = Direct v.
  Proof.
    intros ->%leads_between.
    now destruct v.
  Qed.

  Lemma leads_neighbour f u v : leads G f u v -> u <> CubicRoot -> v <> CubicRoot ->
    In v (neighbours u) /\ weight G f = (2 + delta) / 3.
  Proof.
    intros [Hf%in_cubic_edges [[<- <-]|(_ & <- & <-)]]; destruct f as [|a e]; try easy;
      (split; [|reflexivity]).
    - now apply (in_map OfEdge), in_edges_at.
    - now apply (in_map OfVertex).
  Qed.

  Hypothesis Hcubic : is_cubic H.

  Lemma endpoints_NoDup e : In e H -> NoDup (endpoints e).
  Proof.
    destruct e as [a b], Hcubic as (_ & Hsimple & _).
    intros He.
    repeat constructor; [|easy].
    simpl.
    intros [->|[]].
    now apply (Hsimple a a).
  Qed.

  Lemma cubic_players_NoDup : NoDup (cubic_players H).
  Proof.
    apply NoDup_append.
    - apply NoDup_map_on; [congruence | apply vertices_NoDup].
    - apply NoDup_map_on; [congruence | apply Hcubic].
    - now intros v (a & <- & _)%in_map_iff (e & ? & _)%in_map_iff.
  Qed.

  Lemma incidences_NoDup l : NoDup l -> incl l H ->
    NoDup (flat_map (fun e => map (fun a => Incidence a e) (endpoints e)) l).
  Proof.
    induction 1 as [|e l Hnew _ IH]; [constructor|].
    intros [He Hl]%incl_cons_inv.
    cbn [flat_map].
    apply NoDup_append; [|auto|].
    - apply NoDup_map_on; [congruence | now apply endpoints_NoDup].
    - intros f (a & <- & _)%in_map_iff (e' & ? & (a' & ? & _)%in_map_iff)%in_flat_map.
      congruence.
  Qed.

  Lemma cubic_is_graph : 0 < delta -> is_graph G.
  Proof.
    intros Hdelta.
    split; [|split].
    - constructor; [now rewrite in_cubic_players | apply cubic_players_NoDup].
    - apply NoDup_append.
      + apply NoDup_map_on; [congruence | apply cubic_players_NoDup].
      + apply incidences_NoDup; [apply Hcubic | apply incl_refl].
      + now intros f (v & <- & _)%in_map_iff (e & _ & (a & ? & _)%in_map_iff)%in_flat_map.
    - intros [v|a e] Hf%in_cubic_edges; simpl.
      + intuition lra.
      + rewrite !in_cubic_players, in_vertices.
        intuition eauto.
        apply share_nonneg; lra.
  Qed.

  Lemma neighbours_NoDup a : NoDup (neighbours (OfVertex a)).
  Proof. apply NoDup_map_on; [congruence | apply NoDup_filter, Hcubic]. Qed.

  Lemma degree v : In v (nodes G) ->
    length (neighbours v) = match v with CubicRoot => 0 | OfVertex _ => 3 | OfEdge _ => 2 end%nat.
  Proof.
    destruct v as [|a|e]; try reflexivity.
    intros [|Ha%in_cubic_players]; [easy|].
    simpl.
    rewrite map_length.
    now apply Hcubic.
  Qed.

  (** Counting the ends of edges in two ways gives 3n/2 edges. *)
  Lemma player_total :
    rational (length (cubic_players H)) == (5 # 2) * rational (length (vertices H)).
  Proof.
    assert (Hends : sum (vertices H) (fun _ => 3) == sum H (fun _ => 2)).
    { rewrite (sum_ext _ _ (fun a => rational (length (edges_at H a))))
        by (intros a Ha; now rewrite (proj2 (proj2 Hcubic))).
      unfold edges_at.
      setoid_rewrite length_filter.
      rewrite sum_swap.
      apply sum_ext.
      intros e He.
      rewrite <- sum_filter, (sum_same_elements _ (endpoints e));
        [reflexivity | | now apply endpoints_NoDup|].
      - apply NoDup_filter, vertices_NoDup.
      - intros a.
        rewrite filter_In, orb_true_iff, !Nat.eqb_eq, in_vertices.
        simpl.
        intuition eauto. }
    rewrite !sum_const in Hends.
    unfold cubic_players.
    rewrite app_length, !map_length, rational_add.
    lra.
  Qed.
End Graph.
