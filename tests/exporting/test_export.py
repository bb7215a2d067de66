"""Other people's programs solve the exported files, to the value of the definitions."""

import json
import re
import shutil
import subprocess
from fractions import Fraction
from itertools import product
from urllib.parse import unquote

import pytest
from awkward_names import NAMES, awkward_game
from brute_force import Definitions
from hypothesis import Phase, given, settings
from small_games import HUGE_COUNTS, NEAR_TIES, game_files
from variant_games import Variant, questions

from exactgame import Game, InputError, enforce, export, read_game
from exactgame.constructions import cycle, grid

needs_qsopt = pytest.mark.skipif(not shutil.which("esolver"), reason="QSopt_ex is not installed")
EXAMPLES = ["triangle", "fan12", "three_players", "directed_harmonic"]
NOTHING_TO_ENFORCE = [
    Game([("r", "a", 1)], root="r"),
    Game([("r", "a", 0), ("a", "r", 0)], root="r"),
    Game([("r", "r", 1)], root="r"),
    Game([("a", "b", 1)], players=[("a", "a")]),
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("export")


def exported(game, folder, to, **options):
    path = folder / f"game.{to}"
    export(game, path, **options)
    return path


def qsopt_value(path):
    solution = path.with_suffix(".sol")
    solution.unlink(missing_ok=True)
    command = ["esolver", *(["-L"] if path.suffix == ".lp" else []), "-O", solution, path]
    subprocess.run(command, check=True, capture_output=True, timeout=20)
    assert "status OPTIMAL" in solution.read_text()
    return Fraction(re.search(r"Value = (\S+)", solution.read_text())[1])


def z3_value(path):
    z3 = pytest.importorskip("z3")
    solver = z3.Optimize()
    solver.from_file(str(path))
    assert len(solver.objectives()) == 1 and solver.check() == z3.sat
    return solver.model().eval(z3.Real("total")).as_fraction()


def highs_value(path):
    """QSopt_ex ignores integrality and HiGHS cannot read p/q, so this one gets decimals."""
    import highspy

    rounded = re.sub(r"\d+/\d+", lambda p: repr(float(Fraction(p[0]))), path.read_text())
    path.write_text(rounded)
    solver = highspy.Highs()
    solver.silent()
    assert solver.readModel(str(path)) != highspy.HighsStatus.kError
    solver.run()
    assert solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return solver.getObjectiveValue()


@needs_qsopt
@settings(max_examples=25, phases=[Phase.generate])  # Shrinking would start it thousands of times.
@given(game_files(subsidised=True))  # On numbers of 400 digits QSopt_ex may report no value.
def test_qsopt_solves_lp_and_mps_to_the_least_subsidy(folder, document):
    definitions, game = Definitions(document), Game.from_json(document)
    least = definitions.least_subsidy(definitions.state)
    assert qsopt_value(exported(game, folder, "lp")) == least
    assert qsopt_value(exported(game, folder, "mps")) == least


@settings(max_examples=50)
@given(game_files(subsidised=True) | game_files(weights=NEAR_TIES, counts=HUGE_COUNTS))
def test_z3_solves_both_programs(folder, document):
    definitions, game = Definitions(document), Game.from_json(document)
    assert z3_value(exported(game, folder, "smt2")) == definitions.least_subsidy(definitions.state)
    whole = z3_value(exported(game, folder, "smt2", all_or_nothing=True))
    assert whole == definitions.least_all_or_nothing(definitions.state)


@pytest.mark.parametrize("to", ["lp", "mps"])
@pytest.mark.parametrize("name", EXAMPLES)
def test_all_or_nothing_columns_are_integer(examples, folder, name, to):
    game = read_game(examples / f"{name}.json")
    value = highs_value(exported(game, folder, to, all_or_nothing=True))
    assert value == pytest.approx(float(enforce(game, all_or_nothing=True).total))


@pytest.mark.parametrize(
    "to", [*(pytest.param(to, marks=needs_qsopt) for to in ("lp", "mps")), "smt2"]
)
class TestEachProgramFormat:
    def solved(self, game, folder, to, **options):
        return (z3_value if to == "smt2" else qsopt_value)(exported(game, folder, to, **options))

    @pytest.mark.parametrize("name", EXAMPLES)
    def test_examples(self, examples, folder, to, name):
        game = read_game(examples / f"{name}.json")
        assert self.solved(game, folder, to) == enforce(game).total

    def test_grid(self, folder, to):
        assert self.solved(grid(8), folder, to) == enforce(grid(8)).total > 0

    @pytest.mark.parametrize("all_or_nothing", [False, True])
    @pytest.mark.parametrize("game", NOTHING_TO_ENFORCE)
    def test_nothing_to_enforce(self, folder, to, game, all_or_nothing):
        assert self.solved(game, folder, to, all_or_nothing=all_or_nothing) == 0

    def test_names_stay_in_comments(self, folder, to):
        assert self.solved(awkward_game(), folder, to) == enforce(cycle(len(NAMES))).total
        written = (folder / f"game.{to}").read_text(encoding="ascii")
        names = re.findall(r'^[\\*;] node \d+: (".*")$', written, re.MULTILINE)
        assert list(map(json.loads, names)) == ["r", *NAMES[:-1]]


def test_long_rows_are_wrapped_and_long_numbers_kept(folder):
    lines = exported(cycle(12_000), folder, "lp").read_text().splitlines()
    first, second, *_ = sorted(map(len, lines), reverse=True)
    assert second < 120 and 2 * 4300 < first < 11_000


def test_rows_that_cannot_bind_are_left_out(folder):
    game = Game([("r", "a", 1), ("a", "b", 1), ("b", "r", 1), ("b", "r", 2)], root="r")
    rows = exported(game, folder, "lp").read_text().partition("Subject To\n")[2]
    assert rows.partition("\nBounds")[0] == " d2_2: + b1 + 1/2 b0 >= 1/2"


def single_players(document):
    """The same game with an entry for each single player."""
    entries = [[s, t] for s, t, count in Definitions(document).players for _ in range(count)]
    kept = {key: document[key] for key in ("edges", "directed", "subsidies") if key in document}
    return Definitions(kept | {"players": entries})


def gambit_equilibria(path):
    gambit = pytest.importorskip("pygambit")
    found = gambit.nash.enumpure_solve(gambit.read_nfg(str(path))).equilibria
    chosen = ([s for mix in profile for s, chance in mix if chance] for profile in found)
    return {tuple(tuple(map(int, re.findall(r"\d+", s))) for s in state) for state in chosen}


@settings(max_examples=30)
@given(game_files(subsidised=True, nodes=3).filter(lambda game: game.get("players") != []))
def test_gambit_finds_the_equilibria_of_the_definitions(folder, document):
    singles = single_players(document)
    stable = {tuple(s) for s in singles.states() if singles.is_equilibrium(s, singles.subsidies)}
    assert gambit_equilibria(exported(Game.from_json(document), folder, "nfg")) == stable


@settings(max_examples=30, phases=[Phase.generate])
@given(questions(coalitions=[None]))
def test_programs_follow_weights_priorities_and_alpha(folder, question):
    document, notion = question
    truth, game, alpha = Variant(document, **notion), Game.from_json(document), notion["alpha"]
    least, whole = (truth.least(truth.profile(truth.state), whole) for whole in (False, True))
    assert z3_value(exported(game, folder, "smt2", alpha=alpha)) == least
    assert z3_value(exported(game, folder, "smt2", alpha=alpha, all_or_nothing=True)) == whole
    for to in ("lp", "mps") if shutil.which("esolver") else ():
        assert qsopt_value(exported(game, folder, to, alpha=alpha)) == least


@settings(max_examples=30)
@given(questions(coalitions=[None], subsidised=True))
def test_gambit_follows_weights_and_priorities(folder, question):
    truth, game = Variant(question[0]), Game.from_json(question[0])
    stable = {each for each in truth.profiles() if truth.is_stable(each, truth.subsidies)}
    assert gambit_equilibria(exported(game, folder, "nfg")) == stable


@pytest.mark.parametrize(
    ("keys", "payoffs"),
    [({"player_weights": {"b": 4}}, "-1 -1 -1 -7"), ({"sharing": "priority"}, "-7 0 0 -3")],
)
def test_nfg_gives_each_of_a_group_its_weight_and_place(folder, keys, payoffs):
    game = Game([("a", "r", 7), ("a", "b", 3)], root="r", multiplicity={"a": 3}, **keys)
    assert exported(game, folder, "nfg").read_text().splitlines()[-1] == payoffs


def test_nfg_payoffs_are_negated_costs_with_the_first_player_varying_fastest(folder):
    document = {
        "edges": [["r", "a", "1"], ["a", "b", "2"], ["b", "r", "5/2"]],
        "root": "r",
        "multiplicity": {"a": 2},
        "subsidies": {"1": "1/3"},
    }
    lines = exported(Game.from_json(document), folder, "nfg").read_text().splitlines()
    assert lines[0].endswith('{ "a #1" "a #2" "b" }')
    assert lines[2:5] == ['{ "e0" "e1 e2" }', '{ "e0" "e1 e2" }', '{ "e1 e0" "e2" }']
    singles = single_players(document)
    states = [state[::-1] for state in product(*singles.strategies[::-1])]
    assert [list(map(Fraction, line.split())) for line in lines[7:]] == [
        [-singles.cost(state, k, path, singles.subsidies) for k, path in enumerate(state)]
        for state in states
    ]


def test_gambit_reads_awkward_names(folder):
    gambit = pytest.importorskip("pygambit")
    star = Game([("r", name, 1) for name in NAMES], root="r")
    labels = gambit.read_nfg(str(exported(star, folder, "nfg"))).players
    assert [unquote(label, errors="surrogatepass") for label in labels] == NAMES


@pytest.mark.parametrize(
    ("game", "reason"),
    [
        (Game([("r", "a", 1)], root="r", multiplicity={"a": 10**370}), "more than 64 players"),
        (grid(4), "more than 1,000,000 payoffs"),
        (Game([("r", "r", 1)], root="r"), "at least one player"),
    ],
)
def test_nfg_states_its_limits_and_keeps_the_old_file(tmp_path, game, reason):
    (tmp_path / "game.nfg").write_text("old")
    with pytest.raises(InputError, match=reason):
        exported(game, tmp_path, "nfg")
    assert (tmp_path / "game.nfg").read_text() == "old"


@pytest.mark.parametrize(("options", "least"), [([], "1/2"), (["--all-or-nothing"], "1")])
def test_vipr_claims_the_optimum_of_either_program(run, examples, tmp_path, options, least):
    assert run("export", examples / "triangle.json", *options, "-o", tmp_path / "a.vipr")[0] == 0
    assert f"RTP range {least} {least}\n" in (tmp_path / "a.vipr").read_text()


def test_vipr_writes_nothing_at_the_time_limit(run, examples, tmp_path):
    code, _, _ = run(
        "export", examples / "fan12.json", "--time-limit", 0, "-o", tmp_path / "a.vipr"
    )
    assert code == 3 and not list(tmp_path.iterdir())


def test_command_takes_the_format_from_the_option_before_the_ending(run, examples, tmp_path):
    path = tmp_path / "program.lp"
    code, out, _ = run("export", examples / "triangle.json", "--to", "mps", "-o", path, "--json")
    assert (code, json.loads(out)) == (0, {"path": str(path), "format": "mps"})
    assert path.read_text().endswith("ENDATA\n")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["-o", "program.txt"], "cannot tell the format of 'program.txt'"),
        (["-o", "game.nfg", "--all-or-nothing"], "nfg holds the game itself"),
        (["-o", "game.lp", "--time-limit", "1"], "vipr only"),
        (["-o", "game.vipr", "--alpha", "2"], "alpha: it applies to lp, mps, smt2 only"),
        (["-o", "game.nfg", "--alpha", "2"], "alpha: it applies to lp, mps, smt2 only"),
        (["-o", "game.lp", "--alpha", "0.5"], "alpha: expected at least 1"),
        (["-o", "game.lp", "--coalitions", "2"], "--coalitions"),
        (["-o", "game.json", "--to", "lp"], "would replace the input file"),
        (["-o", "missing/game.lp"], "folder does not exist"),
    ],
)
def test_command_refuses_bad_usage(run, examples, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    shutil.copy(examples / "triangle.json", "game.json")
    code, _, error = run("export", "game.json", *arguments)
    assert code == 2 and message in error
    assert [path.name for path in tmp_path.iterdir()] == ["game.json"]
