"""The Python verifier and the Coq checker agree on whether a certificate proves its claim."""

import copy
import json
import random
import re
from collections import Counter
from contextlib import suppress
from fractions import Fraction
from pathlib import Path

import pytest
from forgery import _places as places
from hypothesis import given, settings
from small_games import HUGE_COUNTS, NEAR_TIES, game_files

from exactgame import Game, check, enforce, verifier
from exactgame.verifier.core.game import read_game
from exactgame.verifier.core.state import read_state
from exactgame.verifier.enforcement.all_or_nothing import proved_integer_bound
from proofs_check.coq import checker, toolchain

FROZEN = Path(__file__).parents[2] / "frozen"
KNOWN = ("check", "enforce", "enforce-all-or-nothing")
ODD_VALUES = [
    None,
    True,
    False,
    0,
    1,
    -1,
    10**30,
    0.5,
    [],
    {},
    [0],
    "",
    "1/0",
    "1e99999",
    "bounded",
]
SPELLINGS = ["+1", "1.", ".5", "1E0", " 2 / 4 ", "01", "-0", "1_0", "0x1", "1/-2", "- 1/2", "1e"]


@pytest.fixture(scope="module")
def genuine(ocaml):
    """The released certificates, and those of small games of every kind."""
    released = [json.loads(p.read_text()) for p in sorted(FROZEN.glob("*/*.certificate.json"))]
    certificates = [each for each in released if each["claim"]["problem"] in KNOWN]

    @settings(max_examples=70)
    @given(
        game_files(subsidised=True, nodes=6)
        | game_files(weights=NEAR_TIES, counts=HUGE_COUNTS, nodes=4)
    )
    def solve(document):
        game = Game.from_json(document)
        results = check(game), enforce(game, budget=1), enforce(game, all_or_nothing=True)
        certificates.extend(result.certificate() for result in results)

    solve()
    return certificates


def nudged(value, rng):
    """A number near this one, which leaves the certificate well formed."""
    if isinstance(value, bool):
        return not value
    if isinstance(value, int):
        return rng.choice([value + 1, value - 1, -value, 2 * value])
    if isinstance(value, str) and "e" not in value:
        with suppress(ValueError, ZeroDivisionError):
            step = rng.choice([1, Fraction(1, 2), Fraction(1, 10**500)])
            return str(Fraction(value) + rng.choice([step, -step]))
    return value


def altered(certificate, rng):
    forged = copy.deepcopy(certificate)
    for _ in range(rng.choice([1, 1, 2])):
        part = forged[rng.choice(["game", "claim", "proof"])]
        if not (spots := list(places(part))):
            continue
        (holder, key), (lender, lent) = rng.choices(spots, k=2)
        action = rng.choice(["nudge", "nudge", "nudge", "replace", "borrow", "remove", "repeat"])
        if action == "remove":
            del holder[key]
        elif action == "repeat" and isinstance(holder, list):
            holder.append(copy.deepcopy(holder[key]))
        elif action == "borrow":
            holder[key] = copy.deepcopy(lender[lent])
        elif action == "replace":
            holder[key] = copy.deepcopy(rng.choice(ODD_VALUES + SPELLINGS))
        else:
            holder[key] = nudged(holder[key], rng)
    return forged


def deviation_without_gain():
    """Several values must change together for this, so chance does not find it."""
    certificate = json.loads((FROZEN / "v1" / "check-no.certificate.json").read_text())
    certificate["game"]["subsidies"] = {"1": "1/2"}
    certificate["claim"]["deviation"] |= {"cost": "1", "gain": "0"}
    return certificate


def with_other_states(certificate):
    """The same claim with the state left out, and with paths given as their union."""
    game = {k: v for k, v in certificate["game"].items() if k not in ("tree", "paths")}
    yield certificate | {"game": game}
    if "paths" in certificate["game"]:
        tree = sorted(set().union(*certificate["game"]["paths"]))
        yield certificate | {"game": game | {"tree": tree}}


