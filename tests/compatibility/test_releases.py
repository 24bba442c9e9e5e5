"""What was written against a release, or stored by one, still works. `record.py` made the data."""

import importlib
import json
import pickle
import re
from pathlib import Path

import numpy as np
import pytest

import clusterbook
from tests.compatibility.record import answers, parameters
from tools import ROOT

RELEASES = [Path(__file__).with_name(commit) for commit in ["0b41280"]]
STORED = {release: pickle.loads((release / "answers.pickle").read_bytes()) for release in RELEASES}
PICKLES = [
    pytest.param(release, name, id=f"{release.name}-{name}")
    for release, (_, cases) in STORED.items()
    for name in cases
]
FITTED = [p for p in PICKLES if "n_features_in_" in STORED[p.values[0]][1][p.values[1]][1]]
SIGNATURES = [
    pytest.param(name.rpartition(".")[2], entry, id=f"{release.name}-{name}")
    for release in RELEASES
    for name, entry in json.loads((release / "signatures.json").read_text("utf-8")).items()
]


# Defaults that gave wrong results, as (released, now). The released values are still accepted.
CORRECTED = {"compare": {"scaling": ("'standard'", "'auto'"), "k_range": ("range(2, 11)", "None")}}


def assert_holds(found, expected, where):
    """`found` has everything that `expected` has. It may have gained attributes."""
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert key in found, f"{where} has lost {key!r}"
            assert_holds(found[key], value, f"{where}.{key}")
    elif isinstance(expected, list):
        assert len(found) == len(expected), where
        for i, value in enumerate(expected):
            assert_holds(found[i], value, f"{where}[{i}]")
    elif (array := np.asarray(expected)).dtype.kind == "f":
        tolerance = np.sqrt(np.finfo(array.dtype).eps)  # another processor rounds differently
        np.testing.assert_allclose(found, expected, tolerance, tolerance, err_msg=where)
    else:
        np.testing.assert_array_equal(found, expected, err_msg=where)


def accepts_every_call(new, old):
    """Whether every call that fitted the `old` parameters means the same with the `new`."""
    by_position = [p for p in old if "POSITIONAL" in p[1]]
    kept = {name: (kind, default) for name, kind, default in new}
    for name, kind, default in old:
        new_kind, new_default = kept.pop(name, (None, None))
        loosened = (kind, new_kind) == ("KEYWORD_ONLY", "POSITIONAL_OR_KEYWORD")
        if not (kind == new_kind or loosened) or default not in (None, new_default):
            return False
    optional = all(default is not None or kind[:3] == "VAR" for kind, default in kept.values())
    return optional and [p[0] for p in new[: len(by_position)]] == [p[0] for p in by_position]


@pytest.mark.parametrize(("release", "name"), PICKLES)
def test_a_pickle_opens_whole_and_gives_the_same_answers(release, name):
    tables, cases = STORED[release]
    kind, expected = cases[name]
    thing = pickle.loads((release / f"{name}.pickle").read_bytes())
    if not name.endswith("-step"):
        home = clusterbook.datasets if name.startswith("Dataset") else clusterbook
        assert type(thing) is getattr(home, name.partition("-")[0])
    assert repr(thing)
    for copy in (thing, pickle.loads(pickle.dumps(thing))):
        assert_holds(answers(copy, tables.get(kind)), expected, name)


@pytest.mark.parametrize(("release", "name"), FITTED)
def test_a_new_fit_has_every_attribute_of_the_old(release, name):
    tables, cases = STORED[release]
    kind, expected = cases[name]
    old = pickle.loads((release / f"{name}.pickle").read_bytes())
    new = type(old)(**old.get_params()).fit(tables[kind])
    assert expected.keys() <= answers(new, tables[kind]).keys()


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
@pytest.mark.parametrize("kind", ["numbers", "mixed"])
def test_a_stored_comparison_can_place_rows(release, kind):
    result = pickle.loads((release / f"Comparison-{kind}.pickle").read_bytes())
    for row in result:
        assert np.array_equal(row.predict(STORED[release][0][kind]), row.labels), row.method


@pytest.mark.parametrize(("name", "entry"), SIGNATURES)
def test_a_name_keeps_its_paths_and_arguments(name, entry):
    thing, *others = (getattr(importlib.import_module(home), name) for home in entry["modules"])
    assert all(other is thing for other in others)
    promised = {p[0]: list(p) for p in entry["parameters"]}
    for parameter, (released, now) in CORRECTED.get(name, {}).items():
        assert promised[parameter][2] == released
        promised[parameter][2] = now
    assert accepts_every_call(parameters(getattr(thing, "py_func", thing)), [*promised.values()])
    for method, old in entry["methods"].items():
        assert accepts_every_call(parameters(getattr(thing, method)), old), method


@pytest.mark.parametrize(
    ("new", "accepted"),
    [
        (lambda X, k=2, *, tol=0: 0, True),
        (lambda X=None, k=2, extra=1, tol=0, **more: 0, True),
        (lambda X, extra=1, k=2, *, tol=0: 0, False),
        (lambda X, k=3, *, tol=0: 0, False),
        (lambda X, *, k=2, tol=0: 0, False),
        (lambda X, k=2: 0, False),
        (lambda X, k=2, *, tol=0, needed: 0, False),
    ],
)
def test_a_change_that_breaks_a_call_is_noticed(new, accepted):
    old = parameters(lambda X, k=2, *, tol=0: 0)
    assert accepts_every_call(parameters(new), old) is accepted


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_the_make_targets_remain(release):
    targets = re.findall(r"^([\w-]+):", (ROOT / "Makefile").read_text("utf-8"), re.MULTILINE)
    assert set((release / "targets.txt").read_text("utf-8").split()) <= set(targets)
