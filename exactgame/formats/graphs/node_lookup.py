"""Finding the node that a user means."""

import unicodedata
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cached_property

from exactgame.errors import InputError, quoted
from exactgame.formats.decoding import note
from exactgame.formats.graphs.graph import listed


class NodeLookup:
    """Nodes by name, or else by the id or label that the file also gives them."""

    def __init__(self, nodes: Iterable[str], aliases: Mapping[str, list[str]]) -> None:
        self._nodes, self._aliases = dict.fromkeys(nodes), aliases

    @cached_property
    def _composed(self) -> dict[str, list[str]]:
        """Systems differ in how they store accents, and tables drop spaces round a name."""
        table: dict[str, list[str]] = {}
        for name in self._nodes:
            table.setdefault(_composed(name), []).append(name)
        return {_composed(alias): names for alias, names in self._aliases.items()} | table

    def find(self, given: str, place: str) -> str:
        if given in self._nodes:
            return given
        found = self._aliases.get(given) or self._composed.get(_composed(given), [])
        found = [name for name in found if name in self._nodes]
        if len(found) > 1:
            raise InputError(
                f"{place}: {quoted(given)} may mean {listed(found)}; give one of these"
            )
        if not found:
            raise InputError(f"{place}: unknown node {quoted(given)}; {self._hint(given)}")
        return found[0]

    def note_namesakes(self, given: Iterable[str], place: str) -> None:
        """Tell of the first name that is also the id or the label of another node."""
        for name in given if self._aliases else ():
            others = [node for node in self._aliases.get(name, ()) if node != name]
            if others and name in self._nodes:
                note(
                    f"{place}: {quoted(name)} is taken as the node of that name, "
                    f"although it is also the label or id of the node {listed(others)}"
                )
                return

    def _hint(self, given: str) -> str:
        from difflib import get_close_matches

        folded = {name.casefold(): name for name in self._nodes if len(name) < 100}
        searchable = len(folded) < 10_000 and not given.isdecimal()
        if searchable and (close := get_close_matches(given.casefold()[:100], folded, n=1)):
            return f"did you mean {quoted(folded[close[0]])}?"
        return f"the nodes are {listed(self._nodes)}"


def _composed(name: str) -> str:
    with suppress(UnicodeError):  # Under an ASCII locale, arguments arrive as escaped bytes.
        name = name.encode(errors="surrogateescape").decode()
    return unicodedata.normalize("NFC", name).strip()
