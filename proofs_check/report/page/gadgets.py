"""Drawings of gadgets: with symbols from a formal statement or a sketch, or else with numbers."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from flint import fmpq

from exactgame.model.game import Game, Json, Node
from exactgame.solvers.result import Result, printable
from proofs_check.engine.outcomes import Outcome, Sketch
from proofs_check.report.page import html, paths

_LONGEST_LABEL = 24
# Under any other key of a statement or its game, a player may pay or move by another rule.
_KNOWN_KEYS = {
    *("kind", "symbols", "harmonic", "where", "example", "game", "outside", "subsidizable"),
    *("cases", "player_weights", "sharing"),
    *("edges", "directed", "root", "multiplicity", "players", "tree", "paths"),
}


class Subject(NamedTuple):
    """A gadget to draw. A `statement` comes with its `proof`, or from a `sketch`."""

    caption: str
    example: Game | None
    statement: Json | None = None
    proof: Json | None = None
    sketch: Sketch | None = None

    @property
    def edges(self) -> int:
        if self.statement is not None:
            return len(self.statement["game"]["edges"])
        return len(self.example.edges) if self.example else 0

    @property
    def key(self) -> str:
        if self.sketch is not None:
            return repr((self.sketch, self.sketch.game.to_json()))
        if self.statement is None or _is_stability(self.statement):
            return repr(self.statement or (self.example and self.example.to_json()))
        return repr(self.statement["game"])  # A price curve has a statement for each piece.

    @property
    def refutes(self) -> bool:
        return self.sketch is not None and self.sketch.case is not None

    @property
    def shows_deviation(self) -> bool:
        return _is_stability(self.statement) and bool(_cases(self.statement or {}, stable=False))


class _Marked(NamedTuple):
    """The subsidised sets, and a player's path to mark with its name and what is known of it."""

    subsidized: list[str]
    player: Node
    path: Sequence[int]
    name: str
    finding: str
    rejected: bool = False


def _is_stability(statement: Json | None) -> bool:
    """Of a statement of any other kind, only the graph and the players are drawn."""
    return statement is not None and statement["kind"] == "stability"


def subjects(outcome: Outcome) -> Iterator[Subject]:
    """A check has pictures of its last gadgets only, and statements of all or none."""
    if outcome.sketches:
        yield from (Subject(s.caption, None, s.statement, sketch=s) for s in outcome.sketches)
        return
    pictures = list(outcome.pictures)
    for statement, proof in reversed(outcome.proofs):
        if "game" not in statement:
            continue
        ends = [tuple(edge[:2]) for edge in statement["game"]["edges"]]
        paired = pictures and _is_stability(statement)
        if paired and [edge[:2] for edge in pictures[-1][1].edges] == ends:
            yield Subject(*pictures.pop(), statement, proof)
        else:
            yield Subject("", None, statement, proof)
    yield from (Subject(*picture) for picture in reversed(pictures))


def gadget_html(subject: Subject) -> str:
    from exactgame.drawing.graph import svg_text
    from exactgame.drawing.graph.formulas import Formulas, formula_svg

    if (statement := subject.statement) is None:
        assert subject.example is not None
        return html.figure(svg_text(subject.example, deviation=False), f"{subject.caption}.")
    game, labels, in_state = statement["game"], _Labels(), _is_stability(statement)
    shape, counts, rule = _shape(game), _counts(game), _sharing_rule(game)
    unknown = sorted({*game, *(statement if in_state else ())} - _KNOWN_KEYS)
    understood = in_state and not unknown
    marked = _marked(subject) if understood else None
    loads = _loads(shape, counts) if understood and not rule else {}
    formulas = Formulas(
        [labels.of(weight) for *_, weight in game["edges"]],
        {edge: labels.of(load) for edge, load in loads.items()},
        {player: labels.of(count) for player, count in counts.items() if count != "1"},
        marked.name if marked else "",
        in_state,
        rejected=marked is not None and marked.rejected,
    )
    drawn: Game | Result = shape
    if marked:
        paid = _subsidized(shape, statement, marked.subsidized)
        drawn = paths.with_path_marked(paid, marked.player, marked.path)
    about = _about(subject.caption, statement, marked) if in_state else ["The game, in no state"]
    sentences = [*about, rule]
    if subject.sketch is not None:
        sentences.append("The verifier has confirmed nothing of this gadget")
    if unknown:
        sentences.append(f"The drawing leaves out the statement's {', '.join(unknown)}")
    sentences += (f"{mark} is {formula}" for formula, mark in labels.marks.items())
    caption = " ".join(f"{each}." for each in sentences if each)
    return html.figure(formula_svg(drawn, formulas), caption)


