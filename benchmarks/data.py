"""Times discover, verify, detect, CSV comparison and regex inference beside tdda, Polars and DuckDB.

The commands are release builds, and the comparison is a debug build of a test. Our times, and those of tdda's
commands, are of whole processes. The other peers are timed from after their imports.
"""

import gzip
import json
import os
import shutil
import subprocess
import sys
from collections.abc import Callable
from functools import cache
from itertools import islice
from pathlib import Path

import measure
from measure import ROOT, Side, best, build, report, run

WORK = measure.WORK / "data"
MAKE_TABLE = ROOT.parent / "shared/tools/make-big-table"
PEERS = ["tdda==3.3.*", "polars", "duckdb"]
MILLION = 1_000_000

POLARS = """
frame = polars.scan_parquet(path) if path.endswith(".parquet") else polars.scan_csv(path, try_parse_dates=True)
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


@cache
def crosscheck() -> str:
    features = ["--no-default-features", "--features=arrow"]
    return build("build", "--release", "--package=cargo-crosscheck", *features, folder=ROOT)


@cache
def peers() -> Path:
    """The folder of the peers' programs."""
    if not (WORK / "venv/bin/tdda").exists():
        subprocess.run([sys.executable, "-m", "venv", WORK / "venv"], check=True)
        subprocess.run([WORK / "venv/bin/pip", "install", "--quiet", *PEERS], check=True)
    return WORK / "venv/bin"


def ours(*arguments: str | Path, status: int = 0) -> Side:
    return Side([crosscheck(), *arguments], WORK, status)


def python(module: str, code: str, *paths: Path) -> Side:
    start = f"import sys, time, {module}\npath, wall, cpu = sys.argv[1], time.perf_counter(), time.process_time()"
    end = "print('timed', time.perf_counter() - wall, time.process_time() - cpu)"
    return Side([peers() / "python", "-c", "\n".join([start, code, end]), *paths], WORK)


def table(length: int = MILLION) -> Path:
    path = WORK / f"{length}.csv"
    if not path.exists():
        WORK.mkdir(parents=True, exist_ok=True)
        subprocess.run([sys.executable, MAKE_TABLE, str(length), WORK / "unfinished.csv"], check=True)
        (WORK / "unfinished.csv").rename(path)
    return path


def stored(ending: str, length: int = MILLION) -> Path:
    """The table as `parquet` or as `csv.gz`."""
    path, unfinished = WORK / f"{length}.{ending}", WORK / "unfinished"
    if path.exists():
        return path
    if ending == "parquet":
        convert = "polars.scan_csv(path, try_parse_dates=True).sink_parquet(sys.argv[2])"
        run(python("polars", convert, table(length), unfinished))
    else:
        with table(length).open("rb") as plain, gzip.open(unfinished, "wb", compresslevel=6) as packed:
            shutil.copyfileobj(plain, packed)
    return unfinished.rename(path)


def constraints(max_price: float) -> Path:
    path = WORK / "big.tdda"
    run(ours("discover", table(), path))
    found = json.loads(path.read_text())
    found["fields"]["price"]["max"] = max_price
    path.write_text(json.dumps(found))
    return path


def beside_tdda(rounds: int, status: int, *arguments: str | Path) -> None:
    sides = best(rounds, ours(*arguments, status=status), Side([peers() / "tdda", *arguments], WORK))
    report(str(arguments[0]), "tdda", *sides)


def discover(rounds: int) -> None:
    beside_tdda(rounds, 0, "discover", table(), "found.tdda")


def verify(rounds: int) -> None:
    beside_tdda(rounds, 0, "verify", table(), constraints(10_000.0))


def detect(rounds: int) -> None:
    # About one record in a hundred fails.
    beside_tdda(rounds, 1, "detect", table(), constraints(9_900.0), "failing.csv")


def engines(rounds: int) -> None:
    costs = best(rounds, ours("discover", table()), python("polars", POLARS, table()), python("duckdb", DUCKDB, table()))
    report("discover", "Polars", costs[0], costs[1])
    report("discover", "DuckDB", costs[0], costs[2])


def formats(rounds: int) -> None:
    for name, path in [("Parquet", stored("parquet")), ("gzip", stored("csv.gz"))]:
        sides = ours("discover", path), ours("verify", path, constraints(10_000.0)), python("polars", POLARS, path)
        discovering, verifying, theirs = best(rounds, *sides)
        report(f"discover on {name}", "Polars", discovering, theirs)
        report(f"verify on {name}", "Polars", verifying, theirs)


def rows(rounds: int) -> None:
    small, large = best(rounds, ours("discover", table()), ours("discover", table(10 * MILLION)))
    ratios = f"{large.wall / small.wall / 10:.2f} times the time per row ({large.cpu / small.cpu / 10:.2f} by CPU)"
    print(f"discover on ten million rows, beside one million: {ratios}\n    {large}; {small}", flush=True)


def compare(rounds: int) -> None:
    table()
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
        report(work, "tdda", *best(rounds, Side([suite], WORK, status), theirs))


def rexpy(rounds: int) -> None:
    path = WORK / "codes.txt"
    with table().open() as records, path.open("w") as codes:
        codes.writelines(record.rsplit(",", 1)[1] for record in islice(records, 1, 100_001))
    sides = best(rounds, ours("rexpy", path), python("tdda.rexpy", REXPY, path))
    report("regexes from 100,000 strings", "rexpy", *sides)


ROWS: list[Callable[[int], None]] = [discover, verify, detect, compare, engines, formats, rows, rexpy]
