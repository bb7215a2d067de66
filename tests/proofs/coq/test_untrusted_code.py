"""Faults in hints.ml and proof.ml, which are not trusted, get no false claim accepted."""

import json
import shutil

import pytest

from proofs_check.coq import checker, toolchain
from proofs_check.coq.programs import run_program

# Each makes values that the extracted types allow and Coq's do not.
FAULTS = {
    "hints.ml": """
let find (game : Game.t) claim : Proved.hints =
  let h = find game claim in
  match (claim.Proved.claimed_finding, game.players) with
  | Stable, Broadcast _ ->
      { h with estimates = { none.estimates with jump = h.estimates.jump; scale = Z.zero } }
  | Stable, General _ ->
      { h with potentials = (fun _ v -> { qnum = Z.sub Z.one v; qden = Z.zero }) }
  | _ -> h
""",
    "proof.ml": """
let read game problem value : Proved.bound_proof =
  let spoil (q : Proved.q) = if Z.equal q.qnum (Z.of_int 7) then { q with qden = Z.zero } else q in
  let step : Proved.step -> Proved.step = function Move (m, q) -> Move (m, spoil q) | s -> s in
  match read game problem value with
  | Multipliers moves -> Multipliers (map (fun (m, q) -> (m, spoil q)) moves)
  | CuttingPlanes (steps, used, unit) -> CuttingPlanes (map step steps, used, spoil unit)
""",
}
# The player is on the dearer of two edges, so she moves, and a subsidy of 2 is enough to keep her.
GRAPH = {"edges": [["a", "r", 2], ["a", "r", 1]], "tree": [0]}
STABLE = {"problem": "check", "equilibrium": True, "deviation": None}
NEEDS_3 = {"subsidies": {"0": 2}, "total": 2, "lower_bound": 3, "status": "bounded"}
WHOLE = NEEDS_3 | {"problem": "enforce-all-or-nothing"}
MOVE = {"player": "a", "edge": 1}


def cutting_planes(scale, unit):
    steps = [MOVE | {"rule": "move", "scale": scale}]
    return {"steps": steps, "lines": [0], "times": [1], "unit": unit}


@pytest.fixture(scope="module")
def faulty_program(ocaml, tmp_path_factory):
    sources = shutil.copytree(toolchain.SOURCES, tmp_path_factory.mktemp("faulty") / "coq")
    for name, fault in FAULTS.items():
        with (sources / "Checker" / "program" / name).open("a") as file:
            file.write(fault)
    return checker.program(sources)


@pytest.mark.parametrize(
    ("players", "claim", "proof"),
    [
        ({"root": "r"}, STABLE, {}),
        ({"players": [["a", "r"]]}, STABLE, {}),
        ({"root": "r"}, NEEDS_3 | {"problem": "enforce"}, {"deviations": [MOVE | {"weight": 7}]}),
        ({"root": "r"}, WHOLE, cutting_planes(scale=7, unit=1)),
        ({"root": "r"}, WHOLE, cutting_planes(scale=1, unit=7)),
    ],
    ids=["scale", "potential", "multiplier", "move", "unit"],
)
def test_a_denominator_of_zero_never_reaches_the_checker(faulty_program, players, claim, proof):
    parts = {"game": GRAPH | players, "claim": claim | {"weight": 2}, "proof": proof}
    text = json.dumps({"format": "exactgame-certificate/1"} | parts)
    answer = json.loads(run_program(faulty_program, ["-"], text.encode()))
    assert "not positive" in answer.get("refused", ""), answer
