"""The deviations that a drawing shows: one player's, or those of a coalition's members."""

from dataclasses import dataclass

from exactgame.model.network import Network
from exactgame.solvers.result import Result
from exactgame.solvers.stability.check import CheckResult, Deviation


@dataclass(frozen=True)
class Detour:
    """A new path and its nodes, with who takes it and why if the result says so."""

    path: tuple[int, ...]
    nodes: list[int]
    deviation: Deviation | None = None

    @property
    def size(self) -> int:
        return self.deviation.count if self.deviation else 1


def detours_of(result: Result, network: Network, path: tuple[int, ...]) -> list[Detour]:
    """`path` is the deviation that the result pictures, which may come without its player."""
    if isinstance(result, CheckResult):
        members = result.coalition or filter(None, [result.deviation])
        return [Detour(m.path, [network.index[name] for name in m.nodes], m) for m in members]
    return [Detour(path, network.nodes_along(_start(network, path), path))] if path else []


def _start(network: Network, path: tuple[int, ...]) -> int:
    tail, head = network.tails[path[0]], network.heads[path[0]]
    onward = (network.tails[path[1]], network.heads[path[1]]) if path[1:] else (network.root,)
    return head if tail in onward else tail
