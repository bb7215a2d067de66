(** The Bypass gadget, and Theorem 3's broadcast game as a function of a bin packing instance. *)
From Coq Require Import List QArith.
From ExactGame Require Import Definitions.
Import ListNotations.

Local Notation rational n := (inject_Z (Z.of_nat n)).

(** * The gadget's numbers. [harmonic_span k l] is H(k + l) - H(k) = 1/(k + 1) + ... + 1/(k + l). *)
Definition harmonic_span (k l : nat) : Q := sum (seq (S k) l) (fun i => 1 / rational i).

(** How many of the terms 1/(k + 1), 1/(k + 2), ... it takes to exceed [amount]; [limit] at most. *)
Fixpoint terms_to_exceed (limit k : nat) (amount : Q) : nat :=
  match limit with
  | O => O
  | S limit =>
      if Qle_bool 0 amount then S (terms_to_exceed limit (S k) (amount - 1 / rational (S k))) else O
  end.

(** The basic path's length. Lemma 4 says that it is the least l with H(k + l) - H(k) > 1. *)
Definition basic_length (capacity : nat) : nat := terms_to_exceed (3 * capacity + 2) capacity 1.
Definition bypass_weight (capacity : nat) : Q := harmonic_span capacity (basic_length capacity).

(** * Bin packing. Items and bins are numbered from 0. *)
Record bin_packing := { item_sizes : list nat; bin_count : nat; bin_capacity : nat }.

Definition items (P : bin_packing) : list nat := seq 0 (length (item_sizes P)).
Definition bins (P : bin_packing) : list nat := seq 0 (bin_count P).
Definition item_size (P : bin_packing) (i : nat) : nat := nth i (item_sizes P) O.

Definition is_strict (P : bin_packing) : Prop :=
  Nat.Even (bin_capacity P) /\
  (forall size, In size (item_sizes P) -> Nat.Even size /\ (0 < size <= bin_capacity P)%nat) /\
  list_sum (item_sizes P) = (bin_count P * bin_capacity P)%nat.

(** How full bin [j] is when each item [i] goes into the bin [bin_of i]. *)
Definition bin_level (P : bin_packing) (bin_of : nat -> nat) (j : nat) : nat :=
  list_sum (map (item_size P) (filter (fun i => bin_of i =? j) (items P))).
Definition items_pack (P : bin_packing) : Prop :=
  exists bin_of, (forall i, In i (items P) -> In (bin_of i) (bins P)) /\
    forall j, In j (bins P) -> bin_level P bin_of j = bin_capacity P.

(** * The game. [Basic j p] lies [p] steps from the root on the basic path of bin [j], whose last
    node is the connector. [BasicEdge j p] ends there. [Centre i] is the centre of item [i]. *)
Inductive packing_node := PackingRoot | Basic (j p : nat) | Centre (i : nat).
Inductive packing_edge := BasicEdge (j p : nat) | BypassEdge (j : nat) | ItemEdge (i j : nat).

Definition packing_node_dec (u v : packing_node) : {u = v} + {u <> v}.
Proof. decide equality; apply Nat.eq_dec. Defined.
Definition packing_edge_dec (e f : packing_edge) : {e = f} + {e <> f}.
Proof. decide equality; apply Nat.eq_dec. Defined.

Definition basic_node (j p : nat) : packing_node :=
  match p with O => PackingRoot | _ => Basic j p end.

Definition packing_graph (P : bin_packing) : graph packing_node packing_edge :=
  let l := basic_length (bin_capacity P) in
  let w := bypass_weight (bin_capacity P) in
  {| nodes := PackingRoot :: flat_map (fun j => map (Basic j) (seq 1 l)) (bins P) ++
              map Centre (items P);
     edges := flat_map (fun j => map (BasicEdge j) (seq 1 l) ++ [BypassEdge j]) (bins P) ++
              flat_map (fun i => map (ItemEdge i) (bins P)) (items P);
     tail_of e := match e with
                  | BasicEdge j p => basic_node j (pred p)
                  | BypassEdge j => Basic j l
                  | ItemEdge i _ => Centre i
                  end;
     head_of e := match e with
                  | BasicEdge j p => Basic j p
                  | BypassEdge _ => PackingRoot
                  | ItemEdge _ j => Basic j l
                  end;
     weight e := match e with BasicEdge _ _ => 1 | BypassEdge _ => w | ItemEdge _ _ => 2 * w end;
     directed := false;
     node_eq := packing_node_dec;
     edge_eq := packing_edge_dec |}.

(** An item's centre holds its own player and those of its star's leaves, whose edges are free. *)
Definition packing_count (P : bin_packing) (v : packing_node) : positive :=
  match v with Centre i => Pos.of_nat (item_size P i) | _ => 1%positive end.
Definition packing_game (P : bin_packing) : game (packing_graph P) packing_node :=
  broadcast (packing_graph P) PackingRoot (packing_count P).

(** The paper's K. *)
Definition packing_bound (P : bin_packing) : Q :=
  rational (bin_count P) * rational (basic_length (bin_capacity P)) +
  2 * rational (length (item_sizes P)) * bypass_weight (bin_capacity P).
