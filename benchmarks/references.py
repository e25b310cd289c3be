"""How the time to compare a text or a table with its reference grows with its size, in a debug build."""

import shutil
from collections.abc import Callable

from harness import HEAD, OURS
from measure import Side, best, run

SUITE = r"""
fn content(header: &str) -> String {
    let (size, word) = (std::env::var("SIZE").unwrap(), std::env::var("WORD").unwrap());
    (0..size.parse().unwrap()).fold(header.to_owned(), |text, n: u32| text + &format!("{word}{n},{n}.5\n"))
}
fn name() -> String { format!("large/{{test}}-{}", std::env::var("SIZE").unwrap()) }
#[test]
fn text(refs: Refs) { refs.assert_string(content(""), name()) }
#[test]
fn table(refs: Refs) { refs.assert_table(&Table::from_csv(content("a,b\n")).unwrap(), name()) }
"""
SIZES = (100_000, 1_000_000)


def large_references(rounds: int) -> None:
    suite = OURS.binary(HEAD + SUITE).command

    def side(size: int, word: str, argument: str, status: int = 0) -> Side:
        return Side(["env", f"SIZE={size}", f"WORD={word}", *suite, argument], OURS.folder, status)

    for size in SIZES:
        run(side(size, "old", "--write-all"))
    for test in ("text", "table"):
        for how, word, status in (("equal", "old", 0), ("wholly different", "new", 101)):
            small, large = best(rounds, *(side(size, word, test, status) for size in SIZES))
            ratios = f"{large.wall / small.wall:.1f} times as long ({large.cpu / small.cpu:.1f} by CPU)"
            print(f"{test} of 1,000,000 lines, {how}, beside 100,000: {ratios}\n    {large}", flush=True)
    shutil.rmtree(OURS.folder / "refdata/large")


ROWS: list[Callable[[int], None]] = [large_references]
