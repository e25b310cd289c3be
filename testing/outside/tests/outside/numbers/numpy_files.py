"""Writes arrays for `suites/numpy.rs` to read, or checks those that it wrote."""

import itertools
import sys
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

N = np.arange(24).reshape(2, 3, 4)
REAL = (N - 12) / 4
REAL.flat[:3] = np.nan, -np.inf, 2.0**-24
COMPLEX = REAL.astype(complex)
COMPLEX.imag = N - 2
VALUES: dict[str, NDArray[Any]] = {"b": N % 3 == 0, "i": N - 12, "u": 10 * N, "f": REAL, "c": COMPLEX}


def write() -> None:
    Path("theirs").mkdir()
    for code, byte_order, order, version in itertools.product("?bhiqBHIQefdgFDG", "<>", "CF", (1, 2, 3)):
        dtype = np.dtype(code).newbyteorder(byte_order)
        with open(f"theirs/{dtype.kind}-{ord(code)}-{ord(byte_order)}-{order}-{version}.npy", "wb") as file:
            np.lib.format.write_array(file, VALUES[dtype.kind].astype(dtype, order=order), version=(version, 0))
    np.savez("stored.npz", stored__f=REAL, stored__i=VALUES["i"])
    np.savez_compressed("deflated.npz", deflated__f=REAL, deflated__i=VALUES["i"])
    np.savetxt("real.txt", [[0.1, np.nan], [-1e300, np.inf]], header="a comment")
    np.savetxt("complex.txt", [0.1 - 2e-7j, -3 + 4j])
    np.save("pickled.npy", np.array([{}], dtype=object))


def read() -> None:
    for kind, dtype in {"b": "?", "i": "i2", "u": "u1", "f": "f8", "c": "c16"}.items():
        expected = VALUES[kind].astype(dtype)
        np.testing.assert_array_equal(np.load(f"ours/{kind}.npy"), expected, strict=True)
        np.testing.assert_array_equal(np.loadtxt(f"ours/{kind}.txt", dtype), expected.reshape(6, 4), strict=True)
    np.testing.assert_array_equal(np.load("ours/scalar.npy"), np.array(0.1, "f4"), strict=True)
    np.testing.assert_array_equal(np.load("ours/vector.npy"), np.array([2**64 - 1], "u8"), strict=True)
    np.testing.assert_array_equal(np.load("ours/empty.npy"), np.zeros((0, 3), "c8"), strict=True)


{"write": write, "read": read}[sys.argv[1]]()