def _about(caption: str, statement: Json, marked: _Marked | None) -> Iterator[str]:
    """A picture's caption ends with the example's values, which this drawing does not use."""
    yield caption.rpartition(", at ")[0] if statement["symbols"] else caption
    yield _range(statement)
    if marked and statement["subsidizable"]:
        yield f"Subsidised here: {', '.join(map(printable, marked.subsidized)) or 'none'}"
    if marked:
        yield f"For player {printable(str(marked.player))}, the dotted path {marked.finding}"
    if outside := statement["outside"]:
        yield f"Paths may also leave the gadget, at {', '.join(map(printable, outside))}"


def _sharing_rule(game: Json) -> str:
    """Empty if an edge's users pay equal parts: only then does their number give the price."""
    if (rule := game.get("sharing", "fair")) != "fair":
        return f"Costs are shared by {rule}, in the order {_order(game)}"
    weights = game.get("player_weights") or {}
    pairs = weights.items() if isinstance(weights, dict) else enumerate(weights)
    listed = ", ".join(f"{weight} for player {printable(str(who))}" for who, weight in pairs)
    return listed and f"Players pay in proportion to their weights: {listed}"


def _order(game: Json) -> str:
    if "root" not in game:
        return "of the players' numbers"
    return ", ".join(printable(player.source) for player in _shape(game).players)


class _Labels:
    """A formula too long for a label gets a mark, which the caption explains."""

    def __init__(self) -> None:
        self.marks: dict[str, str] = {}

    def of(self, formula: str) -> str:
        if len(short := _compact(formula)) <= _LONGEST_LABEL:
            return short
        return self.marks.setdefault(formula, f"†{len(self.marks) + 1}")


def _compact(formula: str) -> str:
    return formula.replace("**", "^").replace("*", "·").replace("-", "−").replace(" ", "")


def _range(statement: Json) -> str:
    where = ", ".join(" ".join(relation) for relation in statement["where"])
    whole = ", ".join(name for name, kind in statement["symbols"] if kind == "whole")
    return "; ".join(filter(None, [where and f"Range: {where}", whole and f"whole: {whole}"]))


def _shape(game: Json) -> Game:
    """The graph and the state, with 1 for every weight and count."""
    keys = {key: game[key] for key in ("directed", "root", "tree", "paths") if key in game}
    players = [entry[:2] for entry in game["players"]] if "players" in game else None
    return Game([(u, v, 1) for u, v, _ in game["edges"]], players=players, **keys)


def _counts(game: Json) -> dict[Node, str]:
    listed = {at: entry[2] for at, entry in enumerate(game.get("players", ()))}
    return {**listed, **game.get("multiplicity", {})}


def _loads(shape: Game, counts: dict[Node, str]) -> dict[int, str]:
    users = defaultdict(list)
    for at, (player, path) in enumerate(zip(shape.players, shape.paths, strict=True)):
        for edge in path:
            users[edge].append(counts.get(at if shape.root is None else player.source, "1"))
    return {edge: formula_sum(sizes) for edge, sizes in users.items()}


