"""How good a model the mixture's default is, beside scikit-learn's default.

Both are fitted to the same rows. Each is judged by the mean log-likelihood of rows that it has not
seen, and by the adjusted Rand index between its labels and the true groups.
"""

import argparse
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import sklearn.datasets
import sklearn.mixture
from scipy.spatial.distance import pdist

import clusterbook
from benchmarks.record import save

KINDS = ("full", "tied", "diag", "spherical")
SIZES = [(60, 2), (2000, 2), (60, 10), (1000, 10), (150, 30), (300, 50), (150, 100), (1500, 100)]
# Name: (the groups' shares of the rows, the median distance between their centres).
FAMILIES = {
    "apart": ([1 / 3] * 3, 20),
    "touching": ([1 / 3] * 3, 5),
    "unequal": ([0.5, 0.25, 0.15, 0.1], 9),
    "stretched": ([1 / 3] * 3, 7),
    "counts": ([1 / 3] * 3, 7),
    "heavy-tailed": ([1 / 3] * 3, 9),
}
REAL = ("iris", "wine", "breast_cancer", "digits")


class Split(NamedTuple):
    """Rows to fit with their true groups, and rows to score."""

    X: np.ndarray
    groups: np.ndarray
    unseen: np.ndarray


def simulated(family: str, n: int, p: int, seed: int) -> Split:
    """Round groups, or ones stretched along random axes, rounded to counts, or with t tails."""
    rng, (shares, distance) = np.random.default_rng([seed, n, p]), FAMILIES[family]
    groups = rng.choice(len(shares), n + 1000, p=shares)
    centers, X = rng.normal(size=(len(shares), p)), rng.normal(size=(len(groups), p))
    if family == "stretched":
        for j in range(len(shares)):
            axes = np.linalg.qr(rng.normal(size=(p, p)))[0]
            X[groups == j] = X[groups == j] * np.exp(rng.normal(size=p) / 2) @ axes
    if family == "heavy-tailed":
        X /= np.sqrt(rng.chisquare(4, (len(X), 1)) / 4)
    X += centers[groups] * distance / np.median(pdist(centers))
    if family == "counts":
        X = np.maximum(np.round(X + rng.uniform(-1, 4, p) - np.minimum(X.mean(axis=0), 0)), 0)
    return Split(X[:n], groups[:n], X[n:])


def real(name: str, seed: int) -> Split:
    """One of scikit-learn's data sets, with a random third held out."""
    X, groups = getattr(sklearn.datasets, f"load_{name}")(return_X_y=True)
    unseen, seen = np.split(np.random.default_rng(seed).permutation(len(X)), [len(X) // 3])
    return Split(X[seen], groups[seen], X[unseen])


def measure(estimator: type, split: Split, kind: str, seed: int) -> dict[str, float]:
    """The held-out log-likelihood for a row, and the adjusted Rand index."""
    model = estimator(len(set(split.groups)), covariance_type=kind, random_state=seed)
    with warnings.catch_warnings(action="ignore"):
        labels = model.fit_predict(split.X)
    recovery = clusterbook.adjusted_rand_score(split.groups, labels)
    return {"held_out": model.score(split.unseen), "recovery": recovery}


def compare(make: Callable[[int], Split], kind: str, seeds: range) -> dict[str, Any]:
    """For each seed, our lead in held-out likelihood and both sides' recovery."""
    ours, theirs = (
        [measure(library.GaussianMixture, make(seed), kind, seed) for seed in seeds]
        for library in (clusterbook, sklearn.mixture)
    )
    return {
        "covariance_type": kind,
        "lead": [round(a["held_out"] - b["held_out"], 3) + 0.0 for a, b in zip(ours, theirs)],
        "clusterbook": [round(fit["recovery"], 3) for fit in ours],
        "scikit-learn": [round(fit["recovery"], 3) for fit in theirs],
    }


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.held_out", description=__doc__)
    parser.add_argument("--seeds", type=int, default=3, help="tables or splits of each kind")
    parser.add_argument("--first", type=int, default=100, help="the first seed")
    parser.add_argument("--save", action="store_true", help="update the performance appendix")
    args = parser.parse_args()
    tables = [(name, partial(simulated, name, *size)) for name in FAMILIES for size in SIZES]
    fits = []
    for name, make in tables + [(name, partial(real, name)) for name in REAL]:
        n, p = make(0).X.shape
        for kind in KINDS:
            row = compare(make, kind, range(args.first, args.first + args.seeds))
            fits.append({"data": name, "n": n, "p": p, **row})
            print(name, f"{n} × {p}", *row.values(), flush=True)
    if args.save:
        save("held_out", {"seeds": args.seeds, "fits": fits})


if __name__ == "__main__":
    main()
