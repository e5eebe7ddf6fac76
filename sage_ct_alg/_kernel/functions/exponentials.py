"""Powers, exponentials, sines and logarithms, in a normal form.

The principal power b^e is exp(e log b), and exp(E) exp(F) = exp(E + F) always holds. So factors are told apart by their
exponents and phases alone. Two of them differ by an algebraic function when these differ by rational multiples of
logarithms, of angles, or of pi. Such multiples are therefore taken out, and go to the tower: x^(a + 1/2) is sqrt(x)
times the factor x^a. That needs a notion of the *rational part* of a coefficient, and any Q-linear one will do.

Logarithms are different. log(x^2) - 2 log(x) is 0 for x > 0, but -2 pi i for x < 0. So both stay symbols of their own,
whose difference is a constant of the ring, and a result holds whatever its value. Only the rules that hold everywhere
are used: log(c z) = log(c) + log(z) if c is a positive rational or the exponential of a rational, and
log(z^r) = r log(z) for 0 < r < 1.
"""

from collections.abc import Sequence
from itertools import permutations
from math import prod

from ...errors import InputError, advice
from ..arithmetic.flint import fmpq, fmpq_poly, fmpz
from ..arithmetic.polynomials import degree, leading
from ..catalogue.table import call
from ..curve.derivation import derivative, trace
from ..curve.tower import Element
from ..evaluation.evaluator import Evaluator
from ..expressions.tree import Node, number, refusal
from ..printing.text import to_text
from .balls import Sample
from .ring import ONE, Combination, Ring, Symbol, Term
from .writer import written

_Pair = tuple[Combination, Combination]
_SQUARED_COSINES = {fmpq(1, 6): fmpq(3, 4), fmpq(1, 4): fmpq(1, 2)}  # of r pi


def rational_part(f: Element) -> fmpq:
    """Return the constant term at infinity of the mean of the conjugates. This is Q-linear, and fixes Q."""
    tower = f.tower
    if tower.has_generators(f.num):
        f = trace(f) / tower.number(prod(z.degree for z in tower.generators))
    num, den = f.num, f.den
    for v in range(tower.slots, tower.unknown):
        if den.is_constant():
            break
        if (gap := degree(num, v) - degree(den, v)) < 0:
            return fmpq(0)
        if degree(den, v) > 0:  # keep the polynomial part in v, by a pseudo-division
            scale = leading(den, v) ** (gap + 1)
            num, den = num * scale // den, scale
        num = num.subs({v: 0})
    return fmpq(num[(0,) * len(tower.gens)], den.leading_coefficient())


