"""Writes the inputs of tests/numbers, and what NumPy and SciPy make of them. Run `cargo crosscheck oracles`."""

import os
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import fft, linalg, special, stats

FOLDER = Path(os.environ["CROSSCHECK_REFERENCE_DIR"]) / "scipy"
Arrays = dict[str, NDArray[Any]]


def draws(seed: int, *shape: int) -> NDArray[np.float64]:
    """Multiples of 1/256, which both precisions hold exactly. This generator's stream never changes."""
    return np.round(256 * np.random.RandomState(seed).standard_normal(shape)) / 256


def decompositions() -> Arrays:
    square, tall, right = draws(1, 6, 6), draws(2, 8, 3), draws(3, 6)
    positive = square @ square.T + np.eye(6)
    hermitian = (square + square.T) + 1j * (square - square.T)
    q, r = linalg.qr(tall, mode="economic")
    signs = np.sign(np.diag(r))
    return {
        "square": square,
        "tall": tall,
        "right": right,
        "positive": positive,
        "hermitian": hermitian,
        "singular_values": linalg.svdvals(tall),
        "pseudo_inverse": linalg.pinv(tall),
        "q": q * signs,
        "r": r * signs[:, None],
        "cholesky": linalg.cholesky(positive, lower=True),
        "solution": linalg.solve(square, right),
        "inverse": linalg.inv(square),
        "determinant": np.array(linalg.det(square)),
        "exponential": linalg.expm(square),
        "eigenvalues": np.sort_complex(linalg.eigvals(square)),
        "hermitian_eigenvalues": linalg.eigvalsh(hermitian),
    }


def transforms() -> Arrays:
    arrays: Arrays = {}
    for length in (1, 12, 64, 97, 210):
        signal = draws(length, length) + 1j * draws(1000 + length, length)
        arrays |= {f"signal_{length}": signal.astype("complex64"), f"spectrum_{length}": fft.fft(signal)}
    image = draws(4, 6, 10)
    return arrays | {"image": image, "image_spectrum": fft.fft2(image)}


def functions() -> Arrays:
    positive, real = np.geomspace(0.01, 100, 21), np.linspace(-5, 5, 41)
    unit = np.array([1e-10, 1e-4, 0.01, 0.1, 0.3, 0.55, 0.7, 0.9, 0.99, 0.9999])
    tables = {
        "gamma": (positive, special.gamma(positive)),
        "ln_gamma": (1.5 * positive, special.gammaln(1.5 * positive)),
        "digamma": (positive, special.digamma(positive)),
        "gamma_lr": (positive, special.gammainc(2.5, positive)),
        "beta_reg": (unit, special.betainc(2.5, 4, unit)),
        "erf": (real, special.erf(real)),
        "erfc": (real, special.erfc(real)),
        "erf_inv": (unit, special.erfinv(unit)),
    }
    continuous = {
        "normal": stats.norm(1, 2),
        "students_t": stats.t(5),
        "gamma": stats.gamma(2.5, scale=0.5),
        "beta": stats.beta(2, 5),
        "weibull": stats.weibull_min(1.5, scale=2),
    }
    for name, distribution in continuous.items():
        x = distribution.ppf(unit)
        tables |= {f"{name}_pdf": (x, distribution.pdf(x)), f"{name}_cdf": (x, distribution.cdf(x))}
        tables[f"{name}_quantile"] = (unit, x)
    counts = np.arange(21.0)
    for name, distribution in {"poisson": stats.poisson(4.5), "binomial": stats.binom(20, 0.3)}.items():
        tables |= {f"{name}_pmf": (counts, distribution.pmf(counts)), f"{name}_cdf": (counts, distribution.cdf(counts))}
    return {key: array for name, (x, y) in tables.items() for key, array in ((f"{name}_x", x), (name, y))}


for make in (decompositions, transforms, functions):
    np.savez_compressed(FOLDER / f"{make.__name__}.npz", **make())
