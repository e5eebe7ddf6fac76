"""Looking for singularities on the path of integration.

The candidates are exact: the real roots of the norms of the radicands and of the denominator. Many of
them lie on other branches, so each is then tested on the principal one, at high precision.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from ....errors import InputError
from ...arithmetic.flint import acb, arb, fmpq, fmpq_poly, precision
from ...arithmetic.number_field import complex_roots
from ...arithmetic.polynomials import Poly, coefficients, degree, factors
from ...curve.tower import Element
from ...syntax.expression import Node, names
from .numerical import PRECISION, Point, enclose, value_at

_STEP = fmpq(1, 2**80)
_NEIGHBOUR = fmpq(1, 10**9 + 7)
_SAMPLES = 400


@dataclass(frozen=True)
class Path:
    """x = position(u) as u runs from lower to upper, where None is infinite."""

    position: Node
    lower: int | None
    upper: int | None


def check_path(tree: Node, f: Element, radicands: list[tuple[Node, Element]], path: Path, near: Point | None) -> None:
    """Refuse a singularity inside the path: around ``near``, or else one that is there for every t."""
    tower = f.tower
    u, t, *parameters = tower.names
    if near is None:
        points = [{name: fmpq(1, 7 + 4 * i) for i, name in enumerate([t, *parameters])}]
    else:
        points = [{**near, t: near[t] + k * _NEIGHBOUR} for k in (0, -1, 1)]
    with precision(PRECISION):
        for point in points:
            for root in _candidates(f, path, point, near is None):
                if not _order(tree, u, root, point) > -1e-3:
                    raise _singular("the integrand has a pole", path, u, root, point, near is None)
            for radicand, value in radicands:
                for root in (r for g in (value, value.inverse()) for r in _candidates(g, path, point, near is None)):
                    if not abs(_order(radicand, u, root, point)) < 1e-3:
                        raise _singular("a radicand is zero or infinite", path, u, root, point, near is None)
        for radicand, value in radicands:
            if u in names(radicand) and tower.has_generators(value.num):  # otherwise it is real
                _check_cut(radicand, value, path, points[0], near is None)


def _candidates(f: Element, path: Path, point: Point, fixed_only: bool) -> Iterator[arb]:
    """Yield the real poles of f on any branch that lie inside the path, or that have moved to its end."""
    tower = f.tower
    for v, _ in factors(tower.lower(f.den)):
        moves = any(k > 0 for k in v.degrees()[1:])
        if moves and fixed_only:
            continue
        image = _specialised(v, tower.names, point)
        for end in (path.lower, path.upper):
            while end is not None and image and image(end) == 0:
                image //= fmpq_poly([-end, 1])
                if moves:
                    yield arb(end)
        for root in complex_roots(image.numer()) if image.degree() > 0 else []:
            above = path.lower is None or root.real > path.lower
            if root.imag.is_zero() and above and (path.upper is None or root.real < path.upper):
                yield root.real


def _specialised(v: Poly, variables: tuple[str, ...], point: Point) -> fmpq_poly:
    parts = coefficients(v)
    return fmpq_poly([value_at(parts[j], variables, point) if j in parts else 0 for j in range(degree(v) + 1)])


def _order(tree: Node, u: str, root: arb, point: Point) -> float:
    """Estimate the order of vanishing at a point, from two values very close to it."""
    side = -1 if root > 0 else 1
    far, close = (abs(enclose(tree, {**point, u: acb(root + side * _STEP**k)})) for k in (1, 2))
    if far.is_finite() and far.contains(0):
        return 0.0
    return float((close / far).log() / arb(_STEP).log())


def _singular(what: str, path: Path, u: str, root: arb, point: Point, fixed: bool) -> InputError:
    where = complex(enclose(path.position, {**point, u: acb(root)}))
    place = f"{where.real:.6g}" if where.imag == 0 else f"{where:.6g}"
    if fixed and names(path.position) != {u}:
        place = f"{place}, if the other variables are {', '.join(f'{k} = {v}' for k, v in point.items())}"
    return InputError(
        f"a singularity lies inside the path: {what} at {u} = {place}. "
        "The integral diverges there, or the branch cannot be told; split it at that point"
    )


def _check_cut(radicand: Node, value: Element, path: Path, point: Point, fixed_only: bool) -> None:
    """Refuse a complex radicand that crosses the negative axis, where its principal root jumps."""
    tower = value.tower
    u = tower.names[0]
    if fixed_only and names(radicand) != {u}:
        if tower.theta and degree(value.num, tower.theta.variable) > 0 and not tower.constants.ball.imag.is_zero():
            raise InputError(
                "the branch of a complex radicand cannot be told for all values; name their range with near="
            )
        return
    samples = [fmpq(2 * i + 1, 2 * _SAMPLES) for i in range(_SAMPLES)]
    if path.upper is None:
        samples = [s / (1 - s) - (1 / s if path.lower is None else 0) for s in samples]
    for end, inwards in ((path.lower, 1), (path.upper, -1)):
        # The expansion at a bound takes the root of a negative limit from above the axis.
        z = enclose(radicand, {**point, u: -inwards / _STEP**4 if end is None else end + inwards * _STEP**4})
        if z.imag < 0 and z.real < z.imag * 10**6:
            raise InputError("the branch cannot be told: a radicand meets the negative real axis at a bound")
    with precision(200):
        values = [z for s in samples if not (z := enclose(radicand, {**point, u: s})).imag.contains(0)]
    for a, b in pairwise(values):
        if a.imag * b.imag < 0 and (a.real * b.imag - b.real * a.imag) / (b.imag - a.imag) < 0:
            raise InputError("the branch cannot be told: a radicand crosses the negative real axis on the path")
