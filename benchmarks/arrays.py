"""Comparing two large arrays in a debug test, beside `numpy.testing.assert_allclose`."""

from collections.abc import Callable

from data import peers
from harness import HEAD, OURS
from measure import WORK, Side, best

LENGTH = 10_000_000

# Every element differs, and by more as the index grows, so that no shortcut for equal data applies.
SUITE = r"""
unsafe extern "C" { safe fn clock() -> std::ffi::c_long; safe fn _exit(status: i32) -> !; }
#[test]
fn compare() {
    let expected = Vec::from_iter((0..LENGTH).map(|n| 1.0 + n as f64));
    let actual = Vec::from_iter(expected.iter().map(|x| x * (1.0 + 1e-10)));
    let (start, cpu) = (std::time::Instant::now(), clock());
    if std::env::var("COMPARE").unwrap() == "yes" {
        crosscheck::assert::assert_close(&actual, &expected);
    }
    println!("\ntimed {} {}", start.elapsed().as_secs_f64(), (clock() - cpu) as f64 / 1e6);
    // The harness's summary would follow that line.
    _exit(0);
}
"""
NUMPY = """
import os, time, numpy, numpy.testing
expected = numpy.arange(1.0, 1 + LENGTH)
actual = expected * (1 + 1e-10)
start, cpu = time.perf_counter(), time.process_time()
if os.environ["COMPARE"] == "yes":
    numpy.testing.assert_allclose(actual, expected, rtol=1e-7, atol=1e-7)
print("timed", time.perf_counter() - start, time.process_time() - cpu)
"""


def arrays(rounds: int) -> None:
    suite = OURS.binary(HEAD + SUITE.replace("LENGTH", str(LENGTH)), "--in-process").command
    script = [peers() / "python", "-c", NUMPY.replace("LENGTH", str(LENGTH))]
    sides = [Side(["env", f"COMPARE={word}", *command], folder) for command, folder in ((suite, OURS.folder), (script, WORK)) for word in ("yes", "no")]
    ours, our_arrays, theirs, their_arrays = best(max(rounds, 5), *sides)
    our_extra, their_extra = max(0.0, ours.megabytes - our_arrays.megabytes), theirs.megabytes - their_arrays.megabytes
    ratios = f"{ours.wall / theirs.wall:.2f} times its time ({ours.cpu / theirs.cpu:.2f} by CPU), {our_extra / their_extra:.3f} of its extra memory"
    print(f"two arrays of {LENGTH:,} f64, beside numpy.testing: {ratios}")
    print(f"    ours {ours.wall:.3f} s, {ours.cpu:.3f} s of CPU, {our_extra:.1f} MB; theirs {theirs.wall:.3f} s, {theirs.cpu:.3f} s of CPU, {their_extra:.1f} MB", flush=True)


ROWS: list[Callable[[int], None]] = [arrays]