class Exponentials:
    """Makes a ring, and its elementary functions. In each method, ``part`` is the tree of the result."""

    def __init__(self, evaluator: Evaluator, variables: int) -> None:
        self.ring = Ring(evaluator, variables, self.waves)
        self.i: Combination | None = None
        self._logarithms: list[_Pair] = []  # z and log(z)
        self._constants: dict[str, Combination] = {}

    def no_equation(
        self, part: Node, reason: str, *culprits: Combination, index: Combination | None = None
    ) -> InputError:
        """Return the refusal of a part of the integrand. The culprits are what should have been algebraic in it."""
        ring, t = self.ring, self.ring.variables - 1
        name = ring.evaluator.tower.names[t].removeprefix("_")
        terms = [term for f in culprits for term in f.terms if term != ONE]
        if terms and all(ring.term(term).is_constant() for term in terms):
            reason = "a transcendental constant would be in it; put a parameter in its place"
            if all(map(self._is_of_a_root_of_unity, terms)):
                reason = (
                    "a sine or an exponential of a multiple of pi would be in it; write that with roots of -1, as "
                    "(-1)^(2/7) for exp(2*pi*I/7) and ((-1)^(1/7) + (-1)^(-1/7))/2 for cos(pi/7)"
                )
        elif terms and t and not any(ring.term(term).derivative(v) for term in terms for v in range(t)):
            reason = f"a transcendental function of {name} would be in it; take that function as the variable"
        elif ring.meanings:
            reason += (
                f" in {' and '.join(map(to_text, ring.meanings.values()))}, which the integrand needs as its variable"
            )
        if index and t and any(derivative(c, t) for c in index.terms.values()):
            reason += f". For a recurrence in {name}, give {advice('shift=True', '--shift')}"
        return refusal(f"{_excerpt(part)} has no linear differential equation that can be used: {reason}", part.place)

    def _is_of_a_root_of_unity(self, term: Term) -> bool:
        """Return whether a term is the cosine or the sine of r pi, or exp(i r pi), for a rational r."""
        factor = self.ring.factors[term.factor]
        if term.powers or not (pi := self._pi()):
            return False
        ((unit, c),) = pi.terms.items()
        angles = [factor.phase, factor.exponent * self.i if self.i else self.ring.zero]
        multiples = (pi * self.ring.number(rational_part(a.coefficient(unit) / c)) for a in angles)
        return bool(self.i or not factor.exponent) and angles == [*multiples]

    def look_for_i(self) -> None:
        """Write sines as exponentials from now on, if the constants hold i, so that Euler's formula is known."""
        evaluator = self.ring.evaluator
        if evaluator.constants.degree % 2 == 0:
            extension = evaluator.constants.principal_root(fmpq_poly([-1]), 2)
            if extension.field is evaluator.constants:
                self.i = self.ring.algebraic(evaluator.tower.constant(extension.root))

    def constant(self, part: Node) -> Combination:
        """Return a constant of which nothing is known."""
        if (text := to_text(part)) not in self._constants:
            self._constants[text] = self.ring.adjoin(Symbol(part, lambda _: self.ring.zero, constant=True))
        return self._constants[text]

    def is_unit(self, f: Combination) -> bool:
        """Return whether f is an algebraic function times an exponential and constant symbols."""
        ring = self.ring
        return len(f.terms) <= 1 and all(
            not ring.factors[term.factor].phase and all(ring.symbols[i].constant for i, _ in term.powers)
            for term in f.terms
        )

    def inverse(self, f: Combination, tree: Node, part: Node) -> Combination:
        """Return 1 / f, where ``tree`` is that of f."""
        ring = self.ring
        if not self.is_unit(f):
            if not f.is_constant():
                raise self.no_equation(part, "a divisor must be a power, an exponential, or algebraic", f)
            _check_divisor(tree, part)
            return self.constant(Node("invert", [tree]))
        term = next(iter(f.terms), ONE)
        for i in (i for i, k in term.powers if k > 0):
            _check_divisor(ring.symbols[i].tree, part)
        result = ring.algebraic(ring.evaluator.invert(f.coefficient(term), part.place))
        if term == ONE:
            return result
        result *= ring.term(Term(powers=tuple((i, -k) for i, k in term.powers)))
        return result * self.waves(-ring.factors[term.factor].exponent, ring.zero)[0]

    def raised(self, f: Combination, r: fmpq, tree: Node, part: Node) -> Combination:
        """Return f^r for an algebraic f or an integer r, where ``tree`` is that of f."""
        if f.is_algebraic():
            return self.ring.algebraic(self.ring.evaluator.raised(f.coefficient(), r, part.place, tree))
        self.ring.limits.check("degree", abs(r), part.place)
        return (f if r >= 0 else self.inverse(f, tree, part)) ** abs(int(r.p))

    def power(self, base: Combination, exponent: Combination, part: Node) -> Combination:
        """Return the principal power."""
        r, tree = rational_part(exponent.coefficient()), part.args[0]
        r = r if base.is_algebraic() else _nearest(r)
        rest = exponent - self.ring.number(r)
        if not rest:
            return self.raised(base, r, tree, part)
        if not (self.is_unit(base) or base.is_constant()):
            raise self.no_equation(part, "the base must be a power, an exponential, or algebraic", base)
        factor = self.exp(rest * self.log(base, tree, part), part)
        return factor * self.raised(base, r, tree, part) if r else factor

    def exp(self, exponent: Combination, part: Node) -> Combination:
        """Return exp(E)."""
        self._check_exponent(exponent, part)
        return self.waves(exponent, self.ring.zero)[0]

    def cos_and_sin(self, phase: Combination, part: Node) -> _Pair:
        """Return cos(P) and sin(P)."""
        self._check_exponent(phase, part)
        if self.i is None:
            return self.waves(self.ring.zero, phase)
        up, down, half = self.exp(self.i * phase, part), self.exp(-self.i * phase, part), self.ring.number(fmpq(1, 2))
        return (up + down) * half, (down - up) * self.i * half

    def log(self, z: Combination, tree: Node, part: Node) -> Combination:
        """Return log(z), where ``tree`` is that of z."""
        ring = self.ring
        if not z:
            raise refusal(f"{to_text(part)} needs the logarithm of zero", part.place)
        if (q := z.rational()) is not None and q > 0:
            return self._log_of_integer(q.p) - self._log_of_integer(q.q)
        if not (self.is_unit(z) or z.is_constant()):
            raise self.no_equation(part, "the argument must be a power, an exponential, or algebraic", z)
        for term, c in z.terms.items() if self.is_unit(z) else ():
            if term.factor and (exponent := ring.factors[term.factor].exponent).rational() is not None:
                rest = Combination(ring, {term._replace(factor=0): c})
                return exponent + self.log(rest, written(rest), part)
        for known, value in self._logarithms:
            if (q := _size(z) / _size(known)) > 0 and z == known * ring.number(q):
                return value + self.log(ring.number(q), number(q), part)
        if (root := self._root_in(z)) is not None:
            radicand, meaning, r = root
            return ring.number(r) * self.log(radicand, meaning, part)
        self._logarithms.append((z, self._new_logarithm(z, tree, part)))
        return self._logarithms[-1][1]

    def _new_logarithm(self, z: Combination, tree: Node, part: Node) -> Combination:
        inverse = self.inverse(z, tree, part)
        symbol = Symbol(call("log", tree), lambda v: z.derivative(v) * inverse, z.is_constant(), lambda: (z, tree))
        return self.ring.adjoin(symbol)

    def _root_in(self, z: Combination) -> tuple[Combination, Node, fmpq] | None:
        """Return b, its tree and r, if z is the power b^r of one radical."""
        tower, f = self.ring.evaluator.tower, z.coefficient()
        for g in tower.generators if z.is_algebraic() and f.den.is_one() else ():
            k, gen = degree(f.num, g.variable), tower.gens[g.variable]
            if g is not tower.theta and g.meaning.kind == "power" and k > 0 and f.num == gen**k:
                return self.ring.algebraic(tower.gen(g.variable) ** g.degree), g.meaning.args[0], fmpq(k, g.degree)
        return None

    def _log_of_integer(self, n: fmpz) -> Combination:
        ring, parts = self.ring, []
        for p, k in n.factor() if n.bit_length() < 100 else [(n, 1)]:
            if (text := f"log({p})") not in self._constants:
                self._constants[text] = self._new_logarithm(ring.number(fmpq(p)), number(p), number(p))
            parts.append(ring.number(int(k)) * self._constants[text])
        return ring.total(parts)

    def _check_exponent(self, exponent: Combination, part: Node) -> None:
        slopes = [exponent.derivative(v) for v in range(self.ring.variables)]
        if not all(slope.is_algebraic() for slope in slopes):
            raise self.no_equation(
                part, "the derivatives of an exponent or an angle must be algebraic", *slopes, index=exponent
            )

    def waves(self, exponent: Combination, phase: Combination) -> _Pair:
        """Return exp(E) cos(P) and exp(E) sin(P), with whatever is algebraic taken out of E and P."""
        ring, scale = self.ring, self.ring.one
        for term, symbol, r in self._rational_multiples(exponent):
            if symbol.exponential:
                base, tree = symbol.exponential()
                r = r if base.is_algebraic() and _is_logarithm(symbol) else _nearest(r)
                scale *= self.raised(base, r, tree, symbol.tree)
                exponent -= ring.term(term, r)
        if self.i is not None:
            rest, (cos, sin) = self._turned(-self.i * exponent)
            exponent, scale = self.i * rest, scale * (cos + self.i * sin)
        if not phase:
            return scale * ring.waves(exponent, phase)[0], ring.zero
        phase, turn = self._turned(phase)
        cos, sin = _rotated(ring.waves(exponent, phase), turn)
        return scale * cos, scale * sin

    def _turned(self, phase: Combination) -> tuple[Combination, _Pair]:
        """Return P - Q, and the cosine and sine of a Q for which they are algebraic."""
        ring = self.ring
        turn = ring.one, ring.zero
        for term, symbol, r in self._rational_multiples(phase):
            if symbol.turn and (k := _nearest(r)):
                ring.limits.check("index", abs(k), symbol.tree.place)
                turn = _rotated(turn, symbol.turn(), int(k.p))
                phase -= ring.term(term, k)
        if phase and (pi := self._pi()):
            ((term, unit),) = pi.terms.items()
            r = rational_part(phase.coefficient(term) / unit)
            quarters = _nearest(2 * r)
            turn, rest = _rotated(turn, (ring.zero, ring.one), int(quarters.p % 4)), r - quarters / 2
            known = _SQUARED_COSINES.get(abs(rest))
            phase -= pi * ring.number(r if known else quarters / 2)
            if known:
                cos, sin = (self.raised(ring.number(q), fmpq(1, 2), number(q), number(q)) for q in (known, 1 - known))
                turn = _rotated(turn, (cos, sin), 1 if rest > 0 else -1)
        return phase, turn

    def _pi(self) -> Combination | None:
        """Return pi if it has been met: a name of the tower if the user wrote it, and else a constant symbol."""
        name = self.ring.evaluator.symbols.get("pi")
        return self.ring.algebraic(name) if name else self._constants.get("pi")

    def _rational_multiples(self, f: Combination) -> list[tuple[Term, Symbol, fmpq]]:
        """Return the symbols that are terms of f, with the rational parts of their coefficients, unless zero."""
        single = (term for term in f.terms if not term.factor and [k for _, k in term.powers] == [1])
        parts = ((term, rational_part(f.terms[term])) for term in single)
        return [(term, self.ring.symbols[term.powers[0][0]], r) for term, r in parts if r]


