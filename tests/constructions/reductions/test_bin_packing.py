from fractions import Fraction
from itertools import product

import pytest
from brute_force import Definitions
from hypothesis import given, settings, strategies as st

from exactgame import InputError, check
from exactgame.constructions import BinPacking, reduce_bin_packing, solve_bin_packing, to_strict
from exactgame.constructions.sources import bin_completion as solver


@st.composite
def instances(draw, most_items=6, most_bins=3, largest=6):
    """The capacity is close to the least that holds the total, where both answers are common."""
    sizes = draw(st.lists(st.integers(1, largest), min_size=1, max_size=most_items))
    bins = draw(st.integers(1, most_bins))
    capacity = max(1, -(-sum(sizes) // bins) + draw(st.sampled_from([0, 0, 0, 1, -1])))
    unit = draw(st.sampled_from([1, 2, Fraction(1, 10)]))
    return BinPacking([size * unit for size in sizes], capacity=capacity * unit, bins=bins)


def fits(instance, packing):
    pairs = list(zip(instance.sizes, packing, strict=True))
    levels = (sum(size for size, at in pairs if at == bin_) for bin_ in range(instance.bins))
    return max(levels) <= instance.capacity and set(packing) <= set(range(instance.bins))


def placements(instance):
    return product(range(instance.bins), repeat=len(instance.sizes))


def packings(instance):
    return (packing for packing in placements(instance) if fits(instance, packing))


@given(instances(largest=12))
def test_the_solver_agrees_with_every_placement_tried(instance):
    packable = next(packings(instance), None) is not None
    for most_listed in (0, 5000):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(solver, "_MOST_LISTED_FILLS", most_listed)
            found = solve_bin_packing(instance)
        assert (found is not None) == packable
        assert found is None or fits(instance, found)


@given(instances(most_items=4, most_bins=2))
def test_the_strict_form_packs_exactly_when_the_source_does(instance):
    form = to_strict(instance)
    strict = form.instance
    assert all(number % 2 == 0 for number in (*strict.sizes, strict.capacity))
    assert max(strict.sizes) <= strict.capacity == sum(strict.sizes) / strict.bins
    solutions = set(packings(instance))
    assert all(fits(strict, form.forward(packing)) for packing in solutions)
    assert set(map(form.back, packings(strict))) == solutions


@settings(max_examples=40)
@given(instances(most_items=3, largest=4))
def test_the_minimum_trees_in_equilibrium_are_the_packings(instance):
    reduction = reduce_bin_packing(instance)
    assert reduction.max_weight == reduction.game.with_state().weight
    for packing in packings(instance):
        game = reduction.to_game(packing)
        assert check(game).equilibrium
        assert reduction.to_source(game.tree) == packing
    strict = reduction.strict.instance
    for placement in list(placements(strict))[:30]:
        game = reduction.game.with_state(tree=reduction.gadgets.tree(placement))
        assert game.weight == reduction.max_weight
        assert check(game).equilibrium == fits(strict, placement)


def test_stars_as_multiplicities_and_as_leaves_by_the_definitions():
    reduction = reduce_bin_packing(BinPacking([2, 2, 4], capacity=4, bins=2))
    explicit = reduction.blueprint.game(explicit_leaves=True)
    leaf_edges = range(len(reduction.game.edges), len(explicit.edges))
    assert len(leaf_edges) == 5
    for placement in placements(reduction.source):
        tree = reduction.gadgets.tree(placement)
        for game in (
            reduction.game.with_state(tree=tree),
            explicit.with_state(tree=[*tree, *leaf_edges]),
        ):
            definitions = Definitions(game.to_json())
            stable = definitions.is_equilibrium(definitions.state, {})
            assert stable == (placement in {(0, 0, 1), (1, 1, 0)})


@pytest.mark.parametrize("sizes", [[3, 3, 3], [5, 1]])
def test_an_overfull_instance_says_what_stands_for_it(sizes):
    reduction = reduce_bin_packing(BinPacking(sizes, capacity=4, bins=2))
    assert next(packings(reduction.strict.instance), None) is None
    assert "too large to fit" in reduction.game.comment


def test_no_items_is_a_yes():
    reduction = reduce_bin_packing(BinPacking([], capacity=1, bins=2))
    assert solve_bin_packing(reduction.source) == ()
    assert check(reduction.to_game([])).equilibrium


def test_mistakes_are_named():
    reduction = reduce_bin_packing(BinPacking([2, 2], capacity=2, bins=2))
    heavier = set(reduction.game.tree) - {0} | {reduction.gadgets.bins[0].bypass}
    for use, message in [
        (lambda: BinPacking([1, 0], capacity=2, bins=1), "size of item 2: 0 is not positive"),
        (lambda: BinPacking([1], capacity=2, bins=0), "bins: expected a whole number"),
        (lambda: reduction.to_game([0, 0]), "more than the capacity"),
        (lambda: reduction.to_game([0]), "1 bins given for 2 items"),
        (lambda: reduction.to_game([1, 2]), "numbered from 0 to 1"),
        (lambda: reduction.to_source(reduction.game.tree), "more than the capacity"),
        (lambda: reduction.to_source(heavier), "not a minimum spanning tree"),
        (lambda: reduce_bin_packing(BinPacking(["1e-9"], capacity=1, bins=1)), "past the limit"),
        (lambda: reduce_bin_packing(BinPacking([1e9], capacity=1e9, bins=1)), "past the limit"),
    ]:
        with pytest.raises(InputError, match=message):
            use()
