#!/usr/bin/env python3
"""Times 2,000 matching text references beside insta, in debug builds, and our comparison as its input grows."""

import json
import os
import shutil
import statistics
import subprocess
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PACKAGE = ROOT / "target/benchmarks/references"
COUNT = 2_000
ROUNDS = 9

TEXT = """
fn text(number: usize) -> String {
    (0..20).map(|line| format!("report {number}, line {line}: all is as it was\\n")).collect()
}
"""
OURS = "#[macro_use]\nextern crate crosscheck;\nuse crosscheck::prelude::*;\ncrosscheck::main!();\n"
GROWTH = """
fn content(header: &str) -> String {
    let (size, word) = (std::env::var("SIZE").unwrap(), std::env::var("WORD").unwrap());
    (0..size.parse().unwrap()).fold(header.to_owned(), |text, n: u32| text + &format!("{word}{n},{n}.5\\n"))
}
#[test]
fn text(refs: Refs) { refs.assert_string(content(""), "large.txt") }
#[test]
fn table(refs: Refs) { refs.assert_table(&Table::from_csv(content("a,b\\n")).unwrap(), "large.csv") }
"""


def build() -> dict[str, str]:
    """Writes the package, and returns each test binary by name."""
    numbers = range(COUNT)
    sources = {
        "ours": OURS + TEXT + "".join(
            f'#[test] fn t{n}(refs: Refs) {{ refs.assert_string(text({n}), "{{test}}.txt") }}\n' for n in numbers
        ),
        "insta": TEXT + "".join(f"#[test] fn t{n}() {{ insta::assert_snapshot!(text({n})) }}\n" for n in numbers),
        "growth": OURS + GROWTH,
    }
    (PACKAGE / "tests").mkdir(parents=True, exist_ok=True)
    for name, source in sources.items():
        (PACKAGE / f"tests/{name}.rs").write_text(source)
    (PACKAGE / "Cargo.toml").write_text(
        '[package]\nname = "references"\nversion = "0.0.0"\nedition = "2024"\n[workspace]\n'
        f'[dev-dependencies]\ncrosscheck = {{ path = {json.dumps(str(ROOT / "harness"))} }}\ninsta = "1"\n'
        + "".join(f'[[test]]\nname = "{name}"\nharness = false\n' for name in ("ours", "growth"))
    )
    shutil.copy(ROOT / "Cargo.lock", PACKAGE)
    command = ["cargo", "test", "--no-run", "--message-format=json-render-diagnostics"]
    output = subprocess.run(command, cwd=PACKAGE, check=True, stdout=subprocess.PIPE).stdout
    messages = [json.loads(line) for line in output.splitlines()]
    return {message["target"]["name"]: message["executable"] for message in messages if message.get("executable")}


def run(command: list[str], status: int = 0, **variables: str) -> tuple[float, float]:
    """The seconds that a command takes, and the megabytes of its largest process."""
    environment = os.environ | {"CARGO_MANIFEST_DIR": str(PACKAGE), "RUST_BACKTRACE": "0"} | variables
    start = time.perf_counter()
    child = subprocess.Popen(command, cwd=PACKAGE, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, ending, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(ending)
    if child.returncode != status:
        raise SystemExit(f"{command} ended with status {child.returncode}, not {status}")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def beside_insta(binaries: dict[str, str]) -> None:
    ours, insta = [binaries["ours"]], [binaries["insta"]]
    run([*ours, "--write-all"])
    run(insta, INSTA_UPDATE="always")
    # Taking turns spreads the machine's other load over both.
    rounds = [(run(ours), run(insta, INSTA_UPDATE="no")) for _ in range(ROUNDS)]
    seconds = [statistics.median(pair[side][0] for pair in rounds) for side in (0, 1)]
    megabytes = [max(pair[side][1] for pair in rounds) for side in (0, 1)]
    print(
        f"{COUNT} text references: {seconds[0]:.3f} s and {megabytes[0]:.0f} MB; "
        f"insta {seconds[1]:.3f} s and {megabytes[1]:.0f} MB; {seconds[1] / seconds[0]:.2f} times as fast"
    )


def growth(binary: str) -> None:
    for test in ("text", "table"):
        times: dict[str, list[float]] = {"equal": [], "wholly different": []}
        for size in ("100000", "1000000"):
            shutil.rmtree(PACKAGE / "refdata", ignore_errors=True)
            run([binary, test, "--write-all"], SIZE=size, WORD="old")
            times["equal"].append(run([binary, test], SIZE=size, WORD="old")[0])
            times["wholly different"].append(run([binary, test], 101, SIZE=size, WORD="new")[0])
        for how, (small, large) in times.items():
            print(f"{test}, {how}: {large:.2f} s for 1,000,000 lines, {large / small:.1f} times that for 100,000")


if __name__ == "__main__":
    built = build()
    growth(built["growth"])
    beside_insta(built)
