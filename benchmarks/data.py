#!/usr/bin/env python3
"""Times discover, verify, detect, CSV comparison and regex inference beside tdda, Polars and DuckDB.

usage: benchmarks/data.py [--rounds N] [ROW...]

The commands are release builds, and the comparison is a debug build of a test. Our times, and those of tdda's
commands, are of whole processes. The other peers are timed from after their imports.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import islice
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
WORK = ROOT / "target/benchmarks/data"
MAKE_TABLE = ROOT.parent / "shared/tools/make-big-table"
PEERS = ["tdda==3.3.*", "polars", "duckdb"]
MILLION = 1_000_000

POLARS = """
frame = polars.scan_csv(path, try_parse_dates=True)
asked = []
for name, kind in frame.collect_schema().items():
    column = polars.col(name)
    asked += [column.min(), column.max(), column.null_count(), column.n_unique()]
    if kind == polars.String:
        asked += [column.str.len_chars().min(), column.str.len_chars().max()]
frame.select(each.alias(str(place)) for place, each in enumerate(asked)).collect()
"""
DUCKDB = """
records = duckdb.read_csv(path)
asked = []
for name, kind in zip(records.columns, records.types):
    asked += [f"min({name})", f"max({name})", f"count(*) - count({name})", f"count(DISTINCT {name})"]
    if kind == "VARCHAR":
        asked += [f"min(length({name}))", f"max(length({name}))"]
records.aggregate(", ".join(asked)).fetchall()
"""
TDDA_COMPARE = "tdda.referencetest.ReferenceTest(lambda holds, why: None).assertCSVFileCorrect(path, sys.argv[2])"
REXPY = "tdda.rexpy.extract(open(path).read().splitlines())"
SUITE = """#[macro_use]
extern crate crosscheck;
use crosscheck::prelude::*;
crosscheck::main!();

#[test]
fn compares(refs: Refs) {
    refs.assert_csv_file("actual.csv", "big.csv");
}
"""

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Cost:
    wall: float
    cpu: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.wall:.2f} s, {self.cpu:.2f} s of CPU, {self.megabytes:.0f} MB"


def run(command: Command, status: int = 0) -> Cost:
    """What a command costs. It may print `timed WALL CPU` last, to leave its start out."""
    start = time.perf_counter()
    environment = os.environ | {"CARGO_MANIFEST_DIR": str(WORK), "RUST_BACKTRACE": "0"}
    with subprocess.Popen(
        command, cwd=WORK, env=environment, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    ) as child:
        assert child.stdout
        output = child.stdout.read()
        _, ending, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(ending)
    if child.returncode != status:
        raise SystemExit(f"{command} ended with status {child.returncode}, not {status}:\n{output}")
    match output.split()[-3:]:
        case ["timed", wall, cpu]:
            return Cost(float(wall), float(cpu), usage.ru_maxrss / 1024)
    return Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def best(rounds: int, *sides: tuple[Command, int]) -> list[Cost]:
    """The lowest times and the highest memory of each side. Taking turns spreads other load over all."""
    costs = zip(*([run(*side) for side in sides] for _ in range(rounds)))
    return [Cost(min(c.wall for c in side), min(c.cpu for c in side), max(c.megabytes for c in side)) for side in costs]


def report(work: str, peer: str, ours: Cost, theirs: Cost) -> None:
    ratios = f"{theirs.wall / ours.wall:.1f} times as fast ({theirs.cpu / ours.cpu:.1f} by CPU)"
    memory = f"{ours.megabytes / theirs.megabytes:.2f} of its memory"
    print(f"{work}, beside {peer}: {ratios}, {memory}\n    ours {ours}; theirs {theirs}", flush=True)


def build(*arguments: str, folder: Path) -> str:
    """The path of the program that a cargo command builds."""
    command = ["cargo", *arguments, "--quiet", "--message-format=json-render-diagnostics"]
    output = subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE).stdout
    programs: list[str | None] = [json.loads(line).get("executable") for line in output.splitlines()]
    return next(program for program in reversed(programs) if program)


@cache
def crosscheck() -> str:
    return build("build", "--release", "--package=cargo-crosscheck", "--no-default-features", folder=ROOT)


@cache
def peers() -> Path:
    """The folder of the peers' programs."""
    if not (WORK / "venv/bin/tdda").exists():
        subprocess.run([sys.executable, "-m", "venv", WORK / "venv"], check=True)
        subprocess.run([WORK / "venv/bin/pip", "install", "--quiet", *PEERS], check=True)
    return WORK / "venv/bin"


