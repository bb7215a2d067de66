"""What every solver's result can do."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from itertools import islice
from typing import Any

from exactgame.model.frozen import FrozenMapping
from exactgame.model.game import Game, Json, state_of
from exactgame.model.numbers import Rational, abbreviated, describe

CERTIFICATE_FORMAT = "exactgame-certificate/1"
# A name with one of these would read as part of the route around it.
_ROUTE_MARKS = re.compile(r"->|-\[|, |more\)|^[\s'\"]|\s$")


class Result(ABC):
    """An answer about `game`. `str` gives it in a few lines for people."""

    game: Game
    _evidence: Json = FrozenMapping()

    @abstractmethod
    def __str__(self) -> str: ...

    @abstractmethod
    def to_json(self) -> Json:
        """What the command prints with `--json`."""

    @abstractmethod
    def _problem(self) -> str:
        """The name under which the verifier knows this kind of claim."""

    def _proof(self) -> Json:
        """Empty where the verifier needs nothing but the claim."""
        return dict(self._evidence)

    def _pictured(self) -> tuple[Game, tuple[int, ...]]:
        """What a drawing shows: the game in the answer's state, and the edges of a deviation."""
        return self.game, ()

    def certificate(self) -> Json:
        """The game, the claim and its proof, as `verify` reads them."""
        return self._certificate(Game.to_json)

    def _certificate(self, game_json: Callable[[Game], Json]) -> Json:
        return {
            "format": CERTIFICATE_FORMAT,
            "game": game_json(self.game),
            "claim": {"problem": self._problem(), **self.to_json()},
            "proof": self._proof(),
        }

    def _repr_html_(self) -> str:
        from exactgame.drawing.notebook import result_html

        return result_html(self)


def attributes_json(record: object, *names: str) -> Json:
    """The named attributes under their own names, with exact numbers as text."""
    return {name: _json_value(getattr(record, name)) for name in names}


def _json_value(value: Any) -> Any:
    if value is None or isinstance(value, int | str):
        return value
    if isinstance(value, tuple):
        return list(map(_json_value, value))
    if isinstance(value, Mapping):
        return {str(key): _json_value(each) for key, each in value.items()}
    return str(value) if isinstance(value, Fraction) else value.to_json()


def printable(name: str) -> str:
    """A node's name for a terminal, where control characters would act instead of showing."""
    return name if name.isprintable() and name.strip() else repr(name)


def route_label(
    names: Sequence[str], most: int = 9, arrow: Callable[[int], str] = lambda at: "->"
) -> str:
    """The nodes of a route, less the middle of a long one. `arrow(at)` follows `names[at]`."""
    last = len(names) - 1
    hidden = range(most - 3, last - 1) if len(names) > most else range(0)
    parts = []
    for at in [*range(hidden.start), *range(hidden.stop, len(names))]:
        if hidden and at == hidden.stop:
            parts += [f"({len(hidden):,} more)", arrow(at - 1)]
        name = names[at]
        parts.append(repr(name) if _ROUTE_MARKS.search(name) else printable(name))
        parts += [arrow(at)] if at < last else []
    return " ".join(parts)


def subsidy_lines(game: Game, subsidies: Mapping[int, Rational], most: int = 5) -> list[str]:
    """The first few subsidies, one a line."""
    network = state_of(game).network
    lines = [
        f"  {describe(amount)} on {network.edge_label(edge)} "
        f"of weight {abbreviated(network.weights[edge])}"
        for edge, amount in islice(subsidies.items(), most)
    ]
    if len(subsidies) > most:
        lines.append(f"  and subsidies on {len(subsidies) - most:,} more edges (see --json)")
    return lines
