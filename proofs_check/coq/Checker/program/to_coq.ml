(* OCaml's values as those of Meaning.v. Trusted. *)

let rational (q : Q.t) : Proved.q = { qnum = q.num; qden = q.den }
let integers = Json.map Z.of_int

(* A function of the position, over a copy that nothing else can change. *)
let table convert default array =
  let values = Array.map convert array in
  fun i ->
    let i = try Z.to_int i with Z.Overflow -> -1 in
    if 0 <= i && i < Array.length values then values.(i) else default

let integer_table = table Z.of_int Z.zero
let rational_table = table rational (rational Q.zero)

let players : Game.players -> Proved.players_and_state = function
  | Broadcast { root; multiplicity; tree } ->
      Broadcast (Z.of_int root, table Fun.id Z.one multiplicity, integers tree)
  | General entries ->
      let column (part : Game.entry -> _) = Array.map part entries in
      General
        ( Z.of_int (Array.length entries),
          integer_table (column (fun entry -> entry.source)),
          integer_table (column (fun entry -> entry.target)),
          table Fun.id Z.one (column (fun entry -> entry.count)),
          table integers [] (column (fun entry -> entry.path)) )

let game (game : Game.t) : Proved.game_file =
  { node_count = Z.of_int (Array.length game.names);
    edge_count = Z.of_int (Array.length game.ends);
    tails = integer_table (Array.map fst game.ends);
    heads = integer_table (Array.map snd game.ends);
    weights = rational_table game.weights;
    is_directed = game.directed;
    given_subsidies = rational_table game.subsidies;
    who_plays = players game.players }
