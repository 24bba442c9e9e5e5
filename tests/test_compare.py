"""`compare` finds the groups that are there, finds none where there are none, and can be used."""

import pickle

import numpy as np
import pandas as pd
import pytest

import clusterbook as cb
from clusterbook import adjusted_rand_score, compare, datasets


def shops(n=240, seed=0):
    rng, group = np.random.default_rng(seed), np.arange(n) % 3
    age = np.array([25, 45, 65])[group] + rng.normal(0, 3, n)
    income = np.array([30e3, 90e3, 50e3])[group] + rng.normal(0, 5e3, n)
    return pd.DataFrame({"age": age, "income": income}), group


def test_the_data_sets_the_range_of_k():
    X, cell = datasets.make_blobs(1200, 7 * np.argwhere(np.ones((5, 6))), random_state=0)
    result = compare(X)
    assert result.best.k == 30 and adjusted_rand_score(result.labels, cell) > 0.97
    assert len(result.levels) == 1


def test_touching_segments_are_not_merged():
    rng, group = np.random.default_rng(6), np.repeat(range(5), [81, 39, 35, 23, 22])
    centers = np.array([[55, 50], [87, 82], [88, 17], [26, 21], [26, 79]])
    spreads = np.array([[8, 6], [10, 7], [12, 9], [7, 10], [7, 9]])
    X = centers[group] + rng.normal(size=(200, 2)) * spreads[group]
    assert adjusted_rand_score(compare(X, k_range=range(2, 7)).labels, group) > 0.9


