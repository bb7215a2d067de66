(** Walks and paths: joining, reversing, shortening, and lower bounds by potentials. *)
From Coq Require Import List QArith Lqa.
From ExactGame Require Import Definitions Library.Sums.

Section Walks.
  Context {node edge : Type} (G : graph node edge).

  Lemma nodes_NoDup : is_graph G -> NoDup (nodes G).
  Proof. now intros (? & _). Qed.

  Lemma edges_NoDup : is_graph G -> NoDup (edges G).
  Proof. now intros (_ & ? & _). Qed.

  Lemma weight_nonneg e : is_graph G -> In e (edges G) -> 0 <= weight G e.
  Proof.
    intros (_ & _ & H) He.
    now apply H.
  Qed.

  Lemma leads_edge e u v : leads G e u v -> In e (edges G).
  Proof. now intros [? _]. Qed.

  Lemma leads_nodes e u v : is_graph G -> leads G e u v -> In u (nodes G) /\ In v (nodes G).
  Proof. intros (_ & _ & H) [He%H [[<- <-]|(_ & <- & <-)]]; tauto. Qed.

  Lemma leads_forward e : In e (edges G) -> leads G e (tail_of G e) (head_of G e).
  Proof.
    unfold leads.
    tauto.
  Qed.

  Lemma leads_sym e u v : directed G = false -> leads G e u v -> leads G e v u.
  Proof.
    unfold leads.
    tauto.
  Qed.

  Lemma leads_ends e u v x y :
    leads G e u v -> leads G e x y -> u = x /\ v = y \/ u = y /\ v = x.
  Proof. intros [_ [[<- <-]|(_ & <- & <-)]] [_ [[<- <-]|(_ & <- & <-)]]; auto. Qed.

  Lemma leads_other_end e u v : leads G e u v -> other_end G e u = v.
  Proof.
    unfold other_end.
    intros [_ [[? ?]|(_ & ? & ?)]]; destruct (node_eq G u (tail_of G e)); congruence.
  Qed.

  Lemma walk_cons e p u x v : leads G e u x -> is_walk G x p v -> is_walk G u (e :: p) v.
  Proof.
    simpl.
    eauto.
  Qed.

  Lemma walk_app p q u x v : is_walk G u p x -> is_walk G x q v -> is_walk G u (p ++ q) v.
  Proof.
    revert u.
    induction p as [|e p IH]; simpl; intros u.
    - now intros ->.
    - intros (y & He & Hp) Hq.
      eauto.
  Qed.

  Lemma walk_rev p u v : directed G = false -> is_walk G u p v -> is_walk G v (rev p) u.
  Proof.
    intros Hd.
    revert u.
    induction p as [|e p IH]; simpl; intros u.
    - auto.
    - intros (x & He & Hp).
      apply walk_app with x; simpl; eauto using leads_sym.
  Qed.

  Lemma walk_edges p u v : is_walk G u p v -> incl p (edges G).
  Proof.
    revert u.
    induction p as [|e p IH]; intros u.
    - easy.
    - intros (x & He & Hp).
      apply incl_cons; eauto using leads_edge.
  Qed.

  Lemma path_walk p u v : is_path G u p v -> is_walk G u p v.
  Proof. now intros [? _]. Qed.

  Lemma path_edges p u v : is_path G u p v -> incl p (edges G).
  Proof. eauto using walk_edges, path_walk. Qed.

  Lemma path_nil u : is_path G u nil u.
  Proof.
    repeat constructor.
    easy.
  Qed.

  Lemma path_cons e p u v : is_path G u (e :: p) v <->
    exists x, leads G e u x /\ is_path G x p v /\ ~ In u (visited G x p).
  Proof.
    unfold is_path.
    cbn [is_walk visited].
    rewrite NoDup_cons_iff.
    split.
    - intros [(x & He & Hp) Hn].
      rewrite (leads_other_end _ _ _ He) in Hn.
      exists x.
      tauto.
    - intros (x & He & [Hp Hn] & Hu).
      rewrite (leads_other_end _ _ _ He).
      eauto.
  Qed.

  Lemma visited_start p u : In u (visited G u p).
  Proof. destruct p; now left. Qed.

  Lemma visited_end p u v : is_walk G u p v -> In v (visited G u p).
  Proof.
    revert u.
    induction p as [|e p IH]; simpl; intros u.
    - auto.
    - intros (x & He & Hp).
      rewrite (leads_other_end _ _ _ He).
      auto.
  Qed.

  Lemma visited_ends p u v e x y :
    is_walk G u p v -> In e p -> leads G e x y -> In x (visited G u p).
  Proof.
    intros Hp Hin He.
    revert u Hp.
    induction p as [|f p IH]; [easy|].
    intros u (z & Hf & Hp).
    simpl.
    rewrite (leads_other_end _ _ _ Hf).
    destruct Hin as [->|Hin]; [|auto].
    destruct (leads_ends _ _ _ _ _ He Hf) as [[-> _]|[-> _]]; auto using visited_start.
  Qed.

  Lemma path_NoDup p u v : is_path G u p v -> NoDup p.
  Proof.
    revert u.
    induction p as [|e p IH]; intros u; [constructor|].
    intros (x & He & Hp & Hu)%path_cons.
    constructor; eauto using visited_ends, path_walk.
  Qed.

  Lemma path_loop p u : is_path G u p u -> p = nil.
  Proof.
    destruct p as [|e p]; [easy|].
    intros (x & _ & Hp & Hu)%path_cons.
    destruct Hu.
    now apply visited_end, path_walk.
  Qed.

  Lemma path_suffix p u x v :
    is_path G u p v -> In x (visited G u p) -> exists q, is_path G x q v /\ incl q p.
  Proof.
    revert u.
    induction p as [|e p IH]; intros u Hp [<-|Hx]; eauto using incl_refl.
    - easy.
    - apply path_cons in Hp as (y & He & Hp & _).
      rewrite (leads_other_end _ _ _ He) in Hx.
      destruct (IH y Hp Hx) as (q & ? & ?).
      eauto using incl_tl.
  Qed.

  (** Cutting out the cycles of a walk leaves a path. *)
  Lemma walk_to_path p u v : is_walk G u p v -> exists q, is_path G u q v /\ incl q p.
  Proof.
    revert u.
    induction p as [|e p IH]; intros u.
    - intros ->.
      eauto using path_nil, incl_refl.
    - intros (x & He & (q & Hq & Hincl)%IH).
      destruct (in_dec (node_eq G) u (visited G x q)) as [Hu|Hu].
      + destruct (path_suffix _ _ _ _ Hq Hu) as (q' & ? & ?).
        eauto using incl_tl, incl_tran.
      + exists (e :: q).
        split; [apply path_cons; eauto | auto with datatypes].
  Qed.

  Lemma walk_to_cheaper_path (price : edge -> Q) p u v :
    (forall e, In e p -> 0 <= price e) -> is_walk G u p v ->
    exists q, is_path G u q v /\ incl q p /\ sum q price <= sum p price.
  Proof.
    intros Hprice (q & Hq & Hincl)%walk_to_path.
    exists q.
    repeat (split; [assumption|]).
    apply path_NoDup in Hq.
    clear u v.
    revert p Hprice Hincl.
    induction Hq as [|e q He Hq IH]; intros p Hprice Hincl.
    - now apply sum_nonneg.
    - apply incl_cons_inv in Hincl as [(before & after & ->)%in_split Hincl].
      enough (Hrest : sum q price <= sum (before ++ after) price).
      { rewrite sum_app in *.
        simpl.
        lra. }
      apply IH.
      + intros f [Hf|Hf]%in_app_or; auto with datatypes.
      + intros f Hf.
        destruct (in_elt_inv _ _ _ _ (Hincl f Hf)); congruence.
  Qed.

  (** If no edge lowers the potential by more than its price, then no walk does. *)
  Lemma potential_bound (price : edge -> Q) (potential : node -> Q) p u v :
    (forall e x y, leads G e x y -> potential x <= price e + potential y) ->
    is_walk G u p v -> potential u <= sum p price + potential v.
  Proof.
    intros Hfeasible.
    revert u.
    induction p as [|e p IH]; simpl; intros u.
    - intros ->.
      lra.
    - intros (x & He%Hfeasible & Hp%IH).
      lra.
  Qed.

  Lemma uses_in p e : In e p -> uses G p e = 1.
  Proof.
    unfold uses.
    now destruct (in_dec (edge_eq G) e p).
  Qed.

  Lemma uses_out p e : ~ In e p -> uses G p e = 0.
  Proof.
    unfold uses.
    now destruct (in_dec (edge_eq G) e p).
  Qed.

  Lemma uses_range p e : 0 <= uses G p e <= 1.
  Proof.
    unfold uses.
    destruct (in_dec (edge_eq G) e p); lra.
  Qed.

  (** A sum along a path is a sum over all edges, so paths can be compared edge by edge. *)
  Lemma sum_over_edges p u v f : is_graph G -> is_path G u p v ->
    sum p f == sum (edges G) (fun e => uses G p e * f e).
  Proof.
    intros HG Hp.
    rewrite (sum_indicator (edge_eq G) (edges G))
      by eauto using edges_NoDup, path_NoDup, path_edges.
    apply sum_ext.
    intros e _.
    unfold uses.
    destruct (in_dec (edge_eq G) e p); ring.
  Qed.
End Walks.