def python(module: str, code: str, *paths: Path) -> Command:
    start = f"import sys, time, {module}\npath, wall, cpu = sys.argv[1], time.perf_counter(), time.process_time()"
    end = "print('timed', time.perf_counter() - wall, time.process_time() - cpu)"
    return [peers() / "python", "-c", "\n".join([start, code, end]), *paths]


def table(rows: int = MILLION) -> Path:
    path = WORK / f"{rows}.csv"
    if not path.exists():
        subprocess.run([sys.executable, MAKE_TABLE, str(rows), WORK / "unfinished.csv"], check=True)
        (WORK / "unfinished.csv").rename(path)
    return path


def constraints(max_price: float) -> Path:
    path = WORK / "big.tdda"
    run([crosscheck(), "discover", table(), path])
    found = json.loads(path.read_text())
    found["fields"]["price"]["max"] = max_price
    path.write_text(json.dumps(found))
    return path


def beside_tdda(rounds: int, status: int, *arguments: str | Path) -> None:
    sides = best(rounds, ([crosscheck(), *arguments], status), ([peers() / "tdda", *arguments], 0))
    report(str(arguments[0]), "tdda", *sides)


def discover(rounds: int) -> None:
    beside_tdda(rounds, 0, "discover", table(), "found.tdda")


def verify(rounds: int) -> None:
    beside_tdda(rounds, 0, "verify", table(), constraints(10_000.0))


def detect(rounds: int) -> None:
    # About one record in a hundred fails.
    beside_tdda(rounds, 1, "detect", table(), constraints(9_900.0), "failing.csv")


def engines(rounds: int) -> None:
    ours: Command = [crosscheck(), "discover", table()]
    costs = best(rounds, (ours, 0), (python("polars", POLARS, table()), 0), (python("duckdb", DUCKDB, table()), 0))
    report("discover", "Polars", costs[0], costs[1])
    report("discover", "DuckDB", costs[0], costs[2])


def growth(rounds: int) -> None:
    small, large = best(rounds, *(([crosscheck(), "discover", table(rows)], 0) for rows in (MILLION, 10 * MILLION)))
    ratios = f"{large.wall / small.wall / 10:.2f} times the time per row ({large.cpu / small.cpu / 10:.2f} by CPU)"
    print(f"discover on ten million rows, beside one million: {ratios}\n    {large}; {small}", flush=True)


def compare(rounds: int) -> None:
    (WORK / "suite.rs").write_text(SUITE)
    (WORK / "Cargo.toml").write_text(
        '[package]\nname = "suite"\nversion = "0.0.0"\nedition = "2024"\n[workspace]\n'
        f'[dev-dependencies]\ncrosscheck = {{ path = {json.dumps(str(ROOT / "harness"))} }}\n'
        '[[test]]\nname = "suite"\npath = "suite.rs"\nharness = false\n'
    )
    shutil.copy(ROOT / "Cargo.lock", WORK)
    suite, actual, reference = build("test", "--no-run", folder=WORK), WORK / "actual.csv", WORK / "refdata/big.csv"
    reference.parent.mkdir(exist_ok=True)
    shutil.copy(table(), reference)
    for work, last_code, status in [("equal CSV files", b"", 0), ("CSV files that differ in one cell", b"!\n", 101)]:
        shutil.copy(table(), actual)
        with actual.open("r+b") as file:
            file.seek(-len(last_code), os.SEEK_END)
            file.write(last_code)
        theirs = python("tdda.referencetest", TDDA_COMPARE, actual, reference)
        report(work, "tdda", *best(rounds, ([suite], status), (theirs, 0)))


def rexpy(rounds: int) -> None:
    path = WORK / "codes.txt"
    with table().open() as records, path.open("w") as codes:
        codes.writelines(record.rsplit(",", 1)[1] for record in islice(records, 1, 100_001))
    sides = best(rounds, ([crosscheck(), "rexpy", path], 0), (python("tdda.rexpy", REXPY, path), 0))
    report("regexes from 100,000 strings", "rexpy", *sides)


def main() -> None:
    every: list[Callable[[int], None]] = [discover, verify, detect, compare, engines, growth, rexpy]
    rows = {row.__name__: row for row in every}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--rounds", type=int, default=3, help="how many times to run each side")
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"of {', '.join(rows)}; by default, all")
    arguments = parser.parse_args()
    if unknown := set(arguments.rows) - set(rows):
        parser.error(f"no such row: {', '.join(sorted(unknown))}")
    WORK.mkdir(parents=True, exist_ok=True)
    for name in arguments.rows or rows:
        rows[name](arguments.rounds)


if __name__ == "__main__":
    main()
