"""Statements that inequalities or identities hold on a region."""

from typing import Any

from ..core.rules import as_list, require, with_keys
from .region import KEYS, Region, as_triple
from .signs import read_relation

STATEMENT_KEYS = (*KEYS, "relations")


def verify_statement(region: Region, statement: dict[str, Any], proof: object) -> list[str]:
    with_keys(proof, "a proof", ["lemmas"])
    lines = []
    for relation in as_list(statement["relations"], "relations"):
        left, sign, right = as_triple(relation)
        read_relation(sign)
        first, second = region.read(left), region.read(right)
        region.require_some([first.value.minus(second.value)], sign, "relation")
        lines.append(f"{first.text} {sign} {second.text}")
    require(lines, "states-something", "a statement lists no relation")
    return lines