def test_a_ring_round_a_blob_is_not_cut_into_arcs():
    rng = np.random.default_rng(0)
    angle = rng.uniform(0, 2 * np.pi, 500)
    ring = rng.normal(5, 0.25, (500, 1)) * np.c_[np.cos(angle), np.sin(angle)]
    result = compare(np.r_[ring, rng.normal(0, 0.5, (500, 2))])
    assert adjusted_rand_score(result.labels, np.arange(1000) // 500) == 1


def test_columns_that_share_a_unit_are_left_unscaled():
    # Standardising would give twelve columns of faint noise the weight of the two that matter.
    X, side = datasets.make_moons(400, random_state=0)
    X = np.c_[X, np.random.default_rng(0).normal(0, 0.01, (400, 12))]
    result = compare(X)
    assert adjusted_rand_score(result.labels, side) == 1
    assert np.array_equal(result.prepared.table, X)
    assert adjusted_rand_score(compare(X, scaling="standard", k_range=[2]).labels, side) < 0.9


def test_the_graph_methods_see_more_rows_than_the_sample():
    X, arm = datasets.make_spirals(1500, random_state=0)
    result = compare(X, sample_size=300, k_range=[arm.max() + 1])
    assert len(result.sample) == 300 and adjusted_rand_score(result.labels, arm) > 0.99


def test_both_levels_are_reported_and_place_rows():
    towns, districts = np.array([[0, 0], [70, 0], [35, 60]]), np.array([[0, 0], [0, 9], [9, 4]])
    X, z = datasets.make_blobs(540, (towns[:, None] + districts).reshape(9, 2), random_state=0)
    result = compare(X)
    by_k = {level.k: level for level in result.levels}
    assert by_k.keys() == {3, 9} and "levels[1]" in result.verdict
    for k, truth in [(3, z // 3), (9, z)]:
        assert adjusted_rand_score(by_k[k].labels, truth) > 0.99
        assert np.array_equal(by_k[k].predict(X), by_k[k].labels)


def test_an_unrelated_category_does_not_split_the_clusters():
    X, group = shops()
    X["sex"] = np.random.default_rng(1).choice(["F", "M"], len(X))
    assert adjusted_rand_score(compare(X).labels, group) > 0.97


def test_weights_choose_between_two_groupings():
    rng, (a, b) = np.random.default_rng(0), np.indices((2, 2, 50)).reshape(3, -1)[:2]
    X = {"a": 8 * a + rng.normal(size=200), "b": 8 * b + rng.normal(size=200)}
    for name, truth in [("b", a), ("a", b)]:
        assert adjusted_rand_score(compare(X, weights={name: 0}).labels, truth) == 1


def test_clusters_of_skipped_questions_are_called_that():
    rng = np.random.default_rng(0)
    X = pd.DataFrame({f"q{i}": rng.choice(["yes", "no", "maybe"], 200) for i in range(8)})
    X.iloc[:40, 1:] = None
    assert "the pattern of missing values" in compare(X, k_range=range(2, 5)).verdict


def test_two_gaussians_three_deviations_apart_are_found():
    side, found = np.arange(300) % 2, 0
    for seed in range(10):
        X = np.random.default_rng(seed).normal(size=(300, 2)) + np.outer(side, [3, 0])
        result = compare(X, k_range=[2, 3, 4])
        found += result.has_clusters and adjusted_rand_score(result.labels, side) > 0.6
    assert found >= 8


@pytest.mark.parametrize("shape", [(60, 500), (300, 200)])
def test_noise_in_many_columns_has_no_clusters(shape):
    assert not compare(np.random.default_rng(0).normal(size=shape)).has_clusters


@pytest.mark.parametrize("ratings", [False, True])
def test_many_measures_of_one_trait_have_no_clusters(ratings):
    rng = np.random.default_rng(11)
    X = rng.normal(size=(600, 1)) + rng.normal(size=(600, 20))
    result = compare(np.round(3 + X).clip(1, 5) if ratings else X)
    assert not result.has_clusters and any("bar for valleys" in note for note in result.notes)


def test_a_wrong_k_does_not_hide_the_clusters_that_are_there():
    X = datasets.make_blobs(400, [[0, 0], [20, 0]], random_state=0)[0]
    result = compare(X, k_range=[7])
    assert result.best.k == 7 and "has 2 separated clusters" in result.verdict


def test_a_grid_of_overlapping_blobs_is_not_cut_into_rows():
    X, cell = datasets.make_blobs(1000, 4 * np.argwhere(np.ones((3, 3))), random_state=4)
    result = compare(X)
    assert result.best.k == 9 and adjusted_rand_score(result.labels, cell) > 0.8


def tables():
    frame, group = shops()
    plan = np.array(["basic", "plus", None])[group]
    wide = datasets.make_blobs(150, 3 * np.eye(3, 130), random_state=0)[0]
    total = pd.DataFrame({"name": ["Total"], **{c: [frame[c].sum()] for c in frame}})
    return {
        "numbers": frame.assign(age=frame["age"].mask(frame.index % 17 == 0)),
        "rounded": (frame / [5, 1e4]).round(),
        "mixed": frame.assign(plan=plan),
        "categories": pd.DataFrame(datasets.load_votes().data)[:200],
        "wide": wide,
        "with a total": pd.concat([frame.assign(name=[f"s{i}" for i in frame.index]), total])[
            ["name", *frame]
        ],
    }


@pytest.mark.filterwarnings("ignore:.*skipped:clusterbook.ClusteringWarning")
@pytest.mark.parametrize("kind", tables())
@pytest.mark.parametrize("sample_size", [40, 2000])
def test_every_row_places_the_raw_table_as_it_labelled_it(kind, sample_size):
    X = tables()[kind]
    result = pickle.loads(pickle.dumps(compare(X, k_range=[3], sample_size=sample_size)))
    assert result.best.k == 3 and np.array_equal(result.predict(X), result.labels)
    for row in result:
        assert np.array_equal(row.predict(X), row.labels), row.method
        assert np.array_equal(row.predict(X[5:6]), row.labels[5:6]), row.method
        if hasattr(row.model, "predict"):
            part = "numbers" if "numbers" in row.method else "table"
            assert len(row.model.predict(getattr(result.prepared, part))) == len(
                result.prepared.values
            )


def test_a_model_warns_of_raw_rows():
    X, _ = shops()
    with pytest.warns(cb.ClusteringWarning, match="result.predict"):
        compare(X, k_range=[3])["k-means"].model.predict(X)


def test_a_stored_result_writes_its_report(tmp_path):
    X, group = shops()
    X["<b>plan</b>"] = np.array(["<script>", "plus", "premium"])[group]
    result = pickle.loads(pickle.dumps(compare(X)))
    result.to_html(path := tmp_path / "report.html")
    page = path.read_text(encoding="utf-8")
    assert result.verdict in page and "&lt;script&gt;" in page and "<script" not in page
