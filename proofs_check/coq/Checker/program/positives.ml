(* Extraction turns Coq's positive numbers into integers of any sign, and the theorem says nothing
   of the others: over a denominator of 0, every comparison passes. So what untrusted code makes
   goes through here. Trusted. *)

let positive n =
  if Z.sign n > 0 then n
  else Json.refuse "a fault of exactgame: a hint or a proof has a denominator that is not positive"

let rational (q : Proved.q) = ignore (positive q.qden); q

let hints ({ hanging; estimates; potentials } : Proved.hints) : Proved.hints =
  { hanging;
    estimates = { estimates with scale = positive estimates.scale };
    (* A player's potentials are computed once, and then read at each node. *)
    potentials = (fun i -> let at = potentials i in fun v -> rational (at v)) }

let step : Proved.step -> Proved.step = function
  | Move (move, scale) -> Move (move, rational scale)
  | (Divide _ | Round _ | Fix _ | Suppose _ | Refute _) as other -> other

let proof : Proved.bound_proof -> Proved.bound_proof = function
  | Multipliers moves -> Multipliers (Json.map (fun (move, q) -> (move, rational q)) moves)
  | CuttingPlanes (steps, used, unit) -> CuttingPlanes (Json.map step steps, used, rational unit)
