"""The formal statements that the verifier accepted, in the verifier's own words."""

from html import escape

from exactgame.model.game import Json
from exactgame.verifier.symbolic.polynomials import Quotient
from exactgame.verifier.symbolic.proof import MODULE_OF_KIND, reject_goal, replay
from exactgame.verifier.symbolic.region import Region


class _Accepted(Region):
    """The verifier has settled every sign in this run, and that was most of its work."""

    def require_some(self, values: list[Quotient], relation: str, rule: str) -> None:
        pass


def words(statement: Json, proof: Json) -> list[str]:
    """What `verify` prints of a statement: the range of its symbols, and then its lines."""
    if statement["kind"] not in ("relations", "stability"):
        return replay(statement, proof, reject_goal)
    region = _Accepted(statement, reject_goal)
    module = MODULE_OF_KIND[statement["kind"]]
    return [str(region), *module.verify_statement(region, statement, proof)]


def statement_html(statement: Json, proof: Json) -> str:
    head, *lines = words(statement, proof)
    return "<pre>" + escape("\n  ".join([f"{head}:", *lines])) + "</pre>"
