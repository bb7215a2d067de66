import json

import pytest


@pytest.mark.parametrize(
    ("arguments", "code", "keys"),
    [
        ("design", 0, {"status": "optimal", "ratio": "1769/1126", "total": "0"}),
        ("design --budget 1/2", 0, {"weight": "1357", "optimum": "1126"}),
        ("design --budget 1/2 --all-or-nothing", 0, {"weight": "1769"}),
        ("design --max-weight 1769", 0, {"feasible": True}),
        ("design --max-weight 1768.99", 1, {"feasible": False}),
        ("design --max-weight 1500 --time-limit 0", 3, {"feasible": None}),
        ("design --time-limit 0", 3, {"weight": "1769", "optimum": None, "ratio": None}),
        ("design --frontier", 0, {"status": "optimal"}),
        ("design --frontier --time-limit 0", 3, {"status": "bounded"}),
        ("equilibria", 0, {"count": 1, "best": "1769", "price_of_anarchy": "1769/1126"}),
        ("equilibria --time-limit 0", 3, {"count": None, "worst": None}),
        ("dynamics", 0, {"equilibrium": True, "weight": "1769"}),
        ("dynamics --time-limit 0", 3, {"equilibrium": None}),
    ],
)
def test_exit_codes_keys_and_certificates(run, examples, tmp_path, arguments, code, keys):
    game, certificate = examples / "three_players.json", tmp_path / "c.json"
    outcome, out, _ = run(*arguments.split(), game, "--json", "--certificate", certificate)
    assert outcome == code and keys.items() <= json.loads(out).items()
    assert run("verify", certificate, "--game", game)[0] == 0


@pytest.mark.parametrize("arguments", ["--frontier --budget 0", "--budget=-1", "--max-weight x"])
def test_bad_options(run, examples, arguments):
    code, out, error = run("design", examples / "triangle.json", *arguments.split())
    assert (code, out) == (2, "") and ("budget" in error or "max weight" in error)
