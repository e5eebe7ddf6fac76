"""Raising the precision until balls have the digits that were asked for.

>>> with_digits(lambda bits: (acb(1) + acb(10) ** -40).log(), 10).real.str(10, radius=False)
'1.000000000e-40'
>>> with_digits(lambda bits: acb.pi().sin(), 10).contains(0)
True
"""

from collections.abc import Callable
from numbers import Integral
from typing import Any, TypeVar

from ...errors import InputError, excerpt
from ..arithmetic.flint import acb, arb, precision
from ..expressions.limits import DEFAULT, Limits

Balls = TypeVar("Balls", acb, list[acb])

DEPTH = 100
"""The number of decimal places to which a ball around zero is followed, unless the caller knows better."""

_BEYOND = 2**62  # the magnitude of what is not finite, and minus that of zero; only ever a hint
_SPARE_BITS = 2**16


def checked_digits(digits: Any, limits: Limits = DEFAULT) -> int:
    """Return the checked number of digits."""
    if isinstance(digits, bool) or not isinstance(digits, Integral) or digits < 1:
        raise InputError(f"digits must be a positive integer, not {excerpt(digits)}")
    limits.check("digits", digits)
    return int(digits)


def bits_of(digits: int) -> int:
    """Return a number of bits that holds that many digits, and one more."""
    return (digits + 1) * 3322 // 1000 + 1


def magnitude(z: acb | arb) -> int:
    """Return about the binary logarithm of the largest modulus in a ball, rounded up."""
    if not z.is_finite():
        return _BEYOND
    mantissa, exponent = z.abs_upper().man_exp()
    return int(mantissa.bit_length() + exponent) if mantissa else -_BEYOND


def with_digits(compute: Callable[[int], Balls], digits: int, depth: int = DEPTH, limits: Limits = DEFAULT) -> Balls:
    """Return compute(bits), at a precision at which each ball has that many correct digits.

    A ball that holds zero is accepted once its radius is below both 10^-digits and 10^-depth. So a caller that
    expects a value as small as 10^-4000 gives a ``depth`` above 4000. FLINT's precision is ``bits`` during the call.
    """
    wanted = bits_of(checked_digits(digits, limits))
    smallest = max(wanted, bits_of(depth))
    bits = wanted + 24
    while True:
        with precision(bits):
            result = compute(bits)
            balls = result if isinstance(result, list) else [result]
            missing = max((_missing(ball, wanted, smallest) for ball in balls), default=0)
        if missing <= 0:
            return result
        if bits > 2 * (wanted + smallest) + _SPARE_BITS:
            raise InputError(
                f"{digits} digits cannot be proved: the error is still too large at {bits} bits. "
                "An argument may lie on a branch cut; if it is real, write it without complex numbers"
            )
        bits += min(missing + 32 + bits // 16, 2 * bits + 256)


def _missing(ball: acb, wanted: int, smallest: int) -> int:
    """Return how many bits a ball lacks."""
    if not ball.is_finite():
        return _BEYOND
    if ball.is_exact():
        return 0
    if ball.contains(0):
        return magnitude(ball.rad()) + smallest
    return magnitude(ball.rad()) + wanted + 1 - magnitude(ball.abs_lower())
