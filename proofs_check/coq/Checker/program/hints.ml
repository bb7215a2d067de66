(* The hints that the checker asks for. Not trusted: it checks each one. The game may yet turn out
   to be faulty, and then any hints will do. *)

let integers = To_coq.table Fun.id Z.zero

(* Weights less the subsidies under which the claim says that the state is stable. *)
let net_weights (game : Game.t) (claim : Proved.certified_claim) =
  match claim.claimed_finding with
  | Enforced { claimed_subsidies; _ } ->
      let subsidy e = let q = claimed_subsidies (Z.of_int e) in Q.make q.qnum q.qden in
      Array.mapi (fun e weight -> Q.sub weight (subsidy e)) game.weights
  | _ -> Array.map2 Q.sub game.weights game.subsidies

let tree_loads (game : Game.t) (tree : Forest.t) multiplicity =
  let below = Array.copy multiplicity and loads = Array.map (fun _ -> Z.zero) game.ends in
  let pass_up v =
    loads.(tree.parent_edge.(v)) <- below.(v);
    below.(tree.parent.(v)) <- Z.add below.(tree.parent.(v)) below.(v)
  in
  List.iter pass_up (List.rev tree.order);
  loads

(* Skew-binary jumps: a node doubles its parent's jump when two in a row are equally long. *)
let jumps ({ parent; depth; order; _ } : Forest.t) =
  let jump = Array.copy parent in
  let length v = depth.(v) - depth.(jump.(v)) in
  let extend v =
    let above = parent.(v) in
    if length above = length jump.(above) then jump.(v) <- jump.(jump.(above))
  in
  List.iter extend order;
  jump

(* The scale is fine enough to tell a share of the heaviest edge from a newcomer's. *)
let estimates (tree : Forest.t) loads (net : Q.t array) : Proved.estimate_hints =
  let heaviest = Array.fold_left Q.max Q.zero net in
  let smallness = max 0 (Z.numbits heaviest.den - Z.numbits heaviest.num) in
  let bits = 64 + smallness + (2 * Z.numbits (Array.fold_left Z.max Z.zero loads)) in
  let running_cost divide newcomers =
    let cost = Array.map (fun _ -> Z.zero) tree.parent in
    let pay v =
      let e = tree.parent_edge.(v) in
      let sharers = Z.add loads.(e) newcomers in
      let share = divide (Z.shift_left net.(e).num bits) (Z.mul net.(e).den sharers) in
      cost.(v) <- Z.add cost.(tree.parent.(v)) share
    in
    List.iter pay tree.order;
    integers cost
  in
  { jump = To_coq.integer_table (jumps tree);
    scale = Z.shift_left Z.one bits;
    stay_above = running_cost Z.cdiv Z.zero;
    join_below = running_cost Z.fdiv Z.one }

module Frontier = Set.Make (struct
  type t = Q.t * int
  let compare (p, u) (q, v) = match Q.compare p q with 0 -> Int.compare u v | order -> order
end)

(* What is left of a player's own cost once she has reached each node, or 0 if nothing is:
   Dijkstra's algorithm from her source. *)
let potentials (game : Game.t) (entries : Game.entry array) net =
  let loads = Array.map (fun _ -> Z.zero) game.ends in
  let carry (entry : Game.entry) e = loads.(e) <- Z.add loads.(e) entry.count in
  Array.iter (fun (entry : Game.entry) -> List.iter (carry entry) entry.path) entries;
  let leaving = Array.map (fun _ -> []) game.names in
  let link e u v = leaving.(u) <- (e, v) :: leaving.(u) in
  Array.iteri (fun e (u, v) -> link e u v; if not game.directed then link e v u) game.ends;
  let joining = Array.mapi (fun e x -> Q.div x (Q.of_bigint (Z.succ loads.(e)))) net in
  fun i ->
    let { Game.source; path; _ } = entries.(i) and price = Array.copy joining in
    List.iter (fun e -> price.(e) <- Q.div net.(e) (Q.of_bigint loads.(e))) path;
    let cost = List.fold_left (fun cost e -> Q.add cost price.(e)) Q.zero path in
    let distance = Array.map (fun _ -> cost) game.names in
    let relax reached frontier (e, u) =
      let further = Q.add reached price.(e) in
      if Q.geq further distance.(u) then frontier
      else
        let others = Frontier.remove (distance.(u), u) frontier in
        distance.(u) <- further;
        Frontier.add (further, u) others
    in
    let rec settle frontier =
      match Frontier.min_elt_opt frontier with
      | None -> Array.map (fun d -> if Q.equal d cost then Q.zero else Q.sub cost d) distance
      | Some ((reached, v) as nearest) ->
          settle (List.fold_left (relax reached) (Frontier.remove nearest frontier) leaving.(v))
    in
    distance.(source) <- Q.zero;
    settle (Frontier.singleton (Q.zero, source))

let none : Proved.hints =
  let zero _ = Z.zero in
  { hanging = { up = zero; up_edge = zero; level = zero; hinted_load = zero };
    estimates = { jump = zero; scale = Z.one; stay_above = zero; join_below = zero };
    potentials = (fun _ _ -> To_coq.rational Q.zero) }

let find (game : Game.t) claim : Proved.hints =
  let net = Array.map (Q.max Q.zero) (net_weights game claim) in
  match game.players with
  | Broadcast { root; multiplicity; tree } ->
      let tree = Forest.hang (Array.length game.names) game.ends tree [ root ] in
      let loads = tree_loads game tree multiplicity in
      let hanging : Proved.tree_hints =
        { up = To_coq.integer_table tree.parent;
          up_edge = To_coq.integer_table tree.parent_edge;
          level = To_coq.integer_table tree.depth;
          hinted_load = integers loads }
      in
      { none with hanging; estimates = estimates tree loads net }
  | General entries ->
      let of_player = potentials game entries net in
      { none with potentials = (fun i -> To_coq.rational_table (of_player (Z.to_int i))) }
