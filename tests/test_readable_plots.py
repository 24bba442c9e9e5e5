"""Plots stay readable with long names, other scripts, far outliers and many clusters."""

import itertools
import warnings

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from matplotlib.text import Text

import clusterbook as cb
from clusterbook import plots
from clusterbook.internals.drawing import lettering

plt.switch_backend("agg")
pytestmark = pytest.mark.filterwarnings("error::UserWarning")

GROUP = np.arange(18) % 3
BULK = 6 * np.eye(3, 4)[GROUP] + np.random.default_rng(0).normal(size=(18, 4))
FAR = np.r_[BULK, [[1e6, 0, 0, 0]]]
FAR_GROUP = np.r_[GROUP, 0]
TREE = cb.linkage(BULK, "average")

# Each takes a frame, its rows' names as its index, and the clusters' names.
NAMED = {
    "clusters": lambda X, z: plots.plot_clusters(X.iloc[:, :2], z),
    "strip": lambda X, z: plots.plot_clusters(X.iloc[:, :1], z),
    "silhouette": plots.plot_silhouette,
    "description": lambda X, z: cb.describe_clusters(X.assign(**{X.index[9]: z}), z).plot(),
    "dendrogram": lambda X, z: plots.plot_dendrogram(TREE, X.index),
    "sideways": lambda X, z: plots.plot_dendrogram(TREE, X.index, orientation="left"),
    "heatmap": lambda X, z: plots.plot_heatmap(X, value_name=X.index[0]),
    "phylogeny": lambda X, z: plots.plot_phylogeny(TREE, X.index),
    "unrooted": lambda X, z: plots.plot_phylogeny(TREE, X.index, layout="unrooted"),
}


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def draw_named(plot, pattern):
    names = np.array([pattern.format(i) for i in range(18)])
    ax = NAMED[plot](pd.DataFrame(BULK, names, names[:4]), names[GROUP])
    ax.figure.draw_without_rendering()
    return ax


def note_of(ax):
    return " ".join(text.get_text() for text in ax.texts if text.get_gid() == "footnote")


def marks_of(ax):
    return [line for line in ax.lines if line.get_gid() == "far"]


@pytest.mark.parametrize("plot", NAMED)
def test_long_names_stay_inside_the_figure_and_apart(plot):
    ax = draw_named(plot, "How satisfied were you on your latest stay " * 3 + "{} and why ")
    box, (width, height) = ax.get_tightbbox(), ax.figure.bbox.size
    assert box.x0 >= -1 and box.y0 >= -1 and box.x1 <= width + 1 and box.y1 <= height + 1
    assert ax.bbox.width > 0.3 * width and ax.bbox.height > 0.4 * height
    for texts in (ax.get_xticklabels(), ax.get_yticklabels(), ax.texts):
        assert len({text.get_text() for text in texts}) == len(texts)


@pytest.mark.parametrize("plot", ["clusters", "description", "heatmap", "phylogeny"])
def test_a_script_with_no_font_gives_one_warning_and_positions(plot, monkeypatch):
    monkeypatch.setattr(lettering, "family_with", lambda character: None)
    with warnings.catch_warnings(record=True, action="always") as said:
        ax = draw_named(plot, "価格{}")
    assert [warning.category for warning in said] == [cb.ClusteringWarning]
    assert any(f" 1: {lettering.BOX}" in text.get_text() for text in ax.findobj(Text))


@pytest.mark.parametrize("plot", ["clusters", "silhouette", "description", "sideways", "unrooted"])
def test_an_installed_font_is_used(plot):
    letter = "\N{MATHEMATICAL FRAKTUR CAPITAL A}"  # in STIX, which comes with matplotlib
    texts = [t for t in draw_named(plot, letter + "{}").findobj(Text) if letter in t.get_text()]
    assert texts and all(lettering.family_with(letter) in t.get_fontfamily() for t in texts)


@pytest.mark.parametrize("standardize", [False, True])
@pytest.mark.parametrize("p", [1, 2, 4])
def test_a_far_row_leaves_the_others_where_they_would_be(p, standardize):
    ax = plots.plot_clusters(FAR[:, :p], FAR_GROUP, standardize=standardize)
    alone = plots.plot_clusters(BULK[:, :p], GROUP, standardize=standardize)
    ours, theirs = (np.sort(a.collections[0].get_offsets()[:, 0]) for a in (ax, alone))
    assert np.allclose(ours, theirs, atol=0.2)  # the row's ordinary cells count in standardising
    assert np.allclose(ax.get_xlim(), alone.get_xlim(), atol=0.2) and not note_of(alone)
    assert note_of(ax) == "▲ 1 far row beyond the edge" and len(marks_of(ax)) == 1


