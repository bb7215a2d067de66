(** Theorem 12's broadcast game and its tree, as a function of a 3SAT-4 formula. *)
From Coq Require Import List QArith.
From ExactGame Require Import Definitions.
Import ListNotations.

(** * Formulas. A literal whose [sign] is [false] is its variable's negation. *)
Record literal := { variable : positive; sign : bool }.
Definition negation (l : literal) : literal := {| variable := variable l; sign := negb (sign l) |}.
Definition formula := list (list literal).

Definition mentions (x : positive) (clause : list literal) : bool :=
  existsb (fun l => Pos.eqb (variable l) x) clause.
Definition is_3sat4 (phi : formula) : Prop :=
  (forall clause, In clause phi -> length clause = 3%nat /\ NoDup (map variable clause)) /\
  forall x, (length (filter (mentions x) phi) <= 4)%nat.

Definition satisfies (value : positive -> bool) (phi : formula) : Prop :=
  forall clause, In clause phi -> exists l, In l clause /\ value (variable l) = sign l.
Definition satisfiable (phi : formula) : Prop := exists value, satisfies value phi.

(** The labels lie between 1 and 9, and differ within each clause. *)
Definition is_labelling (phi : formula) (label : positive -> nat) : Prop :=
  forall clause, In clause phi ->
    NoDup (map (fun l => label (variable l)) clause) /\
    forall l, In l clause -> (1 <= label (variable l) <= 9)%nat.

(** What the proof needs of the numbers n_1 to n_9, and the paper's choice of them. *)
Definition grows_fast (n : nat -> Z) : Prop :=
  (7 <= n 9%nat)%Z /\ forall j, (1 <= j < 9)%nat -> (4 * n (S j) * n (S j) <= n j)%Z.
Definition paper_n (j : nat) : Z := (28 ^ 2 ^ (9 - Z.of_nat j) / 4)%Z.

(** [heavy] is the paper's K, and [n_of j] its n_j. *)
Record instance := { clauses : formula; label : positive -> nat; n_of : nat -> Z; heavy : Q }.
Definition is_instance (I : instance) : Prop :=
  is_3sat4 (clauses I) /\ is_labelling (clauses I) (label I) /\ grows_fast (n_of I) /\ 1 <= heavy I.

(** * Names. An appearance is a clause's number, from 0, and a place in it by rising label.
    Each has a literal gadget. A link is the two appearances that a consistency gadget joins. *)
Inductive place := First | Second | Third.
Notation appearance := (nat * place)%type.
Notation link := (appearance * appearance)%type.

(** For the literal l in clause c, [Middle] is u(c, not l) and [End] is u(c, l). [V] is v(c). *)
Inductive node :=
  | Root
  | Middle (a : appearance) | End (a : appearance)
  | V1 (a : appearance) | V2 (a : appearance) | V3 (a : appearance)
  | V (c : nat)
  | U1 (k : link) | U2 (k : link).

(** The two light edges are named after the value that a subsidy on them gives the literal. *)
Inductive edge :=
  | FalseEdge (a : appearance) | TrueEdge (a : appearance)
  | L_V1 (a : appearance) | V1_V2 (a : appearance) | V3_U (a : appearance)
  | L_V3 (a : appearance) | V2_U (a : appearance)
  | V_U (c : nat) | V_Root (c : nat)
  | U1_First (k : link) | U1_Second (k : link) | U2_Second (k : link) | U2_First (k : link).

Definition appearance_dec (a a' : appearance) : {a = a'} + {a <> a'}.
Proof. decide equality; [decide equality | apply Nat.eq_dec]. Defined.
Definition link_dec (k k' : link) : {k = k'} + {k <> k'}.
Proof. decide equality; apply appearance_dec. Defined.
Definition node_dec (u v : node) : {u = v} + {u <> v}.
Proof. decide equality; auto using appearance_dec, link_dec, Nat.eq_dec. Defined.
Definition edge_dec (e f : edge) : {e = f} + {e <> f}.
Proof. decide equality; auto using appearance_dec, link_dec, Nat.eq_dec. Defined.

Fixpoint insert {A} (leb : A -> A -> bool) (x : A) (l : list A) : list A :=
  match l with [] => [x] | y :: rest => if leb x y then x :: l else y :: insert leb x rest end.
Definition sort {A} (leb : A -> A -> bool) (l : list A) : list A := fold_right (insert leb) [] l.

(** The node l(c, l), at which a literal gadget starts. *)
Definition start (a : appearance) : node :=
  match snd a with First => Root | Second => End (fst a, First) | Third => End (fst a, Second) end.

Definition is_light (e : edge) : bool :=
  match e with FalseEdge _ | TrueEdge _ => true | _ => false end.
Definition in_tree (e : edge) : bool :=
  match e with L_V3 _ | V2_U _ | V_Root _ | U1_Second _ | U2_First _ => false | _ => true end.

Section Construction.
  Variable I : instance.
  Local Notation K := (heavy I).

  Definition clause_numbers : list nat := seq 0 (length (clauses I)).
  Definition places_in (c : nat) : list appearance := [(c, First); (c, Second); (c, Third)].
  Definition appearances : list appearance := flat_map places_in clause_numbers.

  Definition by_label (l l' : literal) : bool := label I (variable l) <=? label I (variable l').
  Definition literal_at (a : appearance) : literal :=
    nth (match snd a with First => 0 | Second => 1 | Third => 2 end)
        (sort by_label (nth (fst a) (clauses I) [])) {| variable := 1; sign := true |}.

  (** n_j for the label j of an appearance's variable, as an integer and as a rational. *)
  Definition size_at (a : appearance) : Z := n_of I (label I (variable (literal_at a))).
  Definition n_at (a : appearance) : Q := inject_Z (size_at a).

  (** Each appearance of a variable is linked to its next. *)
  Definition variables : list positive :=
    sort Pos.leb (nodup Pos.eq_dec (map (fun a => variable (literal_at a)) appearances)).
  Definition appearances_of (x : positive) : list appearance :=
    filter (fun a => Pos.eqb (variable (literal_at a)) x) appearances.
  Definition links : list link :=
    flat_map (fun x => let l := appearances_of x in combine l (tl l)) variables.

  (** A link joins a literal to itself or to its negation. The tree hangs u1 and u2 on anchors. *)
  Definition same_sign (k : link) : bool :=
    Bool.eqb (sign (literal_at (fst k))) (sign (literal_at (snd k))).
  Definition first_anchor (k : link) : node := if same_sign k then Middle (fst k) else End (fst k).
  Definition second_anchor (k : link) : node := Middle (snd k).

  Definition ends (e : edge) : node * node :=
    match e with
    | FalseEdge a => (start a, Middle a)
    | TrueEdge a => (Middle a, End a)
    | L_V1 a => (start a, V1 a)
    | V1_V2 a => (V1 a, V2 a)
    | V3_U a => (V3 a, End a)
    | L_V3 a => (start a, V3 a)
    | V2_U a => (V2 a, End a)
    | V_U c => (V c, End (c, Third))
    | V_Root c => (V c, Root)
    | U1_First k => (U1 k, first_anchor k)
    | U1_Second k => (U1 k, second_anchor k)
    | U2_Second k => (U2 k, second_anchor k)
    | U2_First k => (U2 k, first_anchor k)
    end.

  Definition edge_weight (e : edge) : Q :=
    match e with
    | FalseEdge _ | TrueEdge _ => 1
    | L_V1 _ | V1_V2 _ | V3_U _ | V_U _ | U1_First _ | U2_Second _ => K
    | L_V3 a => K + / (n_at a - 3)
    | V2_U a => (3 # 2) * K - / (n_at a + 1)
    | V_Root c => K + / n_at (c, First) + / (n_at (c, Second) - 3) + / (n_at (c, Third) - 3)
    | U1_Second k =>
        let n := n_at (fst k) in if same_sign k then K + / (2 * n) else K + / n + / (2 * n * n)
    | U2_First k => if same_sign k then K + / (2 * n_at (fst k)) else K
    end.

  Definition literal_nodes (a : appearance) : list node := [Middle a; End a; V1 a; V2 a; V3 a].
  Definition clause_nodes (c : nat) : list node := flat_map literal_nodes (places_in c) ++ [V c].
  Definition link_nodes (k : link) : list node := [U1 k; U2 k].

  Definition literal_edges (a : appearance) : list edge :=
    [FalseEdge a; TrueEdge a; L_V1 a; V1_V2 a; V3_U a; L_V3 a; V2_U a].
  Definition clause_edges (c : nat) : list edge :=
    flat_map literal_edges (places_in c) ++ [V_U c; V_Root c].
  Definition link_edges (k : link) : list edge :=
    [U1_First k; U1_Second k; U2_Second k; U2_First k].

  Definition sat_graph : graph node edge :=
    {| nodes := Root :: flat_map clause_nodes clause_numbers ++ flat_map link_nodes links;
       edges := flat_map clause_edges clause_numbers ++ flat_map link_edges links;
       tail_of := fun e => fst (ends e);
       head_of := fun e => snd (ends e);
       weight := edge_weight;
       directed := false;
       node_eq := node_dec;
       edge_eq := edge_dec |}.
  Definition sat_tree : list edge := filter in_tree (edges sat_graph).

  (** The paper's auxiliary leaves at [v], if the tree hangs [t] consistency players there.
      Their edges are free, so they are counted as further players at [v] itself. *)
  Definition auxiliary (v : node) (t : Z) : Z :=
    match v with
    | Middle _ => 2 - t
    | End (c, First) => size_at (c, First) - size_at (c, Second) - 7 - t
    | End (c, Second) => size_at (c, Second) - size_at (c, Third) - 7 - t
    | End (c, Third) => size_at (c, Third) - 6 - t
    | _ => 0
    end.
  Definition anchors : list node := map first_anchor links ++ map second_anchor links.
  Definition players_at : node -> positive :=
    let all := anchors in fun v => Z.to_pos (1 + auxiliary v (Z.of_nat (count_occ node_dec all v))).

  Definition sat_game : game sat_graph node := broadcast sat_graph Root players_at.
End Construction.

(** * The paper's words for players and for subsidies [b]. A light edge weighs 1. *)
Definition is_critical (v : node) : bool :=
  match v with V2 _ | V3 _ | V _ | U1 _ | U2 _ => true | _ => false end.
Definition subsidises (b : edge -> Q) (es : list edge) : Prop := forall e, In e es -> b e == 1.

Section Assignments.
  Variable I : instance.
  Implicit Types (b : edge -> Q) (s : node -> list edge).

  (** The instance is sound, and [s] is the state that its tree gives. *)
  Definition in_tree_state s : Prop :=
    is_instance I /\ is_tree_state (sat_graph I) Root (sat_tree I) s.

  (** No path is cheaper for a player at [v], whatever the other players would like to do. *)
  Definition stays b s (v : node) : Prop :=
    forall p, is_path (sat_graph I) v p Root ->
      cost (sat_game I) b s v <= deviation_cost (sat_game I) b s v p.

  Definition light b : Prop :=
    all_or_nothing (sat_graph I) b /\
    forall e, In e (edges (sat_graph I)) -> is_light e = false -> b e == 0.
  Definition balanced b : Prop :=
    forall a, In a (appearances I) -> (b (FalseEdge a) == 1 <-> ~ b (TrueEdge a) == 1).

  (** The paper's E(l): in each gadget of the variable of [l], the edge that makes [l] true. *)
  Definition edges_for (l : literal) : list edge :=
    map (fun a => if Bool.eqb (sign l) (sign (literal_at I a)) then TrueEdge a else FalseEdge a)
        (appearances_of I (variable l)).
  Definition consistent b : Prop :=
    forall l, subsidises b (edges_for l) \/ subsidises b (edges_for (negation l)).

  (** The subsidies that stand for these values of the variables. *)
  Definition subsidies_for (value : positive -> bool) (e : edge) : Q :=
    let is_true a := Bool.eqb (value (variable (literal_at I a))) (sign (literal_at I a)) in
    match e with
    | TrueEdge a => if is_true a then 1 else 0
    | FalseEdge a => if is_true a then 0 else 1
    | _ => 0
    end.
End Assignments.