def random_derivation(certificate, rng):
    """Right steps that no solver would take, after the certificate's own moves."""
    steps = [step for step in certificate["proof"]["steps"] if step["rule"] == "move"]
    edges = range(len(certificate["game"]["edges"]))
    for _ in range(6):
        step = {"lines": rng.choices(range(len(steps)), k=2), "divisor": rng.randint(1, 9)}
        if rng.random() < 0.3:
            step |= {"rule": "divide", "times": rng.choices(range(4), k=2)}
        else:
            flip = rng.choices(edges, k=2)
            step |= {"rule": "round", "times": rng.choices(range(-2, 4), k=2), "flip": flip}
        steps.append(step)
    return {"steps": steps, "lines": [len(steps) - 1], "times": [1], "unit": "3/7"}


def agreed_verdicts(certificates, folder):
    """How often each verdict or reason of the Coq checker came up."""
    texts = [json.dumps(certificate) for certificate in certificates]
    paths = [folder / f"{number}.json" for number in range(len(texts))]
    for path, text in zip(paths, texts, strict=True):
        path.write_text(text)
    answers = checker.run(paths)
    for text, answer in zip(texts, answers, strict=True):
        verdict = verifier.verify(verifier.parse(text))
        assert verdict.valid == ("claim" in answer), (verdict, answer, text)
    return Counter("valid" if "claim" in answer else answer.get("reason") for answer in answers)


def test_genuine_certificates(genuine, tmp_path):
    assert agreed_verdicts(genuine, tmp_path) == {"valid": len(genuine)}


def test_states_that_are_left_out(genuine, tmp_path):
    counts = agreed_verdicts([c for each in genuine for c in with_other_states(each)], tmp_path)
    assert 50 < counts["valid"] < counts.total() - 50


def test_only_spaces_may_stand_inside_a_fraction(ocaml, tmp_path):
    certificate = enforce(Game([["r", "a", 2]], root="r")).certificate()
    spellings = ["4 / 2", "\t4/2\n", "4\t/2", "4/\n2", "+ 4/2", "+\t4/2"]
    spelt = [certificate | {"claim": certificate["claim"] | {"weight": w}} for w in spellings]
    assert agreed_verdicts(spelt, tmp_path)["valid"] == 2


def test_both_derive_the_very_same_bound(genuine, tmp_path):
    rng, certificates = random.Random(2), []
    with_moves = [c for c in genuine if any("scale" in s for s in c["proof"].get("steps", ()))]
    for each in rng.choices(with_moves, k=200):
        proof, claim = random_derivation(each, rng), each["claim"]
        bound = proved_integer_bound(read_state(read_game(each["game"]), each["game"]), proof)
        for lower in (bound, bound + Fraction(1, 10**500)):
            status = "optimal" if lower == Fraction(claim["total"]) else "bounded"
            stated = claim | {"lower_bound": str(lower), "status": status}
            certificates.append(each | {"claim": stated, "proof": proof})
    counts = agreed_verdicts(certificates, tmp_path)
    assert counts == {"valid": 200, "the proof does not reach the lower bound": 200}


def test_altered_certificates(genuine, tmp_path):
    rng = random.Random(1)
    with_steps = [each for each in genuine if len(each["proof"].get("steps", ())) > 2]
    longest = max(with_steps, key=lambda each: len(each["proof"]["steps"]))
    chosen = [*genuine * 18, *rng.choices(with_steps, k=800), *[longest] * 200]
    forgeries = [altered(each, rng) for each in chosen]
    counts = agreed_verdicts([*forgeries, deviation_without_gain()], tmp_path)
    assert counts.total() > 4000 and counts["valid"] > 500

    # Every rule of the proved checker must have rejected something.
    report = (toolchain.SOURCES / "Checker" / "program" / "report.ml").read_text()
    reasons = re.findall(r'^  \| \w+ -> "(.+)"$', report, re.M)
    assert len(reasons) == 16 and [reason for reason in reasons if not counts[reason]] == []
