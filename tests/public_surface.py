"""The public surface, as a list of facts. A later release may add facts, and must lose none.

In a release's checkout, `python tests/public_surface.py` prints the list to freeze.
"""

import argparse
import ast
import contextlib
import dataclasses
import inspect
import io
import json
import shlex
import shutil
import tempfile
import textwrap
from importlib import import_module
from pathlib import Path

import exactgame
from exactgame.cli import main as cli

PUBLIC_MODULES = [
    *("exactgame", "exactgame.constructions", "exactgame.formats.problems", "exactgame.search"),
    *("exactgame.strategies", "exactgame.testing", "proofs_check"),
    "proofs_check.coq.comparison",
]
PROTOCOLS = ["bool", "call", "contains", "float", "getitem", "iter", "len", "lt", "add", "mul"]
COMMAND_LINES = """\
check examples/triangle.json --certificate c.json
verify c.json
verify c.json --game examples/fan12.json
enforce examples/triangle.json --budget 1/2
enforce examples/fan12.json --all-or-nothing
enforce examples/fan12.json --method one-over-e
design examples/three_players.json --budget 50 --max-weight 1200
design examples/directed_harmonic.json
design examples/three_players.json --frontier
design examples/directed_harmonic.json --frontier --all-or-nothing
equilibria examples/three_players.json
equilibria examples/directed_harmonic.json
dynamics examples/triangle.json
dynamics examples/directed_harmonic.json
make cycle --n 3
make cycle --n 3 -o made.json
reduce bin-packing examples/six_items.txt --bins 2 --check
reduce independent-set examples/k4.g6 --check
reduce sat examples/unsat_3sat4.cnf --check
reduce sat examples/small.cnf --check
reduce sat examples/small.cnf -o reduced.json
prove claim-8 lemma-2-off-tree --workers 1
prove examples/majority_draft.py --workers 1
prove examples/majority_range.py --workers 1
prove examples/majority.py --mutate --workers 1
search subsidy --players 3 --steps 2 --workers 1 -o found.json
convert examples/cities.gml --weight geo --root Athens -o cities.json
convert examples/triangle.json -o triangle.csv
export examples/fan12.json -o fan12.lp
draw examples/triangle.json -o triangle.svg
plot frontier examples/three_players.json -o frontier.svg
plot lower-bounds --n 5 -o families.svg
""".splitlines()


def parameter_facts(name, function):
    try:
        parameters = list(inspect.signature(function).parameters.values())
    except ValueError:  # A constructor inherited from a built-in type.
        return
    required = []
    for place, parameter in enumerate(parameters):
        # Callers cannot name these, so they may be renamed.
        label = "_" if parameter.name.startswith("_") else parameter.name
        if parameter.kind is parameter.VAR_POSITIONAL:
            yield f"{name} takes more arguments"
        elif parameter.kind is parameter.VAR_KEYWORD:
            yield f"{name} takes more keywords"
        else:
            yield f"{name} takes {label}"
            if parameter.kind is not parameter.KEYWORD_ONLY:
                yield f"{name} takes {label} at {place}"
            if parameter.default is parameter.empty:
                required.append(label)
            elif " at 0x" not in (default := repr(parameter.default)):
                yield f"{name} defaults {label} to {default}"
    yield f"{name} requires {sorted(required)}"


def is_ours(value):
    return getattr(value, "__module__", "").partition(".")[0] in ("exactgame", "proofs_check")


def assigned_attributes(cls):
    """The attributes that only instances have."""
    for owner in filter(is_ours, cls.__mro__):
        yield from inspect.get_annotations(owner)
        for node in ast.walk(ast.parse(textwrap.dedent(inspect.getsource(owner)))):
            stored = isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store)
            if stored and getattr(node.value, "id", None) == "self":
                yield node.attr


