"""Run the benchmark cases, each in a fresh process on one core, and print tables of the results."""

import argparse
import json
import os
import shlex
import subprocess
import sys
from pathlib import Path
from statistics import geometric_mean
from typing import Any

from plot import plot

HERE = Path(__file__).parent
PEER_LIMIT = 200  # a case on which the peer is known to need more seconds is not given to it
SHORT = 5  # seconds; a shorter run is at the mercy of whatever else the machine does
YARDSTICK = "hyperelliptic-g8"
VARIANTS = {
    "hyperelliptic-g10": [{}, {"workers": 2}],
    "hyperelliptic-g15": [{"workers": 2, "proof": False}],
    "plane-d6": [{"workers": 2, "proof": False}],
}
COLUMNS = ["case", "order", "degree", "bits", "seconds", "MB", "peer seconds", "ratio"]

Record = dict[str, Any]


def measure(command: list[str], case: Record) -> Record:
    """Return one run, or the median of three if it is short."""
    runs = [run_once(command, case)]
    if runs[0]["seconds"] < SHORT:
        runs += [run_once(command, case) for _ in range(2)]
    runs.sort(key=lambda run: run["seconds"])
    return {**runs[len(runs) // 2], "right": all(run.get("right") for run in runs)}


def run_once(command: list[str], case: Record) -> Record:
    """Return the last line that a timing script prints."""
    one_core = hasattr(os, "sched_setaffinity") and "workers" not in case.get("options", {})
    run = subprocess.run(
        command,
        input=json.dumps(case),
        stdout=subprocess.PIPE,
        text=True,
        check=True,
        preexec_fn=(lambda: os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])) if one_core else None,
    )
    return json.loads(run.stdout.splitlines()[-1])


def table(path: Path, only: str, peer: str | None) -> list[Record]:
    """Print one row for each run, as it ends."""
    print_row(COLUMNS)
    records = []
    for case in json.loads(path.read_text("utf-8")):
        for options in VARIANTS.get(case["name"], [{}]) if only in case["name"] else []:
            record = measure([sys.executable, str(HERE / "ours.py")], {**case, "options": options})
            record["name"] = " ".join([case["name"], *(f"{key}={value}" for key, value in options.items())])
            cells = [record["name"], *(record[key] for key in COLUMNS[1:4]), f"{record['seconds']:.4f}"]
            cells.append(round(record["megabytes"]))
            if peer and (case.get("peer_seconds") or PEER_LIMIT) < PEER_LIMIT:
                record["peer"] = measure([*shlex.split(peer), str(HERE / "peer.py")], case)["seconds"]
                cells += [f"{record['peer']:.3f}", round(record["peer"] / record["seconds"])]
            print_row(cells if record["right"] else [*cells, "WRONG"])
            records.append(record)
    if ratios := [record["peer"] / record["seconds"] for record in records if "peer" in record]:
        print(
            f"{len(ratios)} ratios: the least is {min(ratios):.0f}, their geometric mean {geometric_mean(ratios):.0f}"
        )
    print()
    return records


def print_row(cells: list[Any]) -> None:
    print(f"{cells[0]:40}" + "".join(f"{cell:>13}" for cell in cells[1:]), flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peer", metavar="COMMAND", help="an interpreter in which Sage and the peers import")
    parser.add_argument("--rational", metavar="PATH", type=Path, help="cases for a table of double integrals")
    parser.add_argument("--only", default="", metavar="TEXT", help="run the cases whose name holds this")
    parser.add_argument("--plot", metavar="PATH", type=Path, help="write a plot of time against size")
    arguments = parser.parse_args()
    records = table(HERE / "cases.json", arguments.only, arguments.peer)
    if arguments.plot:
        plot(records, arguments.plot)
    if arguments.rational:
        records += table(arguments.rational, arguments.only, arguments.peer)
    if yardstick := next((record.get("peer") for record in records if record["name"] == YARDSTICK), None):
        for record in records:
            if "peer" not in record and record["seconds"] > 0.1:
                print(f"{record['name']}: the peer on {YARDSTICK}, over ours: {yardstick / record['seconds']:.1f}")
    wrong = sum(not record["right"] for record in records)
    print(f"{len(records) - wrong} passed, {wrong} failed")
    return 1 if wrong or not records else 0


if __name__ == "__main__":
    sys.exit(main())
