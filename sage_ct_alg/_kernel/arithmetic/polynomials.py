"""The ring Z[x, t, parameters], seen as polynomials in x over K = Q(t, parameters).

A *scalar* is a polynomial free of x. Without parameters it is an ``fmpz_poly`` in t, which is
several times faster than a multivariate polynomial; with them it stays an ``fmpz_mpoly``.
"""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any, TypeAlias

from .flint import DomainError, fmpq_mpoly_ctx, fmpz, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly

Poly: TypeAlias = fmpz_mpoly
Scalar: TypeAlias = Any

X, T = 0, 1


def context(size: int) -> fmpz_mpoly_ctx:
    """Return the ring in x, t and ``size - 2`` parameters, ordered lexicographically."""
    return fmpz_mpoly_ctx.get(("x", "t", *(f"p{i}" for i in range(size - 2))), "lex")


def degree(p: Poly, variable: int = X) -> int:
    """Return the degree of p in a variable; that of zero is -1."""
    return int(p.degrees()[variable])


def frozen(p: Poly) -> Hashable:
    """Return a dictionary key for p. Its text would do, but python-flint never frees that."""
    return tuple(p.terms())


def coefficients(p: Poly, variable: int = X) -> dict[int, Poly]:
    """Return the nonzero c_j with p = sum c_j v^j, for the variable v."""
    if (top := degree(p, variable)) <= 0:
        return {0: p} if p else {}
    half = (top + 1) // 2
    high, low = divmod(p, p.context().gen(variable) ** half)
    return {j + half: c for j, c in coefficients(high, variable).items()} | coefficients(low, variable)


def coefficient(p: Poly, j: int) -> Poly:
    """Return the coefficient of x^j in p."""
    x = p.context().gen(X)
    return (p // x**j) % x if j >= 0 else p * 0


def leading(p: Poly, variable: int = X) -> Poly:
    """Return the leading coefficient of a nonzero p in a variable."""
    return p // p.context().gen(variable) ** degree(p, variable)


def scalars(p: Poly) -> dict[int, Scalar]:
    """Return the nonzero scalars c_j with p = sum c_j x^j."""
    if p.context().nvars() > 2:
        return coefficients(p)
    dense: dict[Any, list[Any]] = {}
    for (j, k), c in p.terms():
        if j not in dense:
            dense[j] = [0] * (int(k) + 1)  # the order is lexicographic: the top term comes first
        dense[j][k] = c
    return {int(j): fmpz_poly(c) for j, c in dense.items()}


def scalar(p: Poly) -> Scalar:
    """Return a nonzero polynomial that is free of x as a scalar."""
    parts = scalars(p)
    assert list(parts) == [0], "not a scalar"
    return parts[0]


def from_scalars(ring: fmpz_mpoly_ctx, parts: dict[int, Scalar]) -> Poly:
    """Return sum c_j x^j; the inverse of :func:`scalars`."""
    if ring.nvars() > 2:
        return sum((c * ring.gen(X) ** j for j, c in parts.items()), ring.constant(0))
    return ring.from_dict({(j, k): a for j, c in parts.items() for k, a in enumerate(c.coeffs())})


def scalar_derivative(c: Scalar) -> Scalar:
    """Return dc/dt."""
    return c.derivative() if isinstance(c, fmpz_poly) else c.derivative(T)


def factorization(p: Poly) -> tuple[fmpz, list[tuple[Poly, int]]]:
    """Return (c, [(v, k), ...]) with p = c prod v^k, for irreducible v with a positive leading term."""
    ring = p.context()
    # python-flint 0.9 overflows while it sorts integer factors with coefficients past 2^31, but not rational ones.
    scale, rational = fmpq_mpoly_ctx.get(ring.names(), "lex").from_dict(p.to_dict()).factor()
    return scale.p, [(ring.from_dict({m: c.p for m, c in v.terms()}), int(k)) for v, k in rational]


def factors(p: Poly, variable: int = X) -> list[tuple[Poly, int]]:
    """Return the irreducible factors of p that hold the variable, with their multiplicities."""
    if degree(p, variable) <= 0:
        return []
    return [(v, k) for v, k in factorization(p)[1] if degree(v, variable) > 0]


def x_part(p: Poly) -> Poly:
    """Return p without its factors that are free of x, and with a positive leading term."""
    if degree(p) <= 0:
        return p.context().constant(1)
    p = p / p.gcd(leading(p))
    return p if p.leading_coefficient() > 0 else -p


def lcm(values: Iterable[Scalar]) -> Scalar:
    """Return a least common multiple of at least one nonzero polynomial."""
    first, *rest = sorted(values, key=len, reverse=True)
    for value in rest:
        if not value.is_one() and value != first:
            try:
                first / value
            except DomainError:
                first = first * (value / first.gcd(value))
    return first


def primitive(entries: Sequence[Scalar]) -> Sequence[Scalar]:
    """Return the entries divided by their greatest common divisor."""
    nonzero = sorted(filter(None, entries), key=len)
    if not nonzero:
        return entries
    divisor = nonzero[0].gcd(nonzero[1]) if len(nonzero) > 1 else nonzero[0]
    if divisor.is_one():
        return entries
    if len(nonzero) > 2:
        divisor = _with_common_content(divisor, nonzero)
    quotients: list[Scalar] = []
    for c in entries:
        if divisor.is_one():
            return entries
        try:  # a division is cheaper than a gcd, and the first gcd is usually the last
            quotients.append(c / divisor if c else c)
        except DomainError:
            smaller = divisor.gcd(c)
            if smaller.is_one():
                return entries
            cofactor, divisor = divisor / smaller, smaller
            quotients = [q * cofactor for q in quotients] + [c / divisor]
    return quotients


def _with_common_content(divisor: Scalar, entries: Sequence[Scalar]) -> Scalar:
    """Drop the small integers that two entries share by chance."""
    common = content = divisor.content()
    for c in entries:
        if common == 1:
            break
        common = common.gcd(c.content())
    return divisor if common == content else divisor / (content // common)
