"""Integer polynomials, seen as polynomials in their first variable x over the field K of the others.

The others are the remaining variables of integration, then t, then the parameters. A *scalar* is a
polynomial in them alone, and lies in the ring with one variable fewer. If that ring is Z[t], a scalar is an
``fmpz_poly``, which is several times faster than a multivariate polynomial.

    >>> x, t = context(2).gens()
    >>> e = 27 * (x + t) ** 2 + 4  # the discriminant of the paper's curve y^3 + y + x + t
    >>> {j: c.str(var="t") for j, c in scalars(e).items()}
    {2: '27', 1: '54*t', 0: '27*t^2 + 4'}
    >>> from_scalars(context(2), scalars(e)) == e
    True
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from operator import methodcaller
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias, TypeVar, cast

from .flint import DomainError, fmpq_mpoly_ctx, fmpz, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly

Poly: TypeAlias = fmpz_mpoly

X = 0
"""The index of x, the variable that is integrated out next."""

_FEW_POWERS = 6  # up to which taking them off one by one is faster than halving


class Scalar(Protocol):
    """An ``fmpz_poly`` or an ``fmpz_mpoly``: what the two have in common. ``/`` is exact division."""

    def __add__(self, other: Self | fmpz | int, /) -> Self: ...
    def __sub__(self, other: Self | fmpz | int, /) -> Self: ...
    def __mul__(self, other: Self | fmpz | int, /) -> Self: ...
    def __truediv__(self, other: Self | fmpz | int, /) -> Self: ...
    def __floordiv__(self, other: Self | fmpz | int, /) -> Self: ...
    def __mod__(self, other: Self, /) -> Self: ...
    def __pow__(self, k: int, /) -> Self: ...
    def __neg__(self) -> Self: ...
    def __len__(self) -> int: ...
    def gcd(self, other: Self, /) -> Self: ...
    def is_one(self) -> bool: ...
    def coeffs(self) -> list[fmpz]: ...
    def leading_coefficient(self) -> fmpz: ...


# Either kind of polynomial. A class that names no kind holds the one of its default.
if TYPE_CHECKING:
    import typing_extensions
    from typing_extensions import Self

    P = typing_extensions.TypeVar("P", bound=Scalar, default=Poly)
    S = typing_extensions.TypeVar("S", bound=Scalar, default=Scalar)
else:
    P, S = TypeVar("P"), TypeVar("S")


@cache
def context(size: int) -> fmpz_mpoly_ctx:
    """Return the ring in that many variables, ordered lexicographically."""
    return fmpz_mpoly_ctx.get(tuple(f"v{i}" for i in range(size)), "lex")


def degree(p: Poly, variable: int = X) -> int:
    """Return the degree of p in a variable; that of zero is -1."""
    return 0 if p.is_one() else int(p.degrees()[variable])


@dataclass(slots=True)
class frozen:
    """A polynomial as a dictionary key. Its text would do, but python-flint never frees that."""

    p: Poly

    def __hash__(self) -> int:
        return hash((len(self.p), self.p.leading_coefficient()))


def coefficients(p: Poly, variable: int = X) -> dict[int, Poly]:
    """Return the nonzero c_j with p = sum c_j v^j, for the variable v."""
    if (top := degree(p, variable)) <= 0:
        return {0: p} if p else {}
    v = p.context().gen(variable)
    if top <= _FEW_POWERS:
        parts = [p]
        for _ in range(top):
            parts[:1] = divmod(parts[0], v)
        return {top - k: c for k, c in enumerate(parts) if c}
    half = (top + 1) // 2
    high, low = divmod(p, v**half)
    return {j + half: c for j, c in coefficients(high, variable).items()} | coefficients(low, variable)


def coefficient(p: Poly, j: int) -> Poly:
    """Return the coefficient of x^j in p."""
    x = p.context().gen(X)
    return (p // x**j) % x if j >= 0 else p * 0


def leading(p: Poly, variable: int = X) -> Poly:
    """Return the leading coefficient of a nonzero p in a variable."""
    return p // p.context().gen(variable) ** top if (top := degree(p, variable)) else p


def scalars(p: Poly) -> dict[int, Scalar]:
    """Return the nonzero scalars c_j with p = sum c_j x^j."""
    if (size := p.context().nvars()) > 2:
        smaller, images = context(size - 1), _without_x(size)
        return {j: c.compose(*images, ctx=smaller) for j, c in coefficients(p).items()}
    dense: dict[int, list[Any]] = {}
    last = None
    for (j, k), c in zip(p.monoms(), p.coeffs(), strict=True):
        if j != last:  # the order is lexicographic: the top term of each c_j comes first
            row = dense[int(last := j)] = [0] * (int(k) + 1)
        row[k] = c
    return {j: fmpz_poly(c) for j, c in dense.items()}


@cache
def _without_x(size: int) -> tuple[Poly, ...]:
    """Return the images of that many variables in the ring of the scalars."""
    return context(size - 1).constant(0), *context(size - 1).gens()


def scalar(p: Poly) -> Scalar:
    """Return a nonzero polynomial that is free of x as a scalar."""
    parts = scalars(p)
    assert list(parts) == [0], "not a scalar"
    return parts[0]


def from_scalars(ring: fmpz_mpoly_ctx, parts: Mapping[int, Scalar]) -> Poly:
    """Return sum c_j x^j; the inverse of :func:`scalars`."""
    if ring.nvars() > 2:
        x, *others = ring.gens()
        return sum((cast(Poly, c).compose(*others, ctx=ring) * x**j for j, c in parts.items()), x * 0)
    return ring.from_dict({(j, k): a for j, c in parts.items() for k, a in enumerate(cast(fmpz_poly, c).coeffs()) if a})


def in_x_for_t(c: Scalar) -> Poly:
    """Return a scalar in the ring that has a new x, with x in the place of its first variable."""
    if isinstance(c, fmpz_poly):
        return context(2).from_dict({(k, 0): a for k, a in enumerate(c.coeffs()) if a})
    ring = context(cast(Poly, c).context().nvars() + 1)
    return cast(Poly, c).compose(ring.gen(X), *ring.gens()[2:], ctx=ring)


def embedded(p: Poly) -> Poly:
    """Return p in the ring that has a new x before its variables."""
    ring = context(p.context().nvars() + 1)
    return p.compose(*ring.gens()[1:], ctx=ring)


def derivation(like: P, variable: int) -> Callable[[P], P]:
    """Return the derivative by a variable, for polynomials of the ring of the given one."""
    return methodcaller("derivative") if isinstance(like, fmpz_poly) else methodcaller("derivative", variable)


content: Callable[[Scalar], fmpz] = methodcaller("content")  # python-flint's stub leaves it out of fmpz_mpoly
"""The greatest common divisor of the integer coefficients."""


def norm(f: Scalar) -> fmpz:
    """Return the sum of the absolute values of the coefficients. That of a product is at most the product of those."""
    return sum(map(abs, cast(fmpz_poly, f).coeffs()), fmpz(0))


def factorization(p: Poly) -> tuple[fmpz, list[tuple[Poly, int]]]:
    """Return (c, [(v, k), ...]) with p = c prod v^k, for irreducible v with a positive leading term."""
    ring = p.context()
    try:
        scale, found = p.factor()
    except OverflowError:
        # python-flint 0.9 fails to sort integer factors with coefficients past 2^31, but sorts rational ones.
        fraction, rational = fmpq_mpoly_ctx.get(ring.names(), "lex").from_dict(p.to_dict()).factor()
        scale, found = fraction.p, [(ring.from_dict({m: c.p for m, c in v.terms()}), k) for v, k in rational]
    return scale, [(v, int(k)) for v, k in found]


def factors(p: Poly, variable: int = X) -> list[tuple[Poly, int]]:
    """Return the irreducible factors of p that hold the variable, with their multiplicities."""
    if degree(p, variable) <= 0:
        return []
    return [(v, k) for v, k in factorization(p)[1] if degree(v, variable) > 0]


def divides(v: Poly, p: Poly) -> bool:
    """Return whether p is a multiple of v, which is not zero."""
    return not p % v


def multiplicity(v: Poly, p: Poly) -> int:
    """Return how often a v that is not constant divides a p that is not zero."""
    count = 0
    while divides(v, p):
        p, count = p / v, count + 1
    return count


def reversed_in_x(p: Poly, top: int) -> Poly:
    """Return x^top p(1 / x), for a p of degree ``top`` at most."""
    return p.context().from_dict({(top - j, *others): c for (j, *others), c in p.terms()})


def x_part(p: Poly) -> Poly:
    """Return p without its factors that are free of x, and with a positive leading term."""
    if (top := degree(p)) <= 0:
        return p.context().constant(1)
    p = p / p.gcd(p // p.context().gen(X) ** top)
    return p if p.leading_coefficient() > 0 else -p


def lcm(values: Iterable[P]) -> P:
    """Return a least common multiple of at least one nonzero polynomial."""
    first, *rest = sorted(values, key=len, reverse=True)
    for value in rest:
        if not value.is_one() and value != first:
            try:
                first / value
            except DomainError:
                first = first * (value / first.gcd(value))
    return first


def primitive(entries: Sequence[P]) -> Sequence[P]:
    """Return the entries divided by their greatest common divisor; if that is 1, the sequence itself."""
    nonzero = sorted(filter(None, entries), key=len)
    if not nonzero or nonzero[0].is_one():
        return entries
    divisor = nonzero[0]
    for c in nonzero[1:]:
        if (divisor := divisor.gcd(c)).is_one():
            return entries
        if len(divisor) > 1 and len(nonzero) > 2:  # only the gcd with a single term is cheaper than a division
            return _divided(entries, divisor)
    return [c / divisor if c else c for c in entries]


def _divided(entries: Sequence[P], divisor: P) -> Sequence[P]:
    """Return what :func:`primitive` does, given a multiple of the gcd, which is usually the gcd itself."""
    quotients: list[P] = []
    for c in entries:
        try:
            quotients.append(c / divisor if c else c)
        except DomainError:
            smaller = divisor.gcd(c)
            if smaller.is_one():
                return entries
            cofactor, divisor = divisor / smaller, smaller
            quotients = [q * cofactor for q in quotients] + [c / divisor]
    return quotients
