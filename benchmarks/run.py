"""Run the benchmark cases, each in a fresh process on one core, and print tables of the results."""

import argparse
import json
import os
import shlex
import subprocess
import sys
from contextlib import ExitStack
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


def measure(case: Record, peer: str | None) -> Record:
    """Return one round, or if it is short, the one of five with the median ratio (without a peer, time)."""
    rounds = [one_round(case, peer)]
    if rounds[0].get("peer", rounds[0]["seconds"]) < SHORT:
        rounds += [one_round(case, peer) for _ in range(4)]
    rounds.sort(key=lambda record: record["seconds"] / record.get("peer", 1))
    return {**rounds[len(rounds) // 2], "right": all(record["right"] for record in rounds)}


def one_round(case: Record, peer: str | None) -> Record:
    """Time this package and then the peer. Both load first, so that the machine's speed has little time to drift."""
    commands = [[sys.executable, str(HERE / "ours.py")]]
    if peer:
        commands.append([*shlex.split(peer), str(HERE / "peer.py"), case["kind"]])
    with ExitStack() as stack:
        processes = [stack.enter_context(loaded(command, case)) for command in commands]
        ours, *others = (answer(process, case) for process in processes)
    return {**ours, "peer": others[0]["seconds"]} if peer else ours


def loaded(command: list[str], case: Record) -> subprocess.Popen[str]:
    """Return the process of a timing script, once it waits for its case."""
    one_core = hasattr(os, "sched_setaffinity") and "workers" not in case["options"]
    process = subprocess.Popen(
        command,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        preexec_fn=(lambda: os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])) if one_core else None,
    )
    if "ready\n" not in process.stdout:
        sys.exit(f"{shlex.join(command)} did not start")
    return process


def answer(process: subprocess.Popen[str], case: Record) -> Record:
    """Return the last line that a timing script prints."""
    output, _ = process.communicate(json.dumps(case))
    if process.returncode:
        sys.exit(f"{shlex.join(process.args)} failed on {case['name']}")
    return json.loads(output.splitlines()[-1])


def table(path: Path, only: str, peer: str | None) -> list[Record]:
    """Print one row for each run, as it ends."""
    print_row(COLUMNS)
    records = []
    for case in json.loads(path.read_text("utf-8")):
        for options in VARIANTS.get(case["name"], [{}]) if only in case["name"] else []:
            in_reach = (case.get("peer_seconds") or PEER_LIMIT) < PEER_LIMIT
            record = measure({**case, "options": options}, peer if in_reach else None)
            record["name"] = " ".join([case["name"], *(f"{key}={value}" for key, value in options.items())])
            cells = [record["name"], *(record[key] for key in COLUMNS[1:4]), f"{record['seconds']:.4f}"]
            cells.append(round(record["megabytes"]))
            if "peer" in record:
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