def class_facts(name, cls):
    yield from parameter_facts(name, cls)
    for base in cls.__mro__[:-1]:
        if not is_ours(base) and base.__module__ not in ("abc", "typing"):
            yield f"{name} is a {base.__name__}"
    own = {member for owner in filter(is_ours, cls.__mro__) for member in vars(owner)}
    yield from (f"{name} supports {each}" for each in PROTOCOLS if f"__{each}__" in own)
    for member in own.union(assigned_attributes(cls)):
        if not member.startswith("_") or member.startswith("_repr_"):
            yield f"{name} has {member}"
            method = getattr(cls, member, None)
            if inspect.isfunction(method) or inspect.ismethod(method):
                yield from parameter_facts(f"{name}.{member}", method)


def python_facts():
    for module in map(import_module, PUBLIC_MODULES):
        for public in module.__all__:
            name, value = f"{module.__name__}.{public}", getattr(module, public)
            yield f"{name} exists"
            facts = class_facts if inspect.isclass(value) else parameter_facts
            yield from facts(name, value)


def is_record(value):
    record = dataclasses.is_dataclass(value) or isinstance(value, tuple | exactgame.Game)
    return record and is_ours(type(value))


def attribute_facts(name, value, depth=3):
    """What a result hands out, whether or not its class has a public name."""
    if type(value) in (tuple, list):
        for item in value:
            yield from attribute_facts(f"{name}[]", item, depth)
    elif depth and is_record(value):
        for member in set(dir(value)) - set(dir(tuple)):
            if not member.startswith("_"):
                yield f"{name} has {member}"
                if member != "game" and not callable(part := getattr(value, member)):
                    yield from attribute_facts(f"{name}.{member}", part, depth - 1)


def result_facts():
    import proofs_check
    from exactgame import constructions

    general = exactgame.read_game("examples/directed_harmonic.json")
    formula = constructions.reduce_sat(constructions.Formula([(1, 2, -3)]))
    results = {
        "a game": general,
        "a best response": general.best_response(0),
        "a reduction": formula,
        "a checked reduction": constructions.check_reduction(formula),
        "a report": proofs_check.prove("examples/majority_draft.py", "claim-8", workers=1),
        "a mutation report": proofs_check.mutate("examples/majority.py", workers=1),
    }
    for name, result in results.items():
        yield from attribute_facts(name, result)


def option_facts(name, parser):
    positionals = [action for action in parser._actions if not action.option_strings]
    for action in parser._actions:
        for option in action.option_strings or [f"argument {positionals.index(action)}"]:
            yield f"{name} takes {option} with nargs {action.nargs}"
            yield from (f"{name} {option} may be {choice}" for choice in action.choices or ())
            if not action.required:
                yield f"{name} defaults {option} to {action.default!r}"
        if isinstance(action, argparse._SubParsersAction):
            for choice, subparser in action.choices.items():
                yield from option_facts(f"{name} {choice}", subparser)
    needed = [action.option_strings for action in parser._actions if action.required]
    yield f"{name} requires {sorted(needed)}"


def flag_facts():
    for command in cli.COMMANDS:
        (commands,) = cli._parser([command])._subparsers._group_actions
        yield from option_facts(f"exactgame {command}", commands.choices[command])


def key_facts(name, value):
    # These objects are keyed by edges, nodes or symbols, which are data.
    keyed_by_data = name.endswith(("subsidies", "multiplicity", "coordinates", "values"))
    if isinstance(value, dict):
        for key, part in value.items():
            yield from key_facts(f"{name}.{'*' if keyed_by_data else key}", part)
    elif isinstance(value, list):
        for item in value:
            yield from key_facts(f"{name}[]", item)
    yield f"{name} is given"
    if value is not None:
        yield f"{name} is {type(value).__name__}"


def json_facts():
    for line in COMMAND_LINES:
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            code = cli.main([*shlex.split(line), "--json"])
        yield f"`{line}` exits {code}"
        yield from key_facts(f"`{line}` ", json.loads(printed.getvalue()))


def facts():
    examples = Path(__file__).resolve().parents[1] / "examples"
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        shutil.copytree(examples, "examples")
        return {*python_facts(), *result_facts(), *flag_facts(), *json_facts()}


if __name__ == "__main__":
    print("\n".join(sorted(facts())))
