"""Runs commands in turns, and prints what each cost as a ratio to its peer. It needs Linux."""

import json
import os
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
WORK = ROOT / "target/benchmarks"

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Side:
    """A command to time. It may print `timed WALL CPU` last, to leave its start out."""

    command: Command
    folder: Path
    status: int = 0
    before: Callable[[], object] = lambda: None


@dataclass(frozen=True)
class Cost:
    wall: float
    cpu: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.wall:.3f} s, {self.cpu:.3f} s of CPU, {self.megabytes:.0f} MB"


def environment(folder: Path) -> dict[str, str]:
    # Cargo's settings are left as a user has them.
    kept = {name: value for name, value in os.environ.items() if not name.startswith(("CARGO_PROFILE", "CARGO_INCR"))}
    return kept | {"CARGO_MANIFEST_DIR": str(folder), "RUST_BACKTRACE": "0", "INSTA_WORKSPACE_ROOT": str(folder)}


def run(side: Side) -> Cost:
    """The memory is that of the largest process."""
    side.before()
    with tempfile.TemporaryFile() as log:
        start = time.perf_counter()
        child = subprocess.Popen(side.command, cwd=side.folder, env=environment(side.folder), stdout=log, stderr=log)
        _, ending, usage = os.wait4(child.pid, 0)
        wall = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(ending)
        log.seek(max(0, log.seek(0, os.SEEK_END) - 4000))
        output = log.read().decode(errors="replace")
    if child.returncode != side.status:
        raise SystemExit(f"{side.command} ended with status {child.returncode}, not {side.status}:\n{output}")
    match output.split()[-3:]:
        case ["timed", own_wall, own_cpu]:
            return Cost(float(own_wall), float(own_cpu), usage.ru_maxrss / 1024)
    return Cost(wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def megabytes_in_all(side: Side) -> float:
    """The sum of the peaks of a process and its children."""
    peaks: dict[str, int] = {}
    child = subprocess.Popen(side.command, cwd=side.folder, env=environment(side.folder), stdout=subprocess.DEVNULL)
    while child.poll() is None:
        try:
            for process in [str(child.pid), *Path(f"/proc/{child.pid}/task/{child.pid}/children").read_text().split()]:
                peaks[process] = int(Path(f"/proc/{process}/status").read_text().split("VmHWM:")[1].split()[0])
        except (OSError, IndexError):
            pass  # It has just ended.
        time.sleep(0.01)
    return sum(peaks.values()) / 1024


def best(rounds: int, *sides: Side) -> list[Cost]:
    """The lowest times and the highest memory of each side. Taking turns spreads other load over all."""
    costs = zip(*([run(side) for side in sides] for _ in range(rounds)))
    return [Cost(min(c.wall for c in side), min(c.cpu for c in side), max(c.megabytes for c in side)) for side in costs]


def report(work: str, peer: str, ours: Cost, theirs: Cost) -> None:
    ratios = f"{theirs.wall / ours.wall:.2f} times as fast ({theirs.cpu / ours.cpu:.2f} by CPU)"
    memory = f"{ours.megabytes / theirs.megabytes:.2f} of its memory"
    print(f"{work}, beside {peer}: {ratios}, {memory}\n    ours {ours}; theirs {theirs}", flush=True)


def build(*arguments: str, folder: Path) -> str:
    """The path of the program that a cargo command builds."""
    command = ["cargo", *arguments, "--quiet", "--message-format=json-render-diagnostics"]
    output = subprocess.run(command, cwd=folder, env=environment(folder), check=True, stdout=subprocess.PIPE).stdout
    programs: list[str | None] = [json.loads(line).get("executable") for line in output.splitlines()]
    return next(program for program in reversed(programs) if program)
