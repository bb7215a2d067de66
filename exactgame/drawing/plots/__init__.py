"""Plots of a budget frontier and of the lower-bound families, as SVG, PNG or TikZ."""

from collections.abc import Callable

from exactgame.clock import DEFAULT_TIME_LIMIT, Progress
from exactgame.drawing.plots.frontier import frontier_scene
from exactgame.drawing.plots.lower_bounds import DEFAULT_PLAYERS, lower_bounds_scene
from exactgame.drawing.renderers import renderer_for
from exactgame.formats.output_format import Written
from exactgame.formats.safe_writing import PathLike
from exactgame.solvers.network_design.frontier import FrontierResult

__all__ = ["plot_frontier", "plot_lower_bounds"]


def plot_frontier(result: FrontierResult, path: PathLike, *, to: str | None = None) -> Written:
    """Plot what `frontier` returned. The formats are those of `draw`."""
    return renderer_for(path, to).save(frontier_scene(result), path)


def plot_lower_bounds(
    path: PathLike,
    *,
    to: str | None = None,
    n: int = DEFAULT_PLAYERS,
    time_limit: float | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Written:
    """Solve the cycle and the all-or-nothing path for up to `n` players, and plot their ratios.

    Only proved optima are plotted, so at `time_limit` (default: 120 s) it raises `TimeoutError`.
    """
    renderer = renderer_for(path, to)
    limit = DEFAULT_TIME_LIMIT if time_limit is None else time_limit
    return renderer.save(lower_bounds_scene(n, limit, progress), path)
