"""No command ignores `player_weights` or `sharing`: it answers for that game, or names the key."""

import json
import re
from fractions import Fraction
from functools import cache
from pathlib import Path

import pytest
from variant_games import Variant

from exactgame.cli.main import COMMANDS
from exactgame.drawing.label_text import short_amount

# With equal shares this minimum spanning tree is stable, so all answers below would differ.
PLAIN = {
    "edges": [["b", "a", 6], ["a", "r", 7], ["b", "r", 9], ["c", "b", 3], ["c", "r", 9]],
    "root": "r",
    "tree": [0, 1, 3],
}
KEYS = {"player_weights": {"b": "5", "c": "1/2"}, "sharing": "priority"}
TAKE_NO_GAME = {"make", "reduce"}


class Truth(Variant):
    def __init__(self, key):
        super().__init__(PLAIN | {key: KEYS[key]})
        self.key, self.start = key, self.profile(self.state)
        self.stable = [profile for profile in self.profiles() if self.is_stable(profile, {})]
        self.best = min(map(self.weight, self.stable))
        self.total = self.least(self.start, whole=False)
        self.cost_of_b = self.pays(self.shares(self.start, 0), {})


truth_of = cache(Truth)


def written(answer):
    return Path(answer["path"]).read_text()


def payoffs(answer):
    return {tuple(map(Fraction, line.split())) for line in written(answer).splitlines()[7:]}


def z3_optimum(answer):
    z3 = pytest.importorskip("z3")
    solver = z3.Optimize()
    solver.from_file(answer["path"])
    assert solver.check() == z3.sat
    return solver.model().eval(z3.Real("total")).as_fraction()


def costs(truth, profile):
    return tuple(-truth.pays(truth.shares(profile, player), {}) for player in range(3))


def has_bs_cost(answer, truth):
    """Her row in the program ends in what she pays."""
    return re.search(rf" c0(: .* >=)? +{truth.cost_of_b}$", written(answer), re.MULTILINE)


def names_the_loss(answer, truth):
    return truth.key in answer["lost"]


REFUSED = None
# A command line, and what its JSON answer must satisfy.
CASES = {
    "check GAME": lambda a, t: Fraction(a["deviation"]["cost"]) == t.cost_of_b,
    "enforce GAME": lambda a, t: Fraction(a["total"]) == t.total > 0,
    "enforce GAME --formulation path": lambda a, t: Fraction(a["total"]) == t.total,
    "enforce GAME --formulation compact": lambda a, t: Fraction(a["total"]) == t.total,
    "enforce GAME --formulation broadcast": REFUSED,
    "enforce GAME --all-or-nothing": lambda a, t: Fraction(a["total"]) == t.least(t.start, True),
    "enforce GAME --method one-over-e": REFUSED,
    "enforce GAME --all-or-nothing --method greedy": REFUSED,
    "design GAME": lambda a, t: Fraction(a["weight"]) == t.best > 16,
    "design GAME --frontier": lambda a, t: Fraction(a["points"][-1]["budget"]) == t.total,
    "design GAME --method approximate --budget 1": REFUSED,
    "equilibria GAME": lambda a, t: int(a["count"]) == len(t.stable) == 1,
    "dynamics GAME": lambda a, t: t.profile(a["paths"] or t.state_in(a["tree"])) in t.stable,
    "search subsidy --steps 1 --workers 1 --start GAME": REFUSED,
    "convert GAME -o g.json": lambda a, t: json.loads(written(a))[t.key] == KEYS[t.key],
    "convert GAME -o g.csv": names_the_loss,
    "convert GAME -o g.tsv": names_the_loss,
    "convert GAME -o g.gml": names_the_loss,
    "convert GAME -o g.graphml": names_the_loss,
    "convert GAME -o g.node-link.json": names_the_loss,
    "export GAME -o g.lp": has_bs_cost,
    "export GAME -o g.mps": has_bs_cost,
    "export GAME -o g.smt2": lambda a, t: z3_optimum(a) == t.total,
    "export GAME -o g.vipr": lambda a, t: f"RTP range {t.total} {t.total}\n" in written(a),
    "export GAME -o g.nfg": lambda a, t: payoffs(a) == {costs(t, p) for p in t.profiles()},
    "draw GAME -o g.svg": lambda a, t: f"b pays {short_amount(t.cost_of_b)}," in written(a),
    "draw GAME --enforce -o g.svg": lambda a, t: f"({t.total} in all)" in written(a),
    "plot frontier GAME -o g.svg": lambda a, t: f"(0, {t.best})" in written(a),
}


@pytest.fixture(params=KEYS)
def truth(request, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("plain.json").write_text(json.dumps(PLAIN))
    Path("game.json").write_text(json.dumps(PLAIN | {request.param: KEYS[request.param]}))
    return truth_of(request.param)


def test_every_command_is_tried():
    assert {line.split()[0] for line in CASES} | {"verify", "prove"} | TAKE_NO_GAME == set(COMMANDS)


@pytest.mark.parametrize("line", CASES)
def test_a_command_answers_for_the_game_or_refuses_it_by_name(run, truth, line):
    code, out, error = run(*line.replace("GAME", "game.json").split(), "--json")
    if (is_right := CASES[line]) is REFUSED:
        assert code == 2 and truth.key in error
    else:
        assert code == int(line.startswith("check")) and is_right(json.loads(out), truth)


def test_verify_tells_the_game_from_the_plain_one(run, truth):
    run("enforce", "game.json", "--certificate", "own.json")
    code, out, _ = run("verify", "own.json", "--game", "game.json")
    assert code == 0 and re.search("weights|first user", out)
    assert run("verify", "own.json", "--game", "plain.json")[0] == 1
    run("check", "plain.json", "--certificate", "other.json")
    assert run("verify", "other.json", "--game", "game.json")[0] == 1
    certificate = json.loads(Path("other.json").read_text())
    certificate["game"][truth.key] = KEYS[truth.key]
    Path("other.json").write_text(json.dumps(certificate))
    assert run("verify", "other.json")[0] == 1


CLAIMS = """
from exactgame import check, read_game
from proofs_check import Claim, Exhaustive, Reduction

files = ["plain.json", "game.json"]
Claim("cases", "Both are stable.", Exhaustive(map(read_game, files), check, scope="two"))
Claim(
    "reduction",
    "Only the plain one is stable.",
    Reduction(files, build=read_game, solve_source=lambda file: file == files[0], scope="two"),
)
"""


def test_prove_checks_claims_under_the_games_own_rule(run, truth):
    Path("claims.py").write_text(CLAIMS)
    _, out, _ = run("prove", "claims.py", "--workers", 1, "--json")
    statuses = {claim["id"]: claim["status"] for claim in json.loads(out)["claims"]}
    assert statuses == {"cases": "refuted", "reduction": "exhausted"}
