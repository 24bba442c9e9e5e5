"""How well `compare` recovers known groups in public data, beside other libraries' defaults.

FOLDER holds sets from M. Gagolewski and others (eds.), "A benchmark suite for clustering
algorithms", version 1.1.0. Get it from https://github.com/gagolews/clustering-data-v1, where each
set's `.txt` credits those who made and labelled it. We use the 73 sets of at most 10,000 rows in
`fcps`, `graves`, `other`, `sipu`, `uci` and `wut`, and pass over any others in FOLDER.

A set's score is the adjusted Rand index against the best matching of its accepted groupings. Rows
that the grouping calls noise are left out, and rows that a method calls noise form one cluster.
Every third set is held back: do not look at its scores when tuning `compare`.
"""

import argparse
import json
import warnings
from collections.abc import Callable, Iterator
from importlib import metadata
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from sklearn.cluster import HDBSCAN, KMeans
from sklearn.metrics import adjusted_rand_score, silhouette_score

import clusterbook
from benchmarks import record
from benchmarks.harness import OURS

BATTERIES = ("fcps", "graves", "other", "sipu", "uci", "wut")
MOST_ROWS = 10_000
UNKNOWN, GIVEN = "k unknown", "k given"
PEER_PACKAGES = ("scikit-learn", "genieclust", "lumbermark")


class Problem(NamedTuple):
    """A table and its accepted groupings, which count from 1 and give 0 to noise."""

    name: str
    X: np.ndarray
    groupings: list[np.ndarray]


class Answer(NamedTuple):
    """A clustering and, for `compare`, the method that won."""

    labels: np.ndarray
    method: str | None = None


Method = Callable[[np.ndarray, int | None], Answer]  # given a table, and k if it is known


def problems(folder: Path) -> Iterator[Problem]:
    """The sets, in the order of their paths."""
    for path in sorted(p for battery in BATTERIES for p in folder.glob(f"{battery}/*.data.gz")):
        stem, X = path.name.removesuffix(".data.gz"), np.loadtxt(path, ndmin=2)
        if len(X) <= MOST_ROWS:
            files = sorted(path.parent.glob(f"{stem}.labels*.gz"))
            yield Problem(f"{path.parent.name}/{stem}", X, [np.loadtxt(f, int) for f in files])


def by_compare(X: np.ndarray, k: int | None) -> Answer:
    result = clusterbook.compare(X) if k is None else clusterbook.compare(X, k_range=[k])
    return Answer(result.labels, result.best.method)


def by_hdbscan(X: np.ndarray, k: int | None) -> Answer:
    return Answer(HDBSCAN(copy=True).fit_predict(X))


def by_kmeans(X: np.ndarray, k: int | None) -> Answer:
    """The best of ten starts. Without k, the k from 2 to 30 that has the highest silhouette."""
    if k is not None:
        return Answer(KMeans(k, n_init=10, random_state=0).fit_predict(X))
    return max(
        (by_kmeans(X, k) for k in range(2, min(31, len(X)))),
        key=lambda found: silhouette_score(X, found.labels, sample_size=2000, random_state=0),
    )


def by_genie(X: np.ndarray, k: int | None) -> Answer:
    from genieclust import Genie  # here, so that `--only ours` runs without it

    return Answer(Genie(k).fit_predict(X))


def by_lumbermark(X: np.ndarray, k: int | None) -> Answer:
    from lumbermark import Lumbermark

    return Answer(Lumbermark(k).fit_predict(X))


SIDES: dict[str, list[tuple[str, str, Method]]] = {
    "ours": [(UNKNOWN, OURS, by_compare), (GIVEN, OURS, by_compare)],
    "peers": [
        (UNKNOWN, "scikit-learn HDBSCAN", by_hdbscan),
        (UNKNOWN, "scikit-learn k-means by silhouette", by_kmeans),
        (GIVEN, "scikit-learn k-means", by_kmeans),
        (GIVEN, "genieclust Genie", by_genie),
        (GIVEN, "lumbermark Lumbermark", by_lumbermark),
    ],
}


def measure(method: Method, problem: Problem, task: str) -> dict[str, Any]:
    """The score against the best matching grouping, with the k found and any winning method."""
    answers: dict[int | None, Answer] = {}
    matches = []
    for truth in problem.groupings:
        k = int(truth.max()) if task == GIVEN else None
        if k not in answers:
            with warnings.catch_warnings(action="ignore"):
                answers[k] = method(problem.X, k)
        labels, winner = answers[k]
        match = {
            "score": float(adjusted_rand_score(truth[truth > 0], labels[truth > 0])),
            "k": len(np.unique(labels[labels >= 0])),
        }
        matches.append(match | {"method": winner} if winner else match)
    return max(matches, key=lambda match: match["score"])


def means(sets: dict[str, Any], task: str) -> dict[str, dict[str, float]]:
    """For each method, its mean score on all the sets, on those held back and on the rest."""
    parts = {
        "all": list(sets.values()),
        "held back": [row for row in sets.values() if row["held back"]],
        "rest": [row for row in sets.values() if not row["held back"]],
    }
    return {
        name: {
            part: float(np.mean([row[task][name]["score"] for row in rows]))
            for part, rows in parts.items()
            if rows
        }
        for name in parts["all"][0][task]
    }


def run(folder: Path, sides: list[str], stored: dict[str, Any]) -> dict[str, Any]:
    """Score the methods of `sides`, and take the other side's scores from `stored`."""
    found, sets = list(problems(folder)), {}
    if not found:
        raise SystemExit(f"{folder} has no sets such as fcps/atom.data.gz. See --help.")
    if stored and list(stored["sets"]) != [problem.name for problem in found]:
        raise SystemExit(f"The stored scores are for other sets than {folder}'s. Omit --only.")
    versions = stored.get("peers", {})
    if "peers" in sides:
        versions = {package: metadata.version(package) for package in PEER_PACKAGES}
    for index, problem in enumerate(found):
        earlier = stored["sets"][problem.name] if stored else {}
        sets[problem.name] = row = {
            "shape": list(problem.X.shape),
            "true k": sorted({int(truth.max()) for truth in problem.groupings}),
            "held back": index % 3 == 1,
            **{task: dict(earlier.get(task, {})) for task in (UNKNOWN, GIVEN)},
        }
        scores = []
        for task, name, method in (entry for side in sides for entry in SIDES[side]):
            row[task][name] = measure(method, problem, task)
            scores.append(f"{row[task][name]['score']:5.2f}")
        print(f"{problem.name:26}", *(["held back"] if row["held back"] else scores), flush=True)
    summary = {task: means(sets, task) for task in (UNKNOWN, GIVEN)}
    return {"peers": versions, "means": summary, "sets": sets}


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks.suite",
        description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="a copy of the suite")
    parser.add_argument("--only", choices=SIDES, help="keep the other side's stored scores")
    parser.add_argument("--save", action="store_true", help="update results/suite.json")
    args = parser.parse_args(arguments)
    path, stored = record.RESULTS / "suite.json", {}
    if args.only and path.exists():
        stored = json.loads(path.read_text(encoding="utf-8"))["rows"]
    rows = run(args.folder, [args.only] if args.only else list(SIDES), stored)
    for task, methods in rows["means"].items():
        print(f"\nMean adjusted Rand index, {task}")
        for name, parts in methods.items():
            print(f"  {name:36}", *(f"{part} {mean:.3f}" for part, mean in parts.items()), sep="  ")
    if args.save:
        record.save("suite", rows)


if __name__ == "__main__":
    main()
