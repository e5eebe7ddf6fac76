"""Trees without the litter of their making, such as 1*x, x + 0 and sin(0).

A tree is read as a sum of terms c b_1^k_1 ... b_r^k_r with rational c and k_i, and like terms and like bases are
joined. No product is multiplied out. The rules b^j b^k = b^(j + k), and (b^k)^m = b^(k m) for an integer m, hold for
principal powers, so the value stays the same.

    >>> from sage_ct_alg._kernel.syntax.parser import parse
    >>> to_text(tidied(parse("2/t*(1*pi + 0)*sqrt(t) - (0*x - cos(0)) + sqrt(t^2)")))
    '2*pi/sqrt(t) + 1 + sqrt(t^2)'
"""

from dataclasses import dataclass, field
from functools import reduce

from ..arithmetic.flint import fmpq
from ..catalogue.table import TABLE
from ..expressions.tree import Node, fold, number, power, product, quotient, total
from .text import signed_product, to_text

_VALUES = {("exp", "0"): 1, ("cos", "0"): 1, ("sin", "0"): 0, ("log", "1"): 0, ("sin", "pi"): 0, ("cos", "pi"): -1}
_VALUES |= {(name, "0"): 0 for name, function in TABLE.items() if function.odd}


@dataclass(frozen=True)
class _Term:
    """A rational number times powers, which are found by the text of their base."""

    c: fmpq
    powers: dict[str, tuple[Node, fmpq]] = field(default_factory=dict)

    def __mul__(self, other: "_Term") -> "_Term":
        c, powers = self.c * other.c, dict(self.powers)
        for text, (base, k) in other.powers.items():
            k += powers[text][1] if text in powers else 0
            if base.kind == "number" and base.value:
                c, k = c * base.value ** int(k.floor()), k - k.floor()
            powers[text] = base, k
        return _Term(c, {text: pair for text, pair in powers.items() if pair[1]})

    def __pow__(self, m: int) -> "_Term":
        return _Term(self.c**m) * _Term(fmpq(1), {text: (base, k * m) for text, (base, k) in self.powers.items()})

    def tree(self) -> Node:
        top = signed_product(abs(self.c.p), [power(base, k) for base, k in self.powers.values() if k > 0])
        bottom = [number(self.c.q)] if self.c.q > 1 else []
        bottom += [power(base, -k) for base, k in self.powers.values() if k < 0]
        size = quotient(top, product(*bottom)) if bottom else top
        return size if self.c > 0 else Node("negate", [size])


def tidied(tree: Node) -> Node:
    """Return a tree with the same principal value, as a person would write it."""
    return _tree(fold(tree, _terms))


def _terms(node: Node, args: list[list[_Term]]) -> list[_Term]:
    match node.kind:
        case "number":
            return _joined([_Term(node.value)])
        case "sum":
            return _joined([term for arg in args for term in arg])
        case "negate":
            return [_Term(-term.c, term.powers) for term in args[0]]
        case "product":
            return _joined([reduce(_Term.__mul__, map(_factor, args))])
        case "invert":
            return [_factor(args[0]) ** -1]
    parts = [*map(_tree, args)]
    if node.kind == "power" and (k := _rational(args[1])) is not None:
        if args[0]:
            return _joined([_factor(args[0]) ** int(k.p) if k.q == 1 else _power(parts[0], k)])
        if k > 0:
            return []
    if node.kind == "power" and _rational(args[0]) == 1:
        return args[0]
    if node.kind == "call" and (value := _VALUES.get((node.value.name, to_text(parts[0])))) is not None:
        return _joined([_Term(fmpq(value))])
    return [_power(Node(node.kind, parts, node.value), fmpq(1))]


def _rational(terms: list[_Term]) -> fmpq | None:
    return None if any(term.powers for term in terms) else sum((term.c for term in terms), fmpq(0))


def _power(base: Node, k: fmpq) -> _Term:
    # Maple's text tells apart the algebraic numbers that share a name.
    text = to_text(base, "maple") + to_text(base)
    return _Term(fmpq(1)) * _Term(fmpq(1), {} if base.value == 1 else {text: (base, k)})


def _factor(terms: list[_Term]) -> _Term:
    if len(terms) > 1:
        return _power(_tree(terms), fmpq(1))
    return terms[0] if terms else _Term(fmpq(0))


def _joined(terms: list[_Term]) -> list[_Term]:
    found: dict[frozenset[tuple[str, fmpq]], _Term] = {}
    for term in terms:
        key = frozenset((text, k) for text, (_, k) in term.powers.items())
        found[key] = _Term(found[key].c + term.c, found[key].powers) if key in found else term
    return [term for term in found.values() if term.c]


def _tree(terms: list[_Term]) -> Node:
    if (value := _rational(terms)) is not None:
        return number(value)
    return total([term.tree() for term in terms])
