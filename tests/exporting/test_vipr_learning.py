"""viprchk confirms bounds that rest on learnt clauses."""

import re
from itertools import product

from exporting.test_vipr import accepted, needs_viprchk
from flint import fmpq

from exactgame.constructions import reduce_sat
from exactgame.exporting import vipr
from exactgame.lp.binary import conflict_analysis
from exactgame.lp.binary.clauses import resolvent
from exactgame.solvers.enforcement.all_or_nothing import AllOrNothing


@needs_viprchk
def test_viprchk_confirms_that_an_unsatisfiable_formula_exceeds_its_budget(monkeypatch, tmp_path):
    """The optimum of this game is out of reach, so the file states the lower bound alone."""
    reduction = reduce_sat([[a, 2 * b, 3 * c] for a, b, c in product([1, -1], repeat=3)])
    learnt, used, budget = set(), set(), int(reduction.budget)

    def noted(*arguments):
        learnt.add(row := resolvent(*arguments))
        return row

    class UpToBudget(AllOrNothing):
        def solve(self, _):
            found = super().solve(fmpq(budget))
            used.update(getattr(step, "row", None) for step in self.derivation()[0])
            return found

    monkeypatch.setattr(conflict_analysis, "resolvent", noted)
    monkeypatch.setattr(vipr, "AllOrNothing", UpToBudget)
    monkeypatch.setattr(vipr, "_optimal", lambda found: found)
    text = vipr.vipr_text(reduction.game, all_or_nothing=True)
    (bound,) = re.findall(r"RTP range (\d+) ", text)
    text = text.replace(f"RTP range {bound} {bound}", f"RTP range {bound} inf")
    assert learnt & used and int(bound) > budget and accepted(text, tmp_path)
