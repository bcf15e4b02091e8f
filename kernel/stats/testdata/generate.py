"""Writes scipy.json: seeded cases with the answers of SciPy and scikit-posthocs.

Run it in this folder. The Go tests read only the file that it writes.
"""

import json
import math
import warnings
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
import scikit_posthocs
from scipy import stats

EXACT_LIMIT = 50
random = np.random.default_rng(2016)
every_case = stats.PermutationMethod(n_resamples=10**6)


def number(value: Any) -> float | None:
    """JSON has no NaN or infinity; a null stands for no answer."""
    return float(value) if math.isfinite(value) else None


def draw(size: Any, levels: int, shift: float) -> Any:
    """Samples from few levels, which makes ties, or with levels=0 from a normal law."""
    if levels:
        return random.integers(0, levels, size) + round(shift)
    return np.round(random.normal(shift, 1 + shift, size), 6)


def mann_whitney(x: Any, y: Any) -> Any:
    if len(x) + len(y) > EXACT_LIMIT:
        return stats.mannwhitneyu(x, y, method="asymptotic")
    # SciPy's own exact method ignores ties, so those cases are enumerated.
    tied = len({*x, *y}) < len(x) + len(y)
    return stats.mannwhitneyu(x, y, method=every_case if tied else "exact")


def two_samples(x: Any, y: Any) -> dict[str, Any]:
    u, t = mann_whitney(x, y), stats.ttest_ind(x, y, equal_var=False)
    return {
        "x": x.tolist(),
        "y": y.tolist(),
        "u": u.statistic,
        "pu": number(u.pvalue),
        "t": number(t.statistic),
        "pt": number(t.pvalue),
        "quantiles": np.quantile(x, [0, 0.1, 0.25, 0.5, 0.9, 1]).tolist(),
    }


def paired(x: Any, y: Any) -> dict[str, Any]:
    d = (x - y)[x != y]
    tied = len(set(abs(d))) < len(d)
    method = "asymptotic" if len(d) > EXACT_LIMIT else every_case if tied else "exact"
    w = stats.wilcoxon(d, method=method)
    return {
        "x": x.tolist(),
        "y": y.tolist(),
        "w": len(d) * (len(d) + 1) / 2 - 2 * w.statistic,
        "p": w.pvalue,
    }


def ranking(values: Any) -> dict[str, Any]:
    n, k = values.shape
    f = stats.friedmanchisquare(*values.T)
    q = stats.studentized_range.ppf(0.95, k, np.inf)
    return {
        "values": values.tolist(),
        "chi2": number(f.statistic),
        "p": number(f.pvalue),
        "nemenyi": scikit_posthocs.posthoc_nemenyi_friedman(values).to_numpy().tolist(),
        "cd": q * math.sqrt(k * (k + 1) / (12 * n)),
    }


def interval(x: Any) -> dict[str, Any]:
    b = stats.bootstrap(
        (x,), np.mean, n_resamples=200_000, method="percentile", rng=random
    )
    return {"x": x.tolist(), "ends": list(b.confidence_interval)}


def main() -> None:
    warnings.simplefilter("ignore")
    sizes = [(2, 3, 0), (5, 5, 0), (20, 20, 0), (9, 41, 0), (25, 26, 0), (60, 40, 0)]
    sizes += [(3, 3, 2), (5, 5, 3), (4, 9, 4), (8, 7, 2), (30, 30, 3), (20, 45, 6)]
    pairs = [(6, 0), (20, 0), (50, 0), (70, 0), (8, 5), (12, 4), (120, 5)]
    grids = [(5, 3, 0), (10, 4, 3), (30, 6, 0), (40, 5, 2), (12, 12, 0)]
    cases = {
        "versions": [f"{p} {version(p)}" for p in ("scipy", "scikit-posthocs")],
        "samples": [
            two_samples(draw(n, levels, 0), draw(m, levels, shift))
            for n, m, levels in sizes
            for shift in (0, 1)
        ]
        + [two_samples(np.ones(n), np.ones(n)) for n in (4, 30)]
        + [two_samples(np.ones(n), np.zeros(n)) for n in (4, 30)],
        "pairs": [
            paired(draw(n, levels, 0), draw(n, levels, shift))
            for n, levels in pairs
            for shift in (0, 1)
        ],
        "rankings": [
            ranking(draw((n, k), levels, 0) + np.arange(k) // 2)
            for n, k, levels in grids
        ]
        + [ranking(np.ones((6, 3)))],
        "intervals": [interval(draw(n, 0, 1)) for n in (10, 40)],
    }
    lines = [
        f'"{name}": [\n' + ",\n".join(json.dumps(row) for row in rows) + "\n]"
        for name, rows in dict[str, Any](cases).items()
    ]
    Path("scipy.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    main()
