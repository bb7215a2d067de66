import json
from fractions import Fraction

import pytest

import exactgame


@pytest.fixture(scope="module")
def record(examples):
    return exactgame.read_game(examples / "all_or_nothing_record.json")


def test_the_certificate_proves_the_share_that_the_docs_give(run, examples, record):
    path = examples / "all_or_nothing_record.certificate.json"
    assert run("verify", path, "--game", examples / "all_or_nothing_record.json")[0] == 0
    claim = json.loads(path.read_text())["claim"]
    share = Fraction(claim["lower_bound"]) / record.weight
    assert claim["problem"] == "enforce-all-or-nothing" and share > Fraction("0.6227")
    assert f"{share} = " in (examples.parent / "docs" / "open-questions.md").read_text()
    assert record.weight == record.with_state().weight


def test_listing_every_stable_set_gives_the_same_subsidy(record):
    size = len(record.players)
    assert record.loads[:size] == tuple(range(size, 0, -1))
    spokes = {u: weight for u, v, weight in record.edges[size:] if v == "r"}
    # The record is a path. Heeding only the moves to a spoke can only lower the subsidy.
    kept_at_cost = {Fraction(0): Fraction(0)}
    for (node, _, weight), load in zip(record.edges[:size], record.loads, strict=False):
        options = [*kept_at_cost.items()]
        options += [(kept + weight, cost + weight / load) for kept, cost in options]
        kept_at_cost = {}
        for kept, cost in options:
            if cost <= spokes.get(node, cost):
                kept_at_cost[kept] = min(cost, kept_at_cost.get(kept, cost))
    needed = exactgame.enforce(record, all_or_nothing=True).total
    assert record.weight - max(kept_at_cost) == needed
