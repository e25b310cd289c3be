"""The harness beside libtest, rstest, nextest and insta. All are debug builds, as users' tests are."""

import json
import shutil
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from measure import ROOT, WORK, Command, Side, best, build, megabytes_in_all, report, run

HEAD = "#![allow(unused)]\n#[macro_use]\nextern crate crosscheck;\nuse crosscheck::prelude::*;\ncrosscheck::main!();\n"
HUNDRED = ", ".join(map(str, range(100)))
EMPTY = f"fn grid(#[values({HUNDRED})] _a: u32, #[values({HUNDRED})] _b: u32) {{}}\n"
GRID = f'fn grid(#[values({HUNDRED})] a: u32, #[values({HUNDRED})] b: u32) {{ assert!(a + b < 200, "{{a}} {{b}}"); /* edit */ }}\n'
FIRST_RELEASE = "94394ce"
INSTANCE = "linfa.KMeans"
ONE = "#[test]\nfn one() {}\n"


@dataclass(frozen=True)
class Package:
    name: str
    dependencies: str
    harness: bool

    @property
    def folder(self) -> Path:
        return WORK / self.name

    def write(self, source: str) -> None:
        (self.folder / "tests").mkdir(parents=True, exist_ok=True)
        (self.folder / "tests/suite.rs").write_text(source)
        manifest = (
            f'[package]\nname = "{self.name}"\nversion = "0.0.0"\nedition = "2024"\n[workspace]\n'
            f'[dev-dependencies]\n{self.dependencies}\n[[test]]\nname = "suite"\nharness = {json.dumps(self.harness)}\n'
        )
        if not (self.folder / "Cargo.toml").exists():
            (self.folder / "Cargo.toml").write_text(manifest)
            shutil.copy(ROOT / "Cargo.lock", self.folder)

    def binary(self, source: str, *arguments: str) -> Side:
        """A copy, so that it outlasts the package's next suite."""
        self.write(source)
        copy = self.folder / f"target/suite-{abs(hash(source))}"
        shutil.copy(build("test", "--no-run", folder=self.folder), copy)
        return Side([copy, *arguments], self.folder)

    def editing(self, source: str) -> Side:
        def edit() -> None:
            self.write(source.replace("/* edit */", f"std::hint::black_box({time.time_ns()}_u64);", 1))

        side = Side(["cargo", "test"], self.folder, before=edit)
        run(side)
        return side

    def from_cold(self, source: str) -> Side:
        self.write(source)
        run(Side(["cargo", "fetch"], self.folder))
        command = ["cargo", "test", "--no-run", "--target-dir=cold"]
        return Side(command, self.folder, before=lambda: shutil.rmtree(self.folder / "cold", ignore_errors=True))


OURS = Package("ours", f'crosscheck = {{ path = {json.dumps(str(ROOT / "harness"))} }}', harness=False)
LEAN = Package("lean", f'crosscheck = {{ package = "crosscheck-core", path = {json.dumps(str(ROOT / "harness/core"))} }}', harness=False)
PEERS = Package("peers", 'rstest = "*"\ninsta = "*"', harness=True)
LIBTEST = Package("plain", "", harness=True)


def generated(count: int, name: str = "value") -> str:
    return f"#[fixture(params)]\nfn {name}() -> Params<u32> {{ Params::of(0..{count}) }}\n"


def empty(rounds: int) -> None:
    sides = OURS.binary(f"{HEAD}#[test]\n{EMPTY}"), PEERS.binary(f"#[rstest::rstest]\n{EMPTY}")
    report("10,000 empty cases", "rstest on libtest", *best(3 * rounds, *sides))


def nextest(rounds: int) -> None:
    [ours] = best(rounds, OURS.binary(f"{HEAD}#[test]\n{EMPTY}"))
    PEERS.binary(f"#[rstest::rstest]\n{EMPTY}")
    report("10,000 empty cases", "nextest", ours, run(Side(["cargo", "nextest", "run"], PEERS.folder)))


def edit(rounds: int) -> None:
    sides = OURS.editing(f"{HEAD}#[test]\n{GRID}"), PEERS.editing(f"#[rstest::rstest]\n{GRID}")
    report("edit and run 10,000 cases", "rstest", *best(rounds, *sides))


