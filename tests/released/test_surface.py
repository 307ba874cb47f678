"""Whatever was written against a release keeps working. surface.py records each release."""

import json
import pkgutil
import runpy
from pathlib import Path
from types import SimpleNamespace

import pytest

HERE = Path(__file__).parent
RELEASES = sorted(path.parent for path in HERE.glob("*/names.json"))
surface = SimpleNamespace(**runpy.run_path(str(HERE / "surface.py")))
GONE = object()
BY_POSITION = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def released(request):
    return lambda name: json.loads((request.param / f"{name}.json").read_bytes())


def breaks(before, now):
    """The ways in which a call that fitted the old parameters could fail or change."""
    places = {name: place for place, (name, _, _) in enumerate(now)}
    for place, (name, kind, default) in enumerate(before):
        if kind.startswith("VAR_"):
            if kind not in [other[1] for other in now]:
                yield f"*{name} is gone"
        elif name not in places:
            yield f"{name} is gone"
        else:
            _, new_kind, new_default = now[places[name]]
            is_moved = kind in BY_POSITION and places[name] != place
            if is_moved or new_kind not in (kind, "POSITIONAL_OR_KEYWORD"):
                yield f"{name} has moved"
            if default not in ("required", new_default):
                yield f"{name} has another default"
    old_names = [name for name, _, _ in before]
    for name, kind, default in now:
        if name not in old_names and default == "required" and not kind.startswith("VAR_"):
            yield f"{name} is new and required"


def find(path):
    try:
        return pkgutil.resolve_name(path)
    except (ImportError, AttributeError):
        return GONE


def faults(path, before):
    item = find(path)
    if item is not GONE:
        return [] if before is None else list(breaks(before, surface.parameters(item) or []))
    # A field is an attribute of the instances, and not of their class.
    owner, _, name = path.rpartition(".")
    is_field = ":" in owner and find(owner) is not GONE and name in surface.attributes(find(owner))
    return [] if is_field and before is None else ["is gone"]


def test_every_public_name_is_there_and_takes_the_same_calls(released):
    names = released("names")
    assert len(names) > 1000
    assert [f"{path}: {x}" for path, before in names.items() for x in faults(path, before)] == []


def test_results_of_private_classes_keep_their_attributes(released):
    for path, members in released("results").items():
        assert set(members) <= set(surface.returned(pkgutil.resolve_name(path))), path


def test_every_command_takes_the_same_arguments_and_flags(released):
    now = surface.commands()
    for command, before in released("commands").items():
        assert before.keys() <= now[command].keys(), command
        required = [word for word, is_required in now[command].items() if is_required]
        assert all(before.get(word) for word in required), command


def test_practice_seeds_keep_their_givens(released):
    for key, before in released("givens").items():
        assert before.items() <= surface.givens(*json.loads(key)).items(), key


@pytest.mark.parametrize(
    ("changed", "expected"),
    [
        (lambda a, b=1, *, c=2, d=3: 0, []),
        (lambda a=0, b=1, c=2: 0, []),
        (lambda x, b=1, *, c=2: 0, ["a is gone", "x is new and required"]),
        (lambda a, z=0, b=1, *, c=2: 0, ["b has moved"]),
        (lambda a, *, b=1, c=2: 0, ["b has moved"]),
        (lambda a, b=5, *, c: 0, ["b has another default", "c has another default"]),
    ],
)
def test_the_comparison_tells_an_extension_from_a_break(changed, expected):
    before = surface.parameters(lambda a, b=1, *, c=2: 0)
    assert list(breaks(before, surface.parameters(changed))) == expected


@pytest.mark.parametrize(
    "path", ["coursekit.nothing:", "coursekit.tables:Chair", "coursekit.tables:Table.legs"]
)
def test_a_lost_name_is_noticed(path):
    assert faults(path, None) == ["is gone"]
