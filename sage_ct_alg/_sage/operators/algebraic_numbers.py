"""Placing one number field in another.

Every number field counts as a subfield of the complex numbers, so there is at most one way to place it in
another. Sage finds that way with floats, and decides that two numbers are equal by building a field that
holds both. Here, the kernel's exact name of each number decides.
"""

from collections.abc import Collection, Sequence
from functools import lru_cache
from typing import Any

from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ

from ..._kernel.evaluation.evaluator import Evaluator
from ..._kernel.expressions.limits import UNLIMITED
from ..._kernel.numbers.roots import Root
from ..conversion.constants import algebraic_leaf, generator_root, root_in_qqbar, sage_field
from ..conversion.reading import read
from ..conversion.threads import require_main_thread


@lru_cache(maxsize=64)
def generator_value(field: Any) -> Any:
    """Return the generator of Q or of an absolute number field in ``QQbar``."""
    return QQbar(QQ(field.gen())) if field.degree() == 1 else root_in_qqbar(generator_root(field))


def complex_value(c: Any) -> Any:
    """Return an element of Q or of an absolute number field in ``QQbar``."""
    return QQbar(QQ(c)) if c in QQ else c.polynomial()(generator_value(c.parent()))


def as_root(z: Any) -> Root:
    """Return the kernel's name for an element of ``QQbar`` or of an absolute number field."""
    return algebraic_leaf(z).value.root


def element_of(field: Any, z: Any) -> Any:
    """Return the element of a number field that equals an algebraic number, or None."""
    require_main_thread("compute with algebraic numbers")
    minimal = z.minpoly()
    if field.degree() % minimal.degree():
        return None
    roots = minimal.change_ring(field).roots(multiplicities=False)
    return next((c for c in roots if as_root(c) == as_root(z)), None)


@lru_cache(maxsize=64)
def generator_in(source: Any, target: Any) -> Any:
    """Return the generator of one number field as an element of another, or None."""
    return source.gen() if source is target else element_of(target, generator_value(source))


def common_field(fields: Sequence[Any], numbers: Sequence[Any], taken: Collection[str]) -> Any:
    """Return a number field that holds those fields and numbers, and whose generator has none of the names taken.

    It is one of the given fields if possible.
    """
    for field in [QQ, *(field for field in fields if field is not QQ and field.variable_name() not in taken)]:
        if all(generator_in(other, field) is not None for other in fields) and all(
            element_of(field, z) is not None for z in numbers
        ):
            return field
    evaluator = Evaluator(("", "t"), UNLIMITED)
    values = sorted([*map(generator_value, fields), *numbers], key=as_root)
    evaluator.values(map(read, values))
    theta = evaluator.tower.theta
    return sage_field(evaluator.constants, theta.meaning if theta else None, taken)
