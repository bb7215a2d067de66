"""The rules that are named by an unproved goal, which no scan of the source's calls finds."""

import re
from pathlib import Path

from exactgame.verifier.symbolic.proof import _GOALS


def test_every_goal_has_a_forgery():
    tests = "".join(path.read_text() for path in Path(__file__).parent.glob("test_*_rules.py"))
    listed = "".join(re.findall(r"^FORGERIES = \[$.*?^\]$", tests, re.MULTILINE | re.DOTALL))
    assert _GOALS.keys() <= set(re.findall(r'^    \(\s*"([a-z-]+)",', listed, re.MULTILINE))
