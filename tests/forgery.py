"""Tools for testing the verifier with false certificates."""

import copy
import pkgutil
from contextlib import ExitStack, contextmanager
from importlib import import_module
from unittest import mock

from hypothesis import strategies as st

from exactgame import verifier
from exactgame.verifier.core import rules


@contextmanager
def without_rule(disabled):
    """A context in which one rule of the verifier never rejects."""
    reject = rules.reject

    def lenient(rule, *arguments):
        if rule != disabled:
            reject(rule, *arguments)

    found = pkgutil.walk_packages(verifier.__path__, "exactgame.verifier.")
    modules = [import_module(module.name) for module in found]
    with ExitStack() as patches:
        for module in modules:
            if getattr(module, "reject", None) is reject:
                patches.enter_context(mock.patch.object(module, "reject", lenient))
        yield


def assert_only_rule_rejects(rule, certificate, **options):
    """The certificate falls to this rule, and would be accepted without it."""
    verdict = verifier.verify(certificate, **options)
    assert not verdict.valid and verdict.reason.endswith(f"[rule: {rule}]"), verdict
    with without_rule(rule):
        verdict = verifier.verify(certificate, **options)
    assert verdict.valid, verdict


ODD_VALUES = st.sampled_from(
    [
        *(None, True, False, 0, 1, 2, 3, -1, 10**30, 0.5, float("nan"), [], {}, [[]], [0], [0, 1]),
        *(
            "",
            "0",
            "1",
            "2",
            "-1",
            "1/2",
            "3/2",
            "1/0",
            "1e999999999",
            "x",
            "{}",
            "\x00",
            {"0": "1"},
        ),
        *("optimal", "bounded", "check", "enforce", "design", "enforce-all-or-nothing"),
    ]
)


def _places(value):
    if isinstance(value, dict | list):
        for key in list(value) if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from _places(value[key])


@st.composite
def altered(draw, certificate):
    """The certificate with up to three of its values replaced, removed, swapped or repeated."""
    forged = copy.deepcopy(certificate)
    for _ in range(draw(st.integers(1, 3))):
        if not (places := list(_places(forged))):
            break
        place = st.integers(0, len(places) - 1).map(places.__getitem__)
        holder, key = draw(place)
        action = draw(st.sampled_from(["replace", "borrow", "remove", "repeat"]))
        if action == "remove":
            del holder[key]
        elif action == "repeat" and isinstance(holder, list):
            holder.append(copy.deepcopy(holder[key]))
        elif action == "borrow":
            lender, lent = draw(place)
            holder[key] = copy.deepcopy(lender[lent])
        else:
            holder[key] = copy.deepcopy(draw(ODD_VALUES))
    return forged
