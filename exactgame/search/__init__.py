"""Hunting for extremal games. See docs/search.md."""

from exactgame.search.main_loop import search
from exactgame.search.result import SearchResult

__all__ = ["SearchResult", "search"]
