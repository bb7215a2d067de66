"""Tables whose changes can be undone, so that a deep proof tree needs no copy for each level."""

from typing import Any, TypeVar

from ..core.game import Node
from ..core.limits import hold, release

Value = TypeVar("Value")


class Journal:
    """Each change as (table, node, the value before or None)."""

    def __init__(self) -> None:
        self.changes: list[tuple[dict[Node, Any], Node, Any]] = []

    def note(self, table: dict[Node, Any], node: Node) -> None:
        self.changes.append((table, node, before := table.get(node)))
        hold(_memory(before))

    def undo(self, length: int) -> None:
        """Go back to when there were this many changes."""
        while len(self.changes) > length:
            table, node, before = self.changes.pop()
            release(_memory(before))
            if before is None:
                dict.__delitem__(table, node)
            else:
                dict.__setitem__(table, node, before)


def _memory(value: object) -> int:
    return 300 + 40 * len(value) if isinstance(value, dict) else 120


class Table(dict[Node, Value]):
    """Only setting and deleting an item are noted."""

    def __init__(self, journal: Journal) -> None:
        self.journal = journal

    def __setitem__(self, node: Node, value: Value) -> None:
        self.journal.note(self, node)
        super().__setitem__(node, value)

    def __delitem__(self, node: Node) -> None:
        self.journal.note(self, node)
        super().__delitem__(node)
