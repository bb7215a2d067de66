"""What a legend must say where the picture is less than the answer that was asked for."""

from typing import Any

from exactgame.drawing.label_text import short_amount
from exactgame.model.game import Game
from exactgame.solvers.result import Result


def caveats(shown: Game | Result) -> list[str]:
    result: Any = getattr(shown, "solution", shown)  # A search shows the solution of its game.
    if reason := _why_no_state(result):
        return [f"{reason}: this is the given state"]
    lines = ["not proved optimal"] if getattr(result, "status", None) == "bounded" else []
    if getattr(result, "within_budget", None) is False:
        lines.append(f"a budget of {short_amount(result.budget)} is not enough")
    if reason := _too_heavy(result):
        lines.append(reason)
    return lines


def _too_heavy(result: Any) -> str:
    if getattr(result, "feasible", None) is not False:
        return ""
    return f"no design within the budget weighs at most {short_amount(result.max_weight)}"


def _why_no_state(result: Any) -> str:
    """Empty if the result has a state of its own to show, or is about the given one."""
    if getattr(result, "cycle_start", None) is not None:
        return "best responses cycle"
    if getattr(result, "status", None) == "infeasible":
        return "no design within the budget"
    if hasattr(result, "points"):
        return "a frontier is no single design"
    if hasattr(result, "equilibria"):
        if result.count == 0:
            return "no equilibrium"
        return "" if result.equilibria else "stopped early"
    if getattr(result, "weight", 0) is not None:
        return ""
    return _too_heavy(result) or "stopped early"