def constant_ratios(ring: Ring, terms: Sequence[Term]) -> list[Combination]:
    """Return the constants by which two of the terms differ."""
    ratios: list[Combination] = []
    for a, b in permutations(terms, 2):
        first, second = ring.factors[a.factor], ring.factors[b.factor]
        exponents = {i: dict(a.powers).get(i, 0) - dict(b.powers).get(i, 0) for i, _ in (*a.powers, *b.powers)}
        powers = tuple(sorted((i, k) for i, k in exponents.items() if k))
        if (
            (a.sine, first.phase) == (b.sine, second.phase)
            and all(ring.symbols[i].constant for i, _ in powers)
            and (exponent := first.exponent - second.exponent).is_constant()
            and (c := ring.normal_waves(exponent, ring.zero)[0] * ring.term(Term(powers=powers))) not in ratios
            and not any(k < 0 and Sample(ring.symbols[i].tree).is_zero() for i, k in powers)
        ):
            ratios.append(c)
    return ratios


def _check_divisor(divisor: Node, part: Node) -> None:
    if Sample(divisor).is_zero():
        raise refusal(f"division by zero: {_excerpt(divisor)} is zero to hundreds of digits", part.place)


def _excerpt(tree: Node) -> str:
    text = to_text(tree)
    return text if len(text) < 80 else text[:76] + " ..."


def _is_logarithm(symbol: Symbol) -> bool:
    return symbol.tree.kind == "call" and symbol.tree.value.name == "log"


def _nearest(r: fmpq) -> fmpq:
    """Return the nearest integer; of two, the one nearer to zero."""
    return fmpq((r - fmpq(1, 2)).ceil() if r > 0 else (r + fmpq(1, 2)).floor())


def _size(f: Combination) -> fmpq:
    """Return one nonzero rational coefficient of f, chosen in the same way for all multiples of f."""
    c = f.terms[min(f.terms)]
    return fmpq(c.num.leading_coefficient(), c.den.leading_coefficient())


def _rotated(start: _Pair, step: _Pair, k: int = 1) -> _Pair:
    """Return the cosine and sine of A + k B, from those of A and B."""
    (cos, sin), c, s = start, step[0], step[1] if k > 0 else -step[1]
    for _ in range(abs(k)):
        cos, sin = cos * c - sin * s, sin * c + cos * s
    return cos, sin
