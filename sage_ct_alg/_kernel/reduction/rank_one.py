"""The first family of :mod:`.gauss_manin` for a single function W of x and t, on integers.

Let the forms of W, W' and W_t be v h, w_x and w_t, for a squarefree v. The derivatives of x^j W / v in t, and of
a W / v in x, have the numerators

    x^j T = x^j (w_t - v_t h)        and        a X + a' v h = a (w_x - v_x h) + a' v h

over v. No exponent of the lattice is 1, so X is prime to v. If c x^j T = a X + b v for a scalar c, the double poles
cancel, and leave the form (b - a' h) / c. With deg a < deg v this is Sylvester's linear system. For its determinant c,
the coefficients of a and b are minors. So Hadamard's bound holds for them, and t can be a power of two throughout.
"""

from collections.abc import Iterator

from ..arithmetic.flint import fmpq_poly, fmpz_poly
from ..arithmetic.kronecker import Packing
from ..arithmetic.polynomials import Poly, Scalar, X, degree, norm
from ..arithmetic.vectors import Vector

_T = 1
_BITS = 600  # in the value of a minor, for each term of v, up to which integers are faster than polynomials


def packing_pays(v: Poly) -> bool:
    """Return whether v lies in Z[x, t], and has neither long gaps nor high coefficients."""
    if v.context().nvars() > 2:
        return False
    return (2 * degree(v)) ** 2 * max(degree(v, _T), 1) * norm(v).bit_length() <= _BITS * len(v)


def lowered_slopes(v: Poly, h: Poly, w_x: Poly, w_t: Poly) -> Iterator[Vector]:
    """Yield for j = 0, ..., deg v - 1 a form that is equivalent to (x^j W / v)_t, by its powers of x."""
    along_x, along_t, d = w_x - v.derivative(X) * h, w_t - v.derivative(_T) * h, degree(v)
    length = max(degree(along_x), degree(along_t))  # of b
    minors = norm(along_x) ** d * norm(v) ** length * (1 + norm(along_t))
    packing = Packing((minors * (1 + d * norm(h))).bit_length() + 1)
    modulus, factor, left, right = (fmpq_poly(_packed(p, packing)) for p in (v, h, along_x, along_t))
    c = modulus.numer().resultant(left.numer()) * modulus[d].p ** (length - left.degree())
    a, right = left.xgcd(modulus)[1] * c * right % modulus, right * c
    den: Scalar = packing.unpack(c)
    for _ in range(d):
        form = (right - a * left) // modulus - a.derivative() * factor
        yield Vector({i: packing.unpack(value) for i, value in enumerate(form.numer().coeffs()) if value}, den)
        a, right = a.left_shift(1) % modulus, right.left_shift(1)


def _packed(p: Poly, packing: Packing) -> fmpz_poly:
    """Return the polynomial in x alone."""
    result = fmpz_poly()
    for (j, _), c in p.subs({_T: packing.base}).terms():
        result[j] = c
    return result
