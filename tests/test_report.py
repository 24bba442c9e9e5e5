"""The report of a comparison is complete, stands alone, and never harms a file."""

import errno
import os
import pickle
from html.parser import HTMLParser
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import clusterbook as cb
from clusterbook import report
from clusterbook.preparation import read_columns
from clusterbook.report import report_page, restored_columns, write_report

SCRIPT, ARABIC = "<script>alert(1)</script> $a^$", "مصر الجديدة"
QUESTION = "How satisfied were you, all things considered, on your most recent stay, with the food?"
GROUP = np.arange(60) % 2
TABLE = pd.DataFrame(
    {
        "id": np.arange(7000, 7060),
        SCRIPT: 100.0 + 400 * GROUP + np.arange(60) // 2 % 3,
        QUESTION: np.where(GROUP, ARABIC, "東京\x00\x1b\u202e"),
        "joined": pd.to_datetime(np.where(GROUP, "2024-05-01", "2020-01-01")),
    }
)


def result_of(X, labels, evidence="separated", **more):
    """What the report uses of a `Comparison`, with labels that no ranking can change."""
    prepared = cb.prepare(X)
    kept = np.delete(labels, list(prepared.skipped))
    row = SimpleNamespace(method="k-means", k=labels.max() + 1, evidence=evidence, labels=labels)
    fields = {
        "verdict": "A <i>verdict</i>.",
        "notes": prepared.notes,
        "labels": labels,
        "has_clusters": evidence != "none",
        "ranking": [row],
        "table": {"method": [row.method]},
        "prepared": prepared,
        "sample": np.arange(len(kept)),
        "plot": lambda _, **options: cb.plots.plot_clusters(prepared.titled, kept, **options),
    }
    return SimpleNamespace(**fields | more)


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.html, self.text, self.tags, self.links = html, "", [], []
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.links += [value for name, value in attrs if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


@pytest.fixture
def no_pictures(monkeypatch):
    """Drawing takes most of the time."""
    for module in ("report", "description"):
        monkeypatch.setattr(f"clusterbook.{module}.html_picture", lambda *_: "<img>")


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "résumé.html"
    write_report(result_of(TABLE, GROUP), read_columns(TABLE), path)
    return path


def test_the_page_stands_alone_and_the_users_text_stays_text(file):
    page = Page(file.read_text(encoding="utf-8"))
    assert page.links and all(link.startswith("data:image/") for link in page.links)
    assert not {"script", "link", "iframe"} & set(page.tags) and "url(" not in page.html
    assert SCRIPT in page.text and f"<bdi>{ARABIC}</bdi>" in page.html
    assert not set("\x00\x1b\u202e") & set(page.html)
    assert os.listdir(file.parent) == [file.name]


def test_the_page_fits_a_phone_and_fetches_nothing(file, browser):
    page, asked = browser.new_page(viewport={"width": 340, "height": 700}), []
    page.on("request", lambda request: asked.append(request.url))
    page.goto(file.as_uri())
    assert [url for url in asked if not url.startswith("data:")] == [file.as_uri()]
    assert page.evaluate("document.documentElement.scrollWidth") == 340
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")


def test_clusters_are_described_in_the_tables_own_units(no_pictures):
    text = Page(report_page(result_of(TABLE, GROUP), read_columns(TABLE))).text
    assert "A <i>verdict</i>." in text and "Cluster 1 30 rows, 50%" in text
    assert f"{SCRIPT} is higher: median 501 against 101" in text
    assert f"{QUESTION} is {ARABIC}: 100% against 0%" in text
    assert "joined† is later: median 2024-05-01 against 2020-01-01" in text
    assert "Left out: id (an identifier)" in text and "700" not in text


def test_a_result_without_its_columns_is_described_from_the_prepared_table(no_pictures):
    text = Page(report_page(result_of(TABLE, GROUP), None)).text
    assert f"{SCRIPT} is higher: median 501 against 101" in text and "worked back" in text


@pytest.mark.parametrize("kind", ["mixed", "numbers"])
def test_a_released_pickle_gets_a_report(kind, no_pictures):
    paths = sorted(Path(__file__).parent.glob(f"compatibility/*/Comparison-{kind}.pickle"))
    result = pickle.loads(paths[0].read_bytes())
    page = Page(report_page(result, None))
    assert result.verdict in page.text and page.tags.count("section") == result.labels.max() + 1


@pytest.mark.parametrize("scaling", ["standard", "robust", "range", "none"])
def test_preparation_is_undone(scaling):
    tail = np.r_[np.arange(29.0), 5000]
    X = {
        "log1p": tail,
        "log": tail + 1,
        "plain": np.arange(30) % 7 / 10,
        "kind": ["a", "b", None] * 10,
    }
    restored = restored_columns(cb.prepare(X, scaling=scaling))
    for ours, theirs in zip(restored, read_columns(X), strict=True):
        np.testing.assert_allclose(ours.values, theirs.values, rtol=1e-11)


def test_skipped_rows_are_not_noise(no_pictures):
    X = pd.DataFrame({"name": [*"abcdefgh", "Total"], "x": [1, 2, 3, 11, 12, 13, 14, 40, 96]})
    X["y"] = 2 * X["x"]
    with pytest.warns(cb.ClusteringWarning):
        result = result_of(X, np.array([0, 0, 0, 1, 1, 1, 1, -1, -1]))
    assert result.prepared.skipped == (8,)
    for columns in (read_columns(X), None):
        text = Page(report_page(result, columns)).text
        assert "in no cluster: 1 row, 12%" in text and "x is lower: median 2 against 13" in text


def test_the_table_is_written_by_type_and_levels_are_pictured(no_pictures):
    table = {"a": ["<b>"], "k": [np.int64(1200)], "b": [-0.001], "c": [np.nan], "noise": [0.004]}
    result = result_of(TABLE, GROUP, table=table | {"d": [np.True_]}, key="The key.")
    result.levels = result.ranking
    one = Page(report_page(result, None))
    assert "<b>1,2000.00–<1%yes" in one.text and "The key." in one.text and "Levels" not in one.text
    result.levels = result.ranking * 3
    assert Page(report_page(result, None)).tags.count("img") == one.tags.count("img") + 3


def test_without_evidence_no_part_is_called_a_cluster(no_pictures):
    text = Page(report_page(result_of(TABLE, GROUP, "none"), None)).text
    assert "need not be real groups" in text and "Part 0" in text and "Cluster 0" not in text
    assert "Every row is noise" in report_page(result_of(TABLE, GROUP * 0 - 1, "none"), None)


@pytest.mark.parametrize("k, p", [(100, 3), (2, 300)])
def test_every_cluster_gets_a_short_card(k, p, no_pictures):
    X = np.random.default_rng(0).normal(size=(200, p))
    page = Page(report_page(result_of(X, np.arange(200) % k), read_columns(X)))
    assert page.tags.count("section") == k and page.tags.count("tr") == 2 + k * min(p, 6)


def test_a_bad_path_is_refused_before_any_work(tmp_path):
    for path, error, words in [
        (None, TypeError, "must name a file"),
        ("", IsADirectoryError, "is a folder"),
        (tmp_path, IsADirectoryError, "is a folder"),
        (f"{tmp_path}/new/", IsADirectoryError, "is a folder"),
        (tmp_path / "absent" / "report.html", FileNotFoundError, "no folder .*absent"),
    ]:
        with pytest.raises(error, match=words):
            write_report(None, None, path)
    assert not os.listdir(tmp_path)


def test_a_failure_leaves_the_earlier_file(tmp_path, monkeypatch, no_pictures):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    (path := tmp_path / "report.html").write_text("earlier")
    with pytest.raises(AttributeError):
        write_report(object(), None, path)
    monkeypatch.setattr(report.os, "replace", full)
    with pytest.raises(OSError, match=r"No space left.*report\.html"):
        write_report(result_of(TABLE, GROUP), None, path)
    assert path.read_text() == "earlier" and os.listdir(tmp_path) == [path.name]


@pytest.mark.skipif(os.name == "nt", reason="needs links and POSIX permissions")
def test_a_replaced_file_keeps_its_links_and_its_privacy(tmp_path, no_pictures):
    (path := tmp_path / "report.html").touch(0o600)
    (link := tmp_path / "latest.html").symlink_to(path)
    write_report(result_of(TABLE, GROUP), None, link)
    assert link.is_symlink() and path.stat().st_size and path.stat().st_mode & 0o777 == 0o600
