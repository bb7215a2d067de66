"""Hunting for extremal games. See docs/search.md."""

from exactgame.search.result import SearchResult
from exactgame.search.running import search

__all__ = ["SearchResult", "search"]
