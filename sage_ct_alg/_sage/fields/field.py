"""The field A = K(x)[y]/(m) over K = C(t), where C is a number field with parameters."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from sage.categories.fields import Fields
from sage.misc.cachefunc import cached_method
from sage.rings.function_field.function_field import FunctionField
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation
from sage.symbolic.expression import Expression

from ..._kernel.arithmetic.polynomials import degree
from ..._kernel.curve.tower import Element as Value
from ..._kernel.expressions.limits import Limits
from ..._kernel.expressions.tree import Node, number, product, rewrite, total
from ..._kernel.printing.elements import ring_tree
from ..._kernel.printing.text import to_text
from ..._kernel.syntax.naming import parameter_names
from ..conversion.function_fields import Rings
from ..conversion.kinds import is_laurent_polynomial_ring, is_series_ring
from ..conversion.plain import reduction
from ..conversion.reading import read
from ..conversion.writing import generators, tower_of_rings
from .definition import Definition
from .element import AlgebraicFunction
from .paper import PaperMethods
from .square_roots import join_square_roots


class AlgebraicFunctionField(PaperMethods, UniqueRepresentation, Parent):
    """
    The field `K(x)[y]/(m)` over `K = C(t)`, with its derivations in `x` and `t`.

    INPUT:

    - ``m`` -- a polynomial or an equation, irreducible in `y` over `K(x)`; or a Sage function field
    - ``x``, ``y`` -- the names of the variables, not needed with a function field
    - ``t`` -- the second variable. By default it is the symbol ``t`` if `m` holds that, and else
      there is none. Any other symbol is a parameter.
    - ``parameters`` -- a list of all the parameters of the field, whether `m` holds them or not; see :ref:`names`
    - ``limits`` -- see :ref:`limits`

    EXAMPLES::

        sage: from sage_ct_alg import AlgebraicFunctionField
        sage: A = AlgebraicFunctionField("y^3 + y + x + t", "x", "y", "t"); A
        Algebraic function field in y over x defined by y^3 + y + x + t
        sage: R.<x, t> = QQ[]
        sage: y = A.gen()
        sage: y^3 + x
        -y - t
        sage: AlgebraicFunctionField(A.function_field()) is A
        True
        sage: TestSuite(A).run()

    ::

        sage: AlgebraicFunctionField("y^2 - x^2", "x", "y")
        Traceback (most recent call last):
        ...
        sage_ct_alg.errors.InputError: the curve is reducible; choose one factor of (x - y)*(x + y)
    """

    Element = AlgebraicFunction

    @staticmethod
    def __classcall__(
        cls: type, m: Any, x: Any = None, y: Any = None, t: Any = None, *, parameters: Any = None, limits: Any = None
    ) -> Any:
        if not isinstance(m, Definition):
            m = Definition.read(m, x, y, t, parameter_names(parameters), Limits.from_option(limits))
        return UniqueRepresentation.__classcall__(cls, m)

    def __init__(self, definition: Definition) -> None:
        self._definition = definition
        self._tower = definition.evaluator.tower
        Parent.__init__(self, base=QQ, names=(definition.y,), category=Fields().Infinite())

    def gen(self, index: int = 0) -> AlgebraicFunction:
        """
        Return `y`.

        EXAMPLES::

            sage: from sage_ct_alg import AlgebraicFunctionField
            sage: AlgebraicFunctionField("y^2 - x", "x", "y").gen()^2
            x
        """
        return self.gens()[index]

    def gens(self) -> tuple[AlgebraicFunction]:
        """
        Return the tuple of `y` alone.

        EXAMPLES::

            sage: from sage_ct_alg import AlgebraicFunctionField
            sage: AlgebraicFunctionField("y^2 - x", "x", "y").gens()
            (y,)
        """
        return (self._wrap(self._definition.evaluator.symbols[self._definition.y]),)

    def degree(self) -> Any:
        """
        Return the degree of `m` in `y`.

        EXAMPLES::

            sage: from sage_ct_alg import AlgebraicFunctionField
            sage: AlgebraicFunctionField("y^3 - x", "x", "y").degree()
            3
        """
        return Integer(degree(*self._equation))

    def characteristic(self) -> Any:
        """
        Return zero.

        EXAMPLES::

            sage: from sage_ct_alg import AlgebraicFunctionField
            sage: AlgebraicFunctionField("y^3 - x", "x", "y").characteristic()
            0
        """
        return Integer(0)

    @cached_method
    def function_field(self) -> Any:
        """
        Return the same field as a Sage function field. Its elements coerce into this one.

        EXAMPLES::

            sage: from sage_ct_alg import AlgebraicFunctionField
            sage: AlgebraicFunctionField("y^2 - x^3 - t", "x", "y", "t").function_field()
            Function field in y defined by y^2 - x^3 - t
        """
        return self._rings.extension(self._definition.y, *self._equation)

    @cached_property
    def _rings(self) -> Rings:  # type: ignore[override]
        return Rings(self._tower)

    @cached_property
    def _equation(self) -> tuple[Any, int]:
        """The polynomial m in the ring of the tower, and the variable that is y."""
        tower = self._tower
        for z in tower.generators:
            if z is not tower.theta:
                return z.relation * (1 if z.lead.leading_coefficient() > 0 else -1), z.variable
        return (tower.gen(tower.unknown) - self.gen()._value).num, tower.unknown

    def _wrap(self, value: Value) -> AlgebraicFunction:
        return self.element_class(self, value)

    def _unwrap(self, f: Any) -> Value:
        return self(f)._value

    def _from_tree(self, tree: Node) -> AlgebraicFunction:
        return self._wrap(self._definition.evaluator.value(tree))

    def _names_in_use(self) -> set[str]:
        return set(self._definition.evaluator.symbols) - {""}

    def _curves(self) -> list[tuple[str, Node]]:
        """Return the curve in a form that brings all the constants of the field along."""
        definition = self._definition
        return [(definition.y, total([*(product(number(0), c) for c in definition.constants), definition.m]))]

    def _element_constructor_(self, f: Any) -> AlgebraicFunction:
        # The field knows all of its names, so letters that run together can only be a product.
        tree = read(f, self._names_in_use(), self._tower.limits, parameters=())
        return self._from_tree(rewrite(tree, join_square_roots) if isinstance(f, Expression) else tree)

    def _coerce_map_from_(self, ring: Any) -> bool:
        *above, numbers = tower_of_rings(ring)
        if not self._rings.numbers.has_coerce_map_from(numbers):
            return False
        if isinstance(ring, FunctionField) and ring.base_field() is not ring:
            own = self.function_field()
            return ring.variable_name() == own.variable_name() and ring.polynomial().monic() == own.polynomial().monic()
        if any(map(is_series_ring, above)):
            return False
        # Polynomials in y map to the field, but a fraction may have m as its denominator.
        inverted = (r for r in above if r.is_field() or is_laurent_polynomial_ring(r))
        known = generators(ring).keys() <= {*self._tower.names, self._definition.y}
        return known and all(self._definition.y not in generators(r) for r in inverted)

    def _an_element_(self) -> AlgebraicFunction:
        return self.gen() + self._wrap(self._tower.variable(0))

    def some_elements(self) -> list[AlgebraicFunction]:
        """
        Return a few elements, for ``TestSuite``.

        EXAMPLES::

            sage: from sage_ct_alg import AlgebraicFunctionField
            sage: AlgebraicFunctionField("y^2 - x", "x", "y").some_elements()
            [0, 1, y, y + x, y/(x + 2)]
        """
        x, y = self.an_element() - self.gen(), self.gen()
        return [self.zero(), self.one(), y, y + x, y / (x + 2)]

    def _polynomial_tree(self) -> Node:
        return ring_tree(self._tower, self._equation[0], self._definition.y)

    def _repr_(self) -> str:
        m = to_text(self._polynomial_tree())
        return f"Algebraic function field in {self._definition.y} over {self._tower.names[0]} defined by {m}"

    def __reduce__(self) -> tuple[Any, ...]:
        return reduction("field", self._definition.dump())
