"""Makes the calls of the Rust adapter on scikit-learn's estimators: one line of JSON in, and one out.

Floats travel as their bits, since JSON has no NaN and no infinity.
"""

import importlib
import json
import pickle
import sys
import warnings
from typing import Any

import numpy as np
import sklearn

models: dict[int, Any] = {}


def decode(value: Any) -> Any:
    if not isinstance(value, dict):
        return np.array(value, dtype=np.int64)
    floats = np.array(value["bits"], dtype=np.uint64).view(np.float64)
    return floats.reshape(value["shape"], order=value["order"]).astype(value["type"], order="K")


def encode(value: Any) -> dict[str, Any]:
    floats = np.array(value, dtype=np.float64, order="C")
    return {"shape": floats.shape, "bits": floats.reshape(-1).view(np.uint64).tolist()}


def build(path: str, parameters: dict[str, Any], seed: int) -> Any:
    module, name = path.rsplit(".", 1)
    model = getattr(importlib.import_module(f"sklearn.{module}"), name)(**parameters)
    if "random_state" in model.get_params():
        model.random_state = seed % 2**32
    return model


def answer(request: dict[str, Any]) -> Any:
    for handle in request["dropped"]:
        models.pop(handle, None)
    handle, method = request["handle"], request["method"]
    if handle not in models:
        models[handle] = build(**request["recipe"])
    model = models[handle]
    if method == "save":
        return list(pickle.dumps(model))
    if method == "load":
        models[handle] = pickle.loads(bytes(request["arguments"]))
        return None
    if method == "attributes":
        return {name: encode(getattr(model, name)) for name in request["arguments"] if hasattr(model, name)}
    arguments = {name: decode(value) for name, value in request["arguments"].items()}
    if hasattr(model, "classes_"):
        # Only the first batch has them all.
        arguments.pop("classes", None)
    result = getattr(model, method)(arguments.pop("X"), **arguments)
    return None if result is model else encode(result)


def main() -> None:
    warnings.simplefilter("ignore")
    print(json.dumps(sklearn.__version__), flush=True)
    for line in sys.stdin:
        try:
            reply = {"answer": answer(json.loads(line))}
        # These are what scikit-learn raises on purpose. Any other exception is its form of a panic.
        except (ValueError, pickle.UnpicklingError, EOFError) as error:
            reply = {"error": str(error)}
        except Exception as error:
            reply = {"panic": f"{type(error).__name__}: {error}"}
        print(json.dumps(reply), flush=True)


if __name__ == "__main__":
    main()
