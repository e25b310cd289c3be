#!/usr/bin/env python3
"""Times regex inference from 100,000 strings beside tdda's rexpy, and compares how well each generalises."""

import json
import os
import random
import re
import string
import subprocess
import sys
import uuid
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
WORK = ROOT / "target/benchmarks/rexpy"
OURS = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "release/cargo-crosscheck"
COUNT = 100_000
ROUNDS = 3

# It reports the time of the inference alone, so that Python's start and pandas's import do not count.
PEER = """
import json, sys, time
from tdda import rexpy
examples = open(sys.argv[1]).read().splitlines()
start = time.process_time()
patterns = rexpy.extract(examples)
print(json.dumps([time.process_time() - start, patterns]))
"""

rng = random.Random(1)


def word(alphabet: str, shortest: int, longest: int) -> str:
    return "".join(rng.choices(alphabet, k=rng.randint(shortest, longest)))


LOWER, UPPER, DIGITS = string.ascii_lowercase, string.ascii_uppercase, string.digits
FAMILIES: dict[str, Callable[[], str]] = {
    "order numbers": lambda: f"{word(UPPER, 2, 3)}-{word(DIGITS, 6, 6)}",
    "UUIDs": lambda: str(uuid.UUID(int=rng.getrandbits(128))),
    "e-mail addresses": lambda: f"{word(LOWER, 3, 9)}.{word(LOWER, 3, 9)}@{word(LOWER, 4, 9)}.{rng.choice(['com', 'org'])}",
    "paths": lambda: "".join("/" + word(LOWER, 2, 8) for _ in range(rng.randint(1, 6))),
}
FAMILIES["all four mixed"] = lambda kinds=tuple(FAMILIES.values()): rng.choice(kinds)()


def run(command: list[str | Path]) -> tuple[str, float]:
    """The command's output, and its processor time in seconds."""
    process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
    assert process.stdout is not None
    output = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, command
    return output, usage.ru_utime + usage.ru_stime


def main() -> None:
    subprocess.run(["cargo", "build", "-q", "--release", "-p", "cargo-crosscheck", "--no-default-features"], cwd=ROOT, check=True)
    python = WORK / "venv/bin/python"
    if not python.exists():
        subprocess.run([sys.executable, "-m", "venv", WORK / "venv"], check=True)
    subprocess.run([python, "-m", "pip", "install", "-q", "--disable-pip-version-check", "tdda==3.3.*"], check=True)
    print(f"{'100,000 strings':18} {'ours':>8} {'tdda':>8} {'ratio':>6}   unseen strings matched")
    for name, make in FAMILIES.items():
        path = WORK / "examples.txt"
        path.write_text("".join(make() + "\n" for _ in range(COUNT)))
        unseen = [make() for _ in range(1000)]
        ours, output = min(run([OURS, "rexpy", path])[::-1] for _ in range(ROUNDS))
        theirs, patterns = min(json.loads(run([python, "-I", "-c", PEER, path])[0]) for _ in range(ROUNDS))
        shares = [sum(any(re.match(p, s) for p in found) for s in unseen) / 1000 for found in (output.splitlines(), patterns)]
        print(f"{name:18} {ours:7.3f}s {theirs:7.3f}s {theirs / ours:6.1f}   {shares[0]:.3f} and {shares[1]:.3f}")


if __name__ == "__main__":
    main()
