"""A sum of terms constant * growth^n * n^exponent * log(n)^log: its value, its text and its record."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from ...errors import InputError
from ..analytic.digits import bits_of, checked_digits
from ..arithmetic.flint import acb, arb, fmpq, fmpz, fmpz_poly, precision
from ..expressions.limits import Limits
from ..numbers.roots import Root


class Term(NamedTuple):
    """Only the constant is not exact."""

    constant: acb
    growth: Root
    exponent: fmpq
    log: int


@dataclass(frozen=True)
class Formula:
    """The terms, largest first. Their constants have that many digits, or are balls around zero."""

    terms: Sequence[Term]
    digits: int
    is_real: bool

    def at(self, n: int) -> acb:
        """Return a ball around the sum."""
        with precision(bits_of(self.digits) + 32 + 2 * n.bit_length()):
            x, total = acb(n), acb(0)
            for c, growth, exponent, log in self.terms:
                total += c * growth.enclose() ** x * x ** acb(exponent) * x.log() ** log
        return acb(total.real) if self.is_real else total

    def text(self, latex: bool = False) -> str:
        """Return the formula. The first term of a growth that is not zero stands before the later ones as a factor."""
        style, summands = _Style(self.digits, latex), []
        with precision(bits_of(self.digits) + 32):
            for growth in dict.fromkeys(term.growth for term in self.terms):
                terms = [term for term in self.terms if term.growth == growth]
                while terms and terms[0].constant.contains(0):
                    summands.append(style.term(terms.pop(0)))
                if terms:
                    summands.append(style.term(terms[0]) + style.corrections(terms[0], terms[1:]))
        return _sum(summands) or "0"

    def record(self) -> dict[str, Any]:
        """Return the formula as plain data. A ball is its midpoint and radius, each as a mantissa and an exponent."""
        terms = [
            {
                "constant": [[_pair(part.mid()), _pair(part.rad())] for part in (c.real, c.imag)],
                "growth": {"polynomial": [*map(str, growth.coefficients)], "near": [*map(str, growth.point())]},
                "exponent": str(exponent),
                "log": log,
            }
            for c, growth, exponent, log in self.terms
        ]
        return {"terms": terms, "digits": self.digits, "real": self.is_real}

    @staticmethod
    def from_record(record: Any, limits: Limits) -> Formula:
        """Invert :meth:`record`, and refuse what it cannot have returned. A radius may grow in its last place."""
        try:
            terms = [_term(term, limits) for term in record["terms"]]
            return Formula(terms, checked_digits(record["digits"], limits), record["real"] is True)
        except (KeyError, TypeError, ValueError, ZeroDivisionError) as error:
            raise InputError(f"the record of the asymptotics is damaged: {error}") from None


def _term(record: Any, limits: Limits) -> Term:
    parts = [arb((fmpz(m), fmpz(e)), (fmpz(r), fmpz(f))) for (m, e), (r, f) in record["constant"]]
    minimal = fmpz_poly([*map(fmpz, record["growth"]["polynomial"])])
    limits.check("rank", minimal.degree())
    if [k for _, k in minimal.factor()[1]] != [1] or not minimal[0]:
        raise InputError("a growth must be a nonzero root of an irreducible polynomial")
    if type(record["log"]) is not int or record["log"] < 0:
        raise InputError("the power of a logarithm must be a nonnegative integer")
    growth = Root.nearest(minimal, *map(fmpq, record["growth"]["near"]))
    return Term(acb(*parts), growth, fmpq(record["exponent"]), record["log"])


def _pair(number: arb) -> list[Any]:
    mantissa, exponent = number.man_exp()
    return [str(mantissa), int(exponent)]


def _sum(summands: Sequence[str]) -> str:
    return " + ".join(summands).replace("+ -", "- ")


@dataclass(frozen=True)
class _Style:
    digits: int
    latex: bool

    def term(self, term: Term) -> str:
        growth = self._growth(term.growth)
        power = "" if growth == "1" else (growth if growth.isalnum() else self._bracket(growth)) + "^n"
        factors = [self._number(term.constant), power, *self._powers(term.exponent, term.log)]
        return (r" \, " if self.latex else " ").join(filter(None, factors))

    def corrections(self, first: Term, later: Sequence[Term]) -> str:
        summands = ["1"]
        for term in later:
            log = term.log - first.log
            above = [self._number(term.constant / first.constant), *self._powers(fmpq(0), max(log, 0))]
            below = self._powers(first.exponent - term.exponent, max(-log, 0))
            if self.latex:
                summands.append(rf"{above[0]} \, \frac{{{' '.join(above[1:]) or 1}}}{{{' '.join(below)}}}")
            else:
                summands.append("/".join([" ".join(above), *below]))
        return f" {self._bracket(_sum(summands))}" if later else ""

    def _powers(self, exponent: fmpq, log: int) -> list[str]:
        bases = (("n", exponent), (r"\log(n)" if self.latex else "log(n)", fmpq(log)))
        return [base + self._exponent(k) for base, k in bases if k]

    def _exponent(self, k: fmpq) -> str:
        if k == 1:
            return ""
        if self.latex:
            return f"^{{{k}}}"
        return f"^{k}" if str(k).isdigit() else f"^({k})"

    def _bracket(self, text: str) -> str:
        return rf"\left({text}\right)" if self.latex else f"({text})"

    def _times(self, a: str, b: str) -> str:
        if a in ("1", "-1"):
            return a.removesuffix("1") + b
        return f"{a} {b}" if self.latex else f"{a}*{b}"

    def _growth(self, root: Root) -> str:
        """Return a rational or quadratic number exactly, and any other by its digits."""
        if root.rational is not None:
            return self._fraction(root.rational)
        if len(root.coefficients) > 3:
            return self._parts(root.enclose())
        c, b, a = root.coefficients
        discriminant, middle, outside, inside = b * b - 4 * a * c, fmpq(-b, 2 * a), fmpq(1, 2 * a), fmpz(1)
        for p, k in abs(discriminant).factor_smooth(15, 0):
            outside, inside = outside * p ** (k // 2), inside * p ** (k % 2)
        if discriminant > 0:
            is_lower = any(root.ball.real < other.ball.real for other in Root.all(root.minimal))
        else:
            is_lower = root.ball.imag < 0
        text = self._fraction(-outside if is_lower else outside)
        if inside > 1:
            text = self._times(text, rf"\sqrt{{{inside}}}" if self.latex else f"sqrt({inside})")
        if discriminant < 0:
            text = self._times(text, "i" if self.latex else "I")
        return _sum([self._fraction(middle), text]) if middle else text

    def _fraction(self, c: fmpq) -> str:
        if self.latex and c.q > 1:
            return rf"{'-' if c < 0 else ''}\frac{{{abs(c.p)}}}{{{c.q}}}"
        return str(c)

    def _number(self, z: acb) -> str:
        if z.contains(0):
            radius = (abs(z).upper() * 1.01).str(3, radius=False)
            return rf"[\pm {self._scientific(radius, '')}]" if self.latex else f"[+/- {radius}]"
        return self._parts(z) if z.imag.contains(0) else self._bracket(self._parts(z))

    def _parts(self, z: acb) -> str:
        """A part that cannot be told from zero lies below the last digit of the other."""
        real, imaginary = (self._scientific(part.str(self.digits, radius=False), "...") for part in (z.real, z.imag))
        imaginary = self._times(imaginary, "i" if self.latex else "I")
        return _sum([text for text, part in ((real, z.real), (imaginary, z.imag)) if not part.contains(0)])

    def _scientific(self, text: str, dots: str) -> str:
        """Put some dots, if any, between the digits of a number and its power of ten."""
        mantissa, e, exponent = text.partition("e")
        if not self.latex:
            return mantissa + dots + e + exponent
        digits = mantissa + r"\ldots" if dots else mantissa
        return rf"{digits} \cdot 10^{{{int(exponent)}}}" if exponent else digits
