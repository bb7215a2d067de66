"""`exactgame prove` on users' files."""

import json
import re
from html.parser import HTMLParser

import pytest

from exactgame import verify

HEAD = "from proofs_check import *\n"
TRUE = "Claim('true', 'It is.', Exhaustive(range(50), lambda k: f'{k} is fine', scope='k'))\n"


@pytest.fixture
def prove_text(run, tmp_path):
    def prove(text, *options, encoding="utf-8"):
        (tmp_path / "mine.py").write_text(text, encoding=encoding)
        return run("prove", tmp_path / "mine.py", *options)

    return prove


def test_the_tutorial_goes_from_a_counterexample_to_a_proof(run, examples, tmp_path):
    saved = tmp_path / "c.json"
    code, out, _ = run("prove", examples / "majority_draft.py", "--certificate", saved, "--json")
    assert (code, json.loads(out)["claims"][0]["status"]) == (1, "refuted")
    assert verify(saved).valid
    assert json.loads(saved.read_text())["claim"]["deviation"]["source"] == "p"
    _, out, _ = run("prove", examples / "majority_range.py", "--json")
    # The exit must cover 1/(n + 2), and stay below 1/(n + 3) + 1/(n + 4) already at n = 0.
    assert json.loads(out)["claims"][0]["ranges"][0]["intervals"] == [
        {"low": "1", "low_open": False, "high": "7/6", "high_open": True}
    ]
    assert run("prove", examples / "majority.py")[0] == 0


def test_proofs_are_saved_for_the_claims_that_hold(prove_text, run, tmp_path):
    text = HEAD + TRUE.replace("scope='k'", "scope='k', complete=True")
    text += "import sympy\nx = sympy.Symbol('x')\n"
    text += "Claim('square', 'Pigs fly.', Relations({'Cows too': (x**2 + 1, '>', x)}))\n"
    text += "Claim('half', '', Relations({'a': (x, '>=', x)}), Relations({'b': (x, '>', 0)}))\n"
    code, out, err = prove_text(text, "--proofs", tmp_path / "proofs", "--json")
    checked_by = [claim["checked_by"] for claim in json.loads(out)["claims"]]
    assert (code, checked_by) == (1, [["engine"], ["engine", "verifier"], ["engine"]])
    assert "no proof to save for true" in err
    assert [path.name for path in (tmp_path / "proofs").iterdir()] == ["square.json"]
    code, out, _ = run("verify", tmp_path / "proofs" / "square.json")
    assert code == 0 and "For all real x:\n   x**2 + 1 > x" in out
    assert "Pigs" not in out and "Cows" not in out
    assert prove_text(text, "--proofs", tmp_path / "proofs", "--mutate")[0] == 2


def test_the_tutorial_shows_its_files_as_they_are(examples):
    page = (examples.parent / "docs" / "tutorial-gadget.md").read_text()
    files = "".join(path.read_text() for path in examples.glob("*.py"))
    blocks = re.findall(r"^```python\n(.*?)^```", page, re.M | re.S)
    assert blocks
    assert [block for block in blocks if block not in files] == []


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x = (\n", "mine.py, line 1: not valid Python"),
        ("\nimport no_such_module\n", "line 2: ModuleNotFoundError"),
        ("x = 1\n", "declares no Claim"),
        ("", "declares no Claim"),
        ("raise SystemExit(0)\n", "line 1: the file tries to end the program"),
        ("def f(): f()\nf()\n", "RecursionError"),
        ("import sympy\nx = sympy.Symbol('x')\n0 < x < 1\n", "as two inequalities"),
        (HEAD + "Gadget(Blueprint())\n", "line 2: Gadget: no edge is in the state"),
        (HEAD + TRUE + TRUE, "two claims have the id 'true'"),
        (HEAD + TRUE.replace("f'{k} is fine'", "1 / k"), "line 2, claim true: ZeroDivisionError"),
    ],
)
def test_a_broken_file_gets_its_cause_and_line(prove_text, text, message):
    code, out, err = prove_text(text)
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert message in err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["lemma4"], "did you mean lemma-4"),
        (["absent.py"], "absent.py"),
        (["claim-8", "--mutate"], "nothing to mutate"),
        (["claim-8", "--time-limit", "-1"], "time limit"),
        (["claim-8", "--workers", "0"], "workers"),
        (["--mutate", "--thorough"], "not allowed with"),
    ],
)
def test_bad_arguments(run, arguments, message):
    code, _, err = run("prove", *arguments)
    assert (code, message in err) == (2, True)


def test_the_input_is_never_overwritten(prove_text, tmp_path):
    assert prove_text(HEAD + TRUE, "--report", tmp_path / "mine.py")[0] == 2
    assert (tmp_path / "mine.py").read_text() == HEAD + TRUE


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_may_print_and_import_its_neighbours(prove_text, tmp_path, encoding):
    (tmp_path / "neighbour_of_mine.py").write_text("LIMIT = 3\n")
    text = HEAD + "import neighbour_of_mine\nprint('é')\n" + TRUE
    code, out, err = prove_text(text, "--json", encoding=encoding)
    assert (code, json.loads(out)["claims"][0]["cases"], err) == (0, 50, "é\n")


def test_an_id_picks_one_claim_of_a_file(prove_text):
    text = HEAD + TRUE + "Claim('false', '', Relations({'it': (1, '>', 2)}))\n"
    assert (prove_text(text)[0], prove_text(text, "true")[0]) == (1, 0)


def test_the_time_limit_leaves_claims_undecided(prove_text):
    endless = "Claim('long', '', Exhaustive(itertools.count, lambda k: True, scope='k'))\n"
    text = HEAD + "import itertools\n" + TRUE + endless
    code, out, _ = prove_text(text, "--time-limit", "1", "--workers", "1", "--json")
    assert (code, json.loads(out)["claims"][1]["status"]) == (3, "undecided")


def test_workers_give_the_same_results(prove_text):
    text = HEAD + "from hypothesis import strategies as st\n" + TRUE
    text += "Claim('false', '', Exhaustive(range(99), lambda k: k not in (31, 44), scope='k'))\n"
    text += "Claim('drawn', '', Sampled(st.integers(0, 999), lambda k: True, scope='k'))\n"
    alone = prove_text(text, "--json", "--workers", "1")
    assert alone == prove_text(text, "--json", "--workers", "2")
    assert json.loads(alone[1])["claims"][1]["counterexample"]["case"] == "31"


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.links, self.words = [], [], ""
        self.feed(path.read_text())

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for name, value in attributes if name in ("href", "src")]

    def handle_data(self, data):
        self.words += data


@pytest.mark.parametrize("options", [[], ["--mutate"]])
def test_the_report_stands_alone_and_keeps_names_as_text(prove_text, tmp_path, options):
    name = "<script>\x1b[2J"
    text = HEAD + (
        f"name, plan = {name!r}, Blueprint('r')\n"
        "plan.add_edge('r', name, 1, tree=True, role=name)\n"
        "plan.add_edge('r', name, 1)\n"
        "gadget = Gadget(plan, name=name)\n"
        "Claim('a', name, Stability(gadget), assumptions=[name], scope=name)\n"
        "Claim('b', name, Stability(gadget, stable=False), correction=name)\n"
    )
    code, out, _ = prove_text(text, "--report", tmp_path / "page.html", *options)
    page = Page(tmp_path / "page.html")
    assert (code, "\x1b" in out) == (0, False)
    assert ("svg" in page.tags, "script" in page.tags, name in page.words) == (True, False, True)
    assert all(link.startswith(("#", "data:")) for link in page.links)
