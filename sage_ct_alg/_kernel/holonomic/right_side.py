"""The Taylor coefficients of a right side at t = 0, where its formula may be singular, as that of sin(t)/t is.

>>> from sage_ct_alg._kernel.printing.text import to_text
>>> from sage_ct_alg._kernel.syntax.parser import parse
>>> [to_text(c) for c in taylor_coefficients(parse("sin(t)/t"), Validity("t", [(-1, 1)]), 1, 3)]
['1', '0', '-1/6']
"""

from ...errors import InputError
from ..arithmetic.flint import fmpq
from ..expressions.limits import UNLIMITED
from ..expressions.tree import Node, names
from ..functions.reader import Reader
from ..local.chart import Chart
from ..local.series import Local, Series
from ..printing.tidy import tidied
from ..real.ranges import Range
from ..real.validity import Validity
from ..real.values import Values
from .region import sample_values


def taylor_coefficients(rhs: Node, where: Validity, side: int, count: int) -> list[Node]:
    """Return the first c_k with rhs = sum c_k t^k + O(t^count), as t tends to 0 with that sign."""
    t = where.t
    parameters = sorted(names(rhs) - {t} | {"pi"})
    free = [name for name in parameters if name not in where.point and name != "pi"]
    sample = {**where.point, **sample_values(free)}
    known = [t, *parameters]  # t takes the place of x, in which the charts expand
    reader, values = Reader(rhs, known, 1, limits=UNLIMITED, integrated=0), Values(Range(known, sample), UNLIMITED)
    local = Local(reader, Chart(values, values.tower.number(0), side, f"{t} = 0"))
    f, refusal = local.tame(reader.function), InputError(f"the right side has no power series at {t} = 0")
    if any(map(local.singular_part, list(f.terms))):
        raise refusal
    found: list[Series] = [{} for _ in range(count)]
    for (k, j, constants), c in local.total([local.series(f, term, fmpq(count)) for term in list(f.terms)]).items():
        if k < count and not values.is_zero(c := values.current(c)):
            if j or k < 0 or k.q != 1:
                raise refusal
            found[int(k.p)][fmpq(0), 0, constants] = c if side > 0 or k.p % 2 == 0 else -c
    if values.particular and free:
        raise InputError(f"the series of the right side depends on the range of {free[0]}; give it a value in near")
    return [tidied(local.tree(series)) for series in found]
