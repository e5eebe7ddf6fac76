"""A plot of time against the size of the operator."""

from pathlib import Path
from typing import Any

from matplotlib.figure import Figure


def plot(records: list[dict[str, Any]], path: Path) -> None:
    figure = Figure(figsize=(7, 4.2), layout="constrained")
    axes = figure.subplots()
    series = [
        ("ore_algebra", "peer", "s", [r for r in records if "peer" in r]),
        ("sage_ct_alg", "seconds", "o", [r for r in records if "=" not in r["name"]]),
        ("sage_ct_alg, two workers, no proof", "seconds", "^", [r for r in records if "proof=" in r["name"]]),
    ]
    for label, key, marker, chosen in series:
        sizes = [(r["order"] + 1) * (r["degree"] + 1) * r["bits"] / 8 for r in chosen]
        axes.loglog(sizes, [r[key] for r in chosen], marker, label=label)
    axes.set(xlabel="size of the operator in bytes: (order + 1)(degree + 1) bits / 8", ylabel="seconds")
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(path, dpi=110)
