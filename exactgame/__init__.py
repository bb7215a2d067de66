"""Exact, certified equilibria and subsidies for network design games."""

import functools
import typing

__version__ = "0.1.0"


@functools.cache
def _public() -> typing.Any:
    """The stub beside this file lists the public names. Each loads on first use, for a quick start.

    The loader comes late too: this file runs before the command can catch a broken installation.
    """
    import lazy_loader

    return lazy_loader.attach_stub(__name__, __file__)


def __getattr__(name: str) -> typing.Any:
    load, _, names = _public()
    return names if name == "__all__" else load(name)


def __dir__() -> list[str]:
    return list(__getattr__("__all__"))
