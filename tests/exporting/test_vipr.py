import shutil
import subprocess
from fractions import Fraction

import pytest
from brute_force import Definitions
from hypothesis import given, settings
from small_games import HUGE_COUNTS, NEAR_TIES, game_files
from variant_games import Variant, questions

from exactgame import Game, read_game
from exactgame.constructions import grid
from exactgame.exporting.vipr import vipr_text

needs_viprchk = pytest.mark.skipif(not shutil.which("viprchk"), reason="viprchk is not on the PATH")
both_kinds = pytest.mark.parametrize("whole", [False, True], ids=["fractional", "all-or-nothing"])
GAMES = game_files() | game_files(weights=NEAR_TIES, counts=HUGE_COUNTS, nodes=4)


def accepted(text, folder):
    (path := folder / "proof.vipr").write_text(text)
    return subprocess.run(["viprchk", path], capture_output=True).returncode == 0


def claimed(text):
    (line,) = (line for line in text.splitlines() if line.startswith("RTP"))
    return Fraction(line.split()[-1])


@needs_viprchk
@both_kinds
@settings(max_examples=40)
@given(document=GAMES)
def test_viprchk_confirms_the_true_optimum(whole, document, tmp_path_factory):
    truth = Definitions(document)
    least = (truth.least_all_or_nothing if whole else truth.least_subsidy)(truth.state)
    text = vipr_text(Game.from_json(document), all_or_nothing=whole)
    assert claimed(text) == least
    assert accepted(text, tmp_path_factory.mktemp("vipr"))


@needs_viprchk
@both_kinds
@settings(max_examples=25)
@given(question=questions(coalitions=[None]))
def test_viprchk_confirms_it_with_weights_and_priorities(whole, question, tmp_path_factory):
    truth = Variant(question[0])
    text = vipr_text(Game.from_json(question[0]), all_or_nothing=whole)
    assert claimed(text) == truth.least(truth.profile(truth.state), whole)
    assert accepted(text, tmp_path_factory.mktemp("vipr"))


@needs_viprchk
@both_kinds
def test_viprchk_accepts_cuts_and_cases_but_not_a_higher_bound(whole, tmp_path):
    text = vipr_text(grid(13, seed=1), all_or_nothing=whole)
    assert accepted(text, tmp_path)
    least = claimed(text)
    raised = text.replace(f"optimum G {least} ", f"optimum G {least + 1} ")
    raised = raised.replace(f"range {least} {least}", f"range {least + 1} {least + 1}")
    assert not accepted(raised, tmp_path)


@both_kinds
def test_the_stated_program_has_every_row_that_can_bind(whole, examples):
    game = read_game(examples / "fan12.json")
    text = vipr_text(game, all_or_nothing=whole)
    stated = text[text.index("\nCON ") : text.index("\nRTP ")].splitlines()
    edges = {line.split()[0].split("_")[1] for line in stated if line.startswith("d")}
    truth = Definitions(game.to_json())
    costs = [truth.cost(truth.state, player, truth.state[player], {}) for player in range(11)]
    tempting = {12 + k for k, cost in enumerate(costs) if cost > truth.weights[12 + k]}
    assert tempting and edges == set(map(str, tempting))


@both_kinds
def test_no_file_without_a_proof(whole, run, examples, tmp_path):
    target = tmp_path / "fan.vipr"
    options = ["--time-limit", "0", *["--all-or-nothing"] * whole]
    code, _, error = run("export", examples / "fan12.json", "-o", target, *options)
    assert code == 3 and "not proved within the time limit" in error
    assert not target.exists()
