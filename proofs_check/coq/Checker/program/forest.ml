(* Forests of edges, each given by its two ends. Trusted only where a game leaves out its tree or
   its paths: there this file decides which state is meant. *)

(* [order] lists the nodes that have a parent, parents first. *)
type t = { parent : int array; parent_edge : int array; depth : int array; order : int list }

(* Hang the edges from each of [tops] in turn. An edge that closes a cycle is left out. *)
let hang node_count (ends : (int * int) array) edges tops =
  let touching = Array.make node_count [] in
  let touch e u v = touching.(u) <- (e, v) :: touching.(u) in
  List.iter (fun e -> let u, v = ends.(e) in touch e u v; touch e v u) edges;
  let parent = Array.init node_count Fun.id and parent_edge = Array.make node_count (-1) in
  let depth = Array.make node_count (-1) and order = ref [] and queue = Queue.create () in
  let reach u (e, v) =
    if depth.(v) < 0 then (
      parent.(v) <- u;
      parent_edge.(v) <- e;
      depth.(v) <- depth.(u) + 1;
      order := v :: !order;
      Queue.add v queue)
  in
  let grow top =
    if depth.(top) < 0 then (depth.(top) <- 0; Queue.add top queue);
    while not (Queue.is_empty queue) do
      let u = Queue.pop queue in
      List.iter (reach u) touching.(u)
    done
  in
  List.iter grow tops;
  { parent; parent_edge; depth; order = List.rev !order }

let path { parent; parent_edge; depth; _ } source target =
  let rec climb u up v down =
    if u = v then List.rev_append up down
    else if depth.(u) > depth.(v) then climb parent.(u) (parent_edge.(u) :: up) v down
    else if depth.(v) > 0 then climb u up parent.(v) (parent_edge.(v) :: down)
    else Json.invalid "the tree does not join a player to her target"
  in
  climb source [] target []

(* Kruskal's minimum spanning forest, with ties broken by position. *)
let kruskal node_count ends weights =
  let leader = Array.init node_count Fun.id in
  let rec find v =
    if leader.(v) = v then v else (leader.(v) <- leader.(leader.(v)); find leader.(v))
  in
  let joins e =
    let u = find (fst ends.(e)) and v = find (snd ends.(e)) in
    leader.(u) <- v;
    u <> v
  in
  List.init (Array.length ends) Fun.id
  |> List.stable_sort (fun e f -> Q.compare weights.(e) weights.(f))
  |> List.filter joins |> List.sort compare
