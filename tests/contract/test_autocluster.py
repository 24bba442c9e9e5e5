"""`AutoCluster` keeps the estimators' contract, as far as one that takes raw tables can."""

import inspect
import pickle
import warnings

import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils import estimator_checks

import clusterbook
from clusterbook import AutoCluster
from tests.contract.catalogue import blobs, fit_and_listen, fitted_state, same_partition
from tests.contract.test_awkward_data import DEGENERATE
from tests.contract.test_containers import CONTAINERS

GROUP = np.arange(90) % 3
EXCEPTIONS = {
    "check_fit1d": "A one-dimensional input is one variable.",
    "check_complex_data": "Complex columns are left out, and the error says that none remains.",
    "check_fit2d_1sample": "The error counts rows, where the check looks for the word sample.",
}


def test_check_estimator():
    with warnings.catch_warnings(action="ignore"):
        results = estimator_checks.check_estimator(
            AutoCluster(2), expected_failed_checks=EXCEPTIONS, on_fail=None
        )
    failed = {r["check_name"]: r["exception"] for r in results if r["status"] == "failed"}
    assert not failed, "\n".join(f"{check}: {error!r:.400}" for check, error in failed.items())
    assert {r["check_name"] for r in results if r["status"] == "xfail"} == EXCEPTIONS.keys()


def test_a_pipeline_finds_the_clusters_and_places_new_rows():
    pipeline = make_pipeline(StandardScaler(), clone(AutoCluster())).fit(blobs())
    assert same_partition(pipeline[-1].labels_, GROUP) and pipeline[-1].n_clusters_ == 3
    copy = pickle.loads(pickle.dumps(pipeline))
    assert np.array_equal(copy.predict(blobs(seed=1)), pipeline[-1].labels_)


@pytest.mark.parametrize("parameter", inspect.signature(AutoCluster).parameters)
def test_a_bad_parameter_is_named(parameter):
    for value in ("nonsense", -3):
        model = AutoCluster(**{parameter: value})
        with pytest.raises((ValueError, TypeError), match=parameter):
            model.fit(blobs())
        assert not fitted_state(model)
        with pytest.raises(clusterbook.NotFittedError):
            model.predict(blobs())


@pytest.mark.parametrize("kind", sorted(CONTAINERS.keys() - {"categorical"}))
def test_any_container_gives_the_clusters(kind):
    given = CONTAINERS[kind](np.round(100 * blobs()))
    model = AutoCluster(3).fit(given)
    assert same_partition(model.labels_, GROUP)
    assert np.array_equal(model.predict(given), model.labels_)


@pytest.mark.parametrize("case", DEGENERATE)
def test_degenerate_data_gives_a_result_or_a_reason(case):
    model, X = AutoCluster(), DEGENERATE[case][0]
    try:
        fit_and_listen(model, X)
    except ValueError as error:
        assert any(word in str(error) for word in ("needs 4 rows", "no column to cluster"))
    else:
        assert model.labels_.max() + 1 == model.n_clusters_ > 1
        assert np.array_equal(model.predict(X), model.labels_)


def test_columns_are_matched_by_name_or_else_by_position(tmp_path):
    frame = pd.DataFrame(blobs(), columns=list("abc")).assign(id=range(90))
    model = AutoCluster(3).fit(frame)
    for rows in (frame[["c", "a", "b"]], frame.to_numpy()):
        assert np.array_equal(model.predict(rows), model.labels_)
    with pytest.raises(ValueError, match="expecting 4 features"):
        model.predict(blobs())
    frame.to_csv(path := tmp_path / "table.csv", index=False)
    assert np.array_equal(AutoCluster(3).fit(path).predict(path), model.labels_)


def test_one_seed_gives_one_answer_on_any_threads():
    X, rankings = blobs(1200) + 3 * np.random.default_rng(1).normal(size=(1200, 3)), []
    try:
        for threads in (1, 3):
            clusterbook.set_num_threads(threads)
            found = AutoCluster(3, sample_size=400).fit(X).comparison_
            rankings.append([(*row[:8], row.score, row.labels) for row in found])
    finally:
        clusterbook.set_num_threads(None)
    np.testing.assert_equal(*rankings)
