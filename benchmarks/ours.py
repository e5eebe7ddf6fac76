"""Time this package on the case on standard input, after a warm-up on another curve, and check the answer."""

import json
import resource
import sys
import time
from typing import Any

from sage_ct_alg import constant_term_equation, diagonal_equation, telescoper


def solve(case: dict[str, Any], options: dict[str, Any]) -> Any:
    f, kind = case["f"], case["kind"]
    if kind == "diagonal":
        return diagonal_equation(f, ["x", "y", "z"] if "z" in f else ["x", "y"], **options)
    if kind == "constant_term":
        return constant_term_equation(f, ["x", "y"], **options)
    return telescoper(f, ["x", "y"] if kind == "double" else "x", "t", curve=case.get("m"), **options)


def residue(value: Any, point: dict[str, int], p: int) -> int:
    """Return an integer polynomial, perhaps over further polynomials, at a point modulo p."""
    if not hasattr(value, "exponents"):
        return int(value) % p
    total = 0
    for exponents, c in value.dict().items():
        term, names = residue(c, point, p), value.parent().variable_names()
        for name, k in zip(names, exponents if len(names) > 1 else [exponents], strict=True):
            term *= pow(point[name], int(k), p)
        total += term
    return total % p


def height(value: Any) -> int:
    return max(map(height, value.coefficients()), default=0) if hasattr(value, "exponents") else int(value).bit_length()


def main() -> None:
    print("ready", flush=True)
    case = json.load(sys.stdin)
    solve({"kind": "algebraic", "f": "x/y", "m": "y^2 - x^3 - x - t"}, {})
    start = time.perf_counter()
    operator = solve(case, case.get("options", {}))
    seconds = time.perf_counter() - start
    own, worker = (resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    peak = own + worker * case.get("options", {}).get("workers", 0)
    known, coefficients = case["fingerprint"], operator.list()
    *lower, top = (residue(c, known["at"], known["p"]) for c in coefficients)
    result = {
        "seconds": seconds,
        "megabytes": peak / (2**20 if sys.platform == "darwin" else 2**10),
        "order": len(lower),
        "degree": max(int(c.degree()) for c in coefficients),
        "bits": max(map(height, coefficients)),
        "right": top != 0 and lower == [c * top % known["p"] for c in known["monic"]],
    }
    print(json.dumps(result))


if __name__ == "__main__":
    main()