def plain(rounds: int) -> None:
    tests = "".join(f"#[test]\nfn test_{n}() {{ assert_eq!({n} + 1, {n + 1}); /* edit */ }}\n" for n in range(2000))
    report("edit and run 2,000 plain tests", "libtest", *best(rounds, OURS.editing(HEAD + tests), LIBTEST.editing(tests)))


def cold(_rounds: int) -> None:
    lean, full, peers = best(1, LEAN.from_cold(HEAD + ONE), OURS.from_cold(HEAD + ONE), PEERS.from_cold(ONE))
    report("cold build of one test, lean", "rstest and insta", lean, peers)
    report("cold build of one test", "rstest and insta", full, peers)


def first_release() -> Path:
    """A checkout of it, to measure against."""
    folder = WORK / "release-1"
    if not folder.exists():
        folder.mkdir(parents=True)
        archive = subprocess.run(["git", "archive", FIRST_RELEASE], cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout
        subprocess.run(["tar", "-x"], cwd=folder, input=archive, check=True)
    return folder


def start(rounds: int) -> None:
    folders = ROOT, first_release()
    programs = [build("test", "--no-run", "--test=estimators", folder=folder) for folder in folders]
    # With `--list`, a run does all that comes before its first case, and no more.
    for flags in ["--list"], ["--list", "--tagged"], ["--list", INSTANCE]:
        sides = [Side([program, *flags], folder) for program, folder in zip(programs, folders)]
        report(f"the estimators' suite with {' '.join(flags)}", "the first release", *best(rounds, *sides))


def install(_rounds: int) -> None:
    def installing(folder: Path, *flags: str) -> Side:
        built = WORK / "install"
        run(Side(["cargo", "fetch"], folder))
        command: Command = ["cargo", "install", "--locked", "--path=cli", "--root", built, "--target-dir", built, *flags]
        return Side(command, folder, before=lambda: shutil.rmtree(built, ignore_errors=True))

    sides = installing(ROOT, "--no-default-features"), installing(first_release())
    report("the README's install of the command", "the first release's", *best(1, *sides))


def scale(rounds: int) -> None:
    counts = [10_000, 100_000, 1_000_000]
    grid = "#[test]\nfn grid(_row: u32, _column: u32) {}\n"
    sides = [OURS.binary(HEAD + generated(count // 1000, "row") + generated(1000, "column") + grid) for count in counts]
    [small] = best(3 * rounds, sides[0])
    for count, side in zip(counts[1:], sides[1:]):
        [cost] = best(max(1, rounds * 100_000 // count), side)
        ratio = (cost.wall / count) / (small.wall / counts[0])
        print(f"{count:,} cases, beside 10,000: {ratio:.2f} times the time per case, {megabytes_in_all(side):.0f} MB in all")
        print(f"    {cost}; {small}", flush=True)


def exact(rounds: int) -> None:
    tests = "".join(f"#[test]\nfn test_{n}(_value: u32) {{}}\n" for n in range(1000))
    sides = OURS.binary(HEAD + generated(1000) + tests, "--exact", "test_500::500"), OURS.binary(HEAD + ONE, "--exact", "one")
    report("one case of 1,000 tests with 1,000 each", "a suite of one test", *best(30 * rounds, *sides))


def references(rounds: int) -> None:
    text = 'fn text(n: u32) -> String { (0..20).map(|line| format!("line {line} of report {n}\\n")).collect() }\n'
    ours = '#[test]\nfn report_N(refs: Refs) { refs.assert_string(text(N), "report_N.txt"); }\n'
    theirs = "#[test]\nfn report_N() { insta::assert_snapshot!(text(N)); }\n"
    ours, theirs = (text + "".join(test.replace("N", str(n)) for n in range(2000)) for test in (ours, theirs))
    sides = OURS.binary(HEAD + ours), PEERS.binary(theirs)
    run(Side([*sides[0].command, "--write-all"], OURS.folder))
    run(Side(["env", "INSTA_UPDATE=always", "INSTA_FORCE_PASS=1", *sides[1].command], PEERS.folder))
    report("2,000 text references", "insta", *best(3 * rounds, *sides))


ROWS: list[Callable[[int], None]] = [empty, nextest, edit, plain, cold, start, install, scale, exact, references]