def formula_sum(formulas: Iterable[str]) -> str:
    """Their sum, with equal terms collected.

    >>> formula_sum(["m - n - 6", "n - 2*(k - 1)", "3", "m"])
    '2*m - 2*(k - 1) - 3'
    """
    times: Counter[str] = Counter()
    number = 0
    for sign, term in (each for formula in formulas for each in _terms(formula)):
        if re.fullmatch(r"[0-9]{1,100}", term):
            number += sign * int(term)
        else:
            times[term] += sign
    parts = [(k, term if abs(k) == 1 else f"{abs(k)}*{term}") for term, k in times.items() if k]
    parts += [(number, str(abs(number)))] if number else []
    total = " ".join(f"{'+' if k > 0 else '-'} {term}" for k, term in parts)
    return re.sub(r"^- ", "-", total.removeprefix("+ "))


def _terms(formula: str) -> Iterator[tuple[int, str]]:
    """A sign outside all brackets starts a term: the format has no `x*-1` or `x**-1`."""
    sign, depth, term = 1, 0, ""
    for character in f"{formula}+":
        depth += (character == "(") - (character == ")")
        if depth == 0 and character in "+-":
            yield from [(sign, term.strip())] if term.strip() else []
            sign, term = (1 if character == "+" else -1), ""
        else:
            term += character


def _subsidized(game: Game, statement: Json, names: Iterable[str]) -> Game:
    edges = game.edges
    paid = (edge for name in names for edge in statement["subsidizable"][name])
    return game.with_subsidies({edge: edges[edge].weight for edge in paid})


def _cases(statement: Json, stable: bool) -> list[list[str]]:
    """A pattern of subsidies from each case with this verdict, the largest first."""
    fixed = (case["subsidized"] for case in statement["cases"] if case["stable"] == stable)
    return sorted(([name for name in each if each[name]] for each in fixed), key=len, reverse=True)


def _marked(subject: Subject) -> _Marked | None:
    if subject.sketch is not None:
        return _at_one_point(subject.sketch)
    return _deviation(subject) or _rejected_alternative(subject)


def _at_one_point(sketch: Sketch) -> _Marked | None:
    """Without a proof, only the sketch's own numbers say what a path is."""
    if (closest := _closest(sketch.game, sketch.statement["players"])) is None:
        return None
    margin, path, player = closest
    where = "in the example" if sketch.case is None else "in a counterexample"
    name, price = ("deviation", "cheaper") if margin < 0 else ("rejected alternative", "no cheaper")
    finding = f"is {price} than her own {where}"
    if sketch.case is not None:  # A claim's section explains only its first.
        finding += f" ({sketch.case})"
    elif sketch.statement["symbols"]:
        finding += f", at {sketch.caption.rpartition(', at ')[2]}"
    return _Marked(sketch.subsidized, player, path, f"{name} {where}", finding, margin >= 0)


def _closest(game: Game, players: Iterable[Node]) -> tuple[fmpq, Sequence[int], Node] | None:
    """The least margin of these players' other paths, with that path and its player."""
    found = ((*other, each) for each in players if (other := paths.closest_other(game, each)))
    return min(found, default=None)


def _deviation(subject: Subject) -> _Marked | None:
    """A path that the proof names, under a pattern that makes someone move."""
    statement, proof = subject.statement or {}, subject.proof or {}
    for names in _cases(statement, stable=False)[:1]:
        digits = "".join(str(int(name in names)) for name in sorted(statement["subsidizable"]))
        first, *others = proof["patterns"][digits]
        name, finding = "deviation", "is cheaper than her own on the whole range"
        if others:
            name = f"one of {1 + len(others)} possible deviations"
            finding = f"is one of {1 + len(others)}, of which at least one pays at each point"
        return _Marked(names, first["player"], first["path"], name, finding)
    return None


def _rejected_alternative(subject: Subject) -> _Marked | None:
    """Where all stay, any other path is one. The example's numbers only pick a close one."""
    if subject.example is None or subject.statement is None:
        return None
    names = _cases(subject.statement, stable=True)[0]
    game = _subsidized(subject.example, subject.statement, names)
    if (closest := _closest(game, subject.statement["players"])) is None:
        return None
    _, path, player = closest
    finding = "is never cheaper than her own"
    return _Marked(names, player, path, "rejected alternative", finding, rejected=True)
