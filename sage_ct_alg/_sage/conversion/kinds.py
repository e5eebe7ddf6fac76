"""Which kind of ring a Sage parent is, in all the releases of Sage that the package supports."""

from typing import Any

from sage.rings import lazy_series_ring
from sage.rings.laurent_series_ring import LaurentSeriesRing
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing_generic
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative
from sage.rings.power_series_ring import PowerSeriesRing_generic
from sage.rings.puiseux_series_ring import PuiseuxSeriesRing
from sage.rings.rational_field import QQ

# Before Sage 9.8 the lazy rings have no common base.
_LAZY = getattr(lazy_series_ring, "LazySeriesRing", lazy_series_ring.LazyLaurentSeriesRing)


def is_laurent_polynomial_ring(ring: Any) -> bool:
    """Return whether a ring is one of Laurent polynomials, in any number of variables."""
    return isinstance(ring, LaurentPolynomialRing_generic)


def is_polynomial_ring(ring: Any) -> bool:
    """Return whether a ring is one of commutative polynomials or Laurent polynomials."""
    return isinstance(ring, PolynomialRing_commutative | MPolynomialRing_base) or is_laurent_polynomial_ring(ring)


def is_series_ring(ring: Any) -> bool:
    """Return whether a ring is one of power, Laurent or Puiseux series, truncated or lazy."""
    return isinstance(ring, (PowerSeriesRing_generic, LaurentSeriesRing, PuiseuxSeriesRing, _LAZY))


def is_number_field(ring: Any) -> bool:
    """Return whether a ring is a number field with a generator, which Q is not."""
    return isinstance(ring, NumberField) and ring is not QQ