def test_a_far_row_that_projects_among_the_others_is_marked():
    ax = plots.plot_clusters(np.c_[np.r_[BULK, BULK[:1]], [0] * 18 + [1e6]])
    assert note_of(ax) == "◆ 1 far row, off this plane" and marks_of(ax)[0].get_marker() == "D"


def test_a_far_cluster_is_drawn_to_scale_and_so_is_a_far_row_on_request():
    for ax in (
        plots.plot_clusters(np.r_[BULK, BULK + 1e6]),
        plots.plot_clusters(FAR, zoom=False),
    ):
        assert np.ptp(ax.get_xlim()) > 1e6 and not note_of(ax)
    tree = cb.linkage(np.r_[BULK, BULK + 1e6], "average")
    assert plots.plot_dendrogram(tree).get_ylim()[1] > 1e6
    assert plots.plot_phylogeny(tree).get_xlim()[1] > 1e6


def test_a_far_cell_does_not_flatten_a_profile():
    ax = plots.plot_profiles(FAR[:, :1], FAR_GROUP)
    scores = cb.standardize(BULK[:, :1])
    assert np.isclose(ax.lines[1].get_xdata()[0], scores[GROUP == 0].mean())
    assert "1 far value" in note_of(ax) and len(marks_of(ax)) == 1


def test_a_far_row_does_not_flatten_a_tree():
    tree, top = cb.linkage(FAR, "average"), TREE[-1, 2]
    ax = plots.plot_dendrogram(tree, n_clusters=2)
    assert top < ax.lines[-1].get_ydata()[0] < ax.get_ylim()[1] < 1.5 * top
    assert "1 merge beyond the edge, up to height 1e+06" in note_of(ax) and len(marks_of(ax)) == 2
    assert plots.plot_dendrogram(tree, max_leaves=2).get_ylim()[1] > tree[-1, 2]
    for layout in ("rectangular", "unrooted"):
        ax = plots.plot_phylogeny(tree, layout=layout)
        assert np.ptp(ax.get_xlim()) < 6 * top and "shortened" in note_of(ax)


@pytest.mark.parametrize("shift", [0, 10])
def test_a_far_cell_does_not_set_the_colour_scale(shift):
    ax = plots.plot_heatmap(FAR + shift)
    assert ax.images[0].get_clim()[1] < 20 and "1 far value" in note_of(ax)


def test_a_far_row_does_not_flatten_the_density_plots():
    ax = plots.plot_k_distance(FAR)
    assert ax.get_ylim()[1] < 20 and "1 far row" in note_of(ax)
    twins = np.r_[BULK, BULK[:1] + 1e-9]
    ax = plots.plot_condensed_tree(cb.HDBSCAN(min_cluster_size=3, min_samples=2).fit(BULK))
    assert not note_of(ax)
    model = cb.HDBSCAN(min_cluster_size=2, min_samples=2).fit(twins)
    ax = plots.plot_condensed_tree(model)
    assert ax.get_ylim()[0] < 10 and "2 rows beyond the edge" in note_of(ax)


def test_many_clusters_are_named_where_they_lie():
    z = np.arange(600) % 60
    X = np.c_[z % 10, z // 10] + np.random.default_rng(0).normal(0, 0.05, (600, 2))
    ax = plots.plot_clusters(X, z)
    places = {int(text.get_text()): tuple(np.round(text.get_position())) for text in ax.texts}
    assert places == {j: (j % 10, j // 10) for j in range(60)} and ax.get_legend() is None
    X[z >= 5] = X[z >= 5] / 20
    ax = plots.plot_clusters(X, z)
    ax.figure.draw_without_rendering()
    boxes = [t.get_window_extent().padded(-2) for t in ax.texts if t.get_gid() != "footnote"]
    assert note_of(ax) == f"{len(boxes)} of 60 clusters are named"
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))


def test_a_heat_map_doubts_distances_but_not_correlations():
    assert plots.plot_heatmap(np.corrcoef(BULK)).images[0].get_array().shape == (18, 18)
    with pytest.warns(cb.ClusteringWarning, match="matrix of distances"):
        plots.plot_heatmap(cb.pairwise_distances(BULK))
