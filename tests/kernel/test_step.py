"""The step beyond curves: several variables, Jordan blocks, symbolic exponents, irregular points."""

import random

import pytest
from oracle import proportional

from sage_ct_alg import telescoper
from sage_ct_alg._kernel.arithmetic.connection import Connection, Monodromy, direct_sum
from sage_ct_alg._kernel.arithmetic.flint import fmpq, fmpz
from sage_ct_alg._kernel.arithmetic.matrix import Matrix
from sage_ct_alg._kernel.arithmetic.polynomials import context, from_scalars
from sage_ct_alg._kernel.arithmetic.sampling import large_primes
from sage_ct_alg._kernel.arithmetic.specialization import rank_at_a_point
from sage_ct_alg._kernel.basis import growth, infinity
from sage_ct_alg._kernel.basis.lattice import Lattice
from sage_ct_alg._kernel.curve.frames import frames
from sage_ct_alg._kernel.dependence.cyclic import cyclic_dependence
from sage_ct_alg._kernel.evaluation.evaluator import Evaluator
from sage_ct_alg._kernel.functions.reader import Reader
from sage_ct_alg._kernel.operator.normal_form import Operator
from sage_ct_alg._kernel.reduction import rank_one
from sage_ct_alg._kernel.reduction.antiderivative import is_exact
from sage_ct_alg._kernel.reduction.certificate import certificate_parts, summed
from sage_ct_alg._kernel.reduction.forms import Forms
from sage_ct_alg._kernel.reduction.step import good_lattice, integrate
from sage_ct_alg._kernel.sources.curves import connection_of
from sage_ct_alg._kernel.sources.functions import pieces
from sage_ct_alg._kernel.syntax.parser import parse
from sage_ct_alg._sage.operators.from_kernel import to_sage


def operator(connection, names="t"):
    while len(connection.matrices) > 1:
        connection = integrate(connection)
    return to_sage(Operator(names, [[c] for c in cyclic_dependence(connection)], fmpz(1)))


def algebraic(text, variables, monodromy=Monodromy.FINITE):
    f = Evaluator([*variables, "t"]).value(parse(text))
    (frame,) = frames([f], len(variables) + 1)
    connection = connection_of(frame, [f])
    return Connection(connection.matrices, connection.vectors, monodromy)


def product_of_powers(factors, variables):
    """The connection of the product of the base^exponent."""
    one = factors[0][0] ** 0
    zero = Matrix([[one * 0]], one)
    matrices = (sum((Matrix([[k * p.derivative(v)]], p) for p, k in factors), zero) for v in range(variables))
    return Connection(tuple(matrices), Matrix([[one]], one))


def in_another_basis(connection, change):
    inverse = change.inverse()
    matrices = (connection.derivative(change, v) @ inverse for v in range(len(connection.matrices)))
    return Connection(tuple(matrices), connection.vectors @ inverse, connection.monodromy)


def random_change(seed, size, places):
    """A product of shears and of diagonal powers, which moves exponents by integers and mixes them."""
    generator, ring = random.Random(seed), places[0].context()
    x, t, *_ = ring.gens()
    change = Matrix.identity(ring, size)
    for _ in range(3):
        rows = [list(row) for row in Matrix.identity(ring, size).rows]
        i, j = generator.sample(range(size), 2)
        rows[i][j] = generator.choice([t, x + t, t * x + 1])
        rows[j][j] = generator.choice(places) ** generator.randint(1, 2)
        step = Matrix(rows, x**0)
        change = (step if generator.random() < 0.5 else step.inverse()) @ change
    return change


@pytest.mark.parametrize("monodromy", Monodromy)
@pytest.mark.parametrize(
    "f",
    [
        "1/(x^3 + y^3 + 1 - 3*t*x*y)",
        "1/((x + y + 1)*(x*y + x + y) - t*x*y)",
        "x/(y^2 - x^3 - x - t)^2",
        "(x + 2*y)/((x^2 + t)*(y - 1)^2*(x*y - t))",
        "y/((x - t)*(x^2 + y^4 + t))",
        "1/(x*y*(1 - t*(x + y + 1/x + 1/y))^5)",
    ],
)
def test_two_steps_agree_with_the_residues(f, monodromy):
    expected = telescoper(f, ["x", "y"], "t").list()
    assert proportional(operator(algebraic(f, "xy", monodromy)), expected)
    assert proportional(operator(algebraic(f, "yx", monodromy)), expected)


@pytest.mark.parametrize("monodromy", [Monodromy.FINITE, Monodromy.ANY])
def test_three_steps_give_aperys_operator(monodromy):
    # Beukers and Peters, A family of K3 surfaces and zeta(3), 1984. The second step meets Jordan blocks.
    L = operator(algebraic("1/(1 - (1 - x*y)*z - t*x*y*z*(1 - x)*(1 - y)*(1 - z))", "xyz", monodromy))
    assert proportional(L, ["t - 5", "7*t^2 - 112*t + 1", "6*t^3 - 153*t^2 + 3*t", "t^4 - 34*t^3 + t^2"])


def test_symbolic_exponents_give_gauss_equation():
    # DLMF 15.6.1 and 15.10.1
    x, t, a, b, c = context(5).gens()
    L = operator(product_of_powers([(x, b - 1), (1 - x, c - b - 1), (1 - t * x, -a)], 2), "tabc")
    assert proportional(L, ["-a*b", "c - (a + b + 1)*t", "t*(1 - t)"])


@pytest.mark.parametrize("monodromy", [Monodromy.QUASI_UNIPOTENT, Monodromy.ANY])
@pytest.mark.parametrize("seed", range(8))
def test_a_logarithm_in_any_basis(seed, monodromy):
    """Z = (1, log(1 - t x)). Over x, its derivative in t is exact. Over x^3, it has the residue -t^2 / 2."""
    x, t = context(2).gens()
    zero = x * 0
    matrices = tuple(Matrix([[zero, zero], [-v, zero]], 1 - t * x) for v in (t, x))
    change = random_change(seed, 2, [x, 1 - t * x, x - t])
    for power, expected in [(1, ["0", "1"]), (3, ["-2", "t"])]:
        connection = Connection(matrices, Matrix([[zero, x**0]], x**power), monodromy)
        assert proportional(operator(connection), expected)
        assert proportional(operator(in_another_basis(connection, change)), expected)


@pytest.mark.parametrize("seed", range(8))
def test_symbolic_exponents_that_differ_by_integers(seed):
    """Z is x^a (1 - x)^(2a) (x - t)^a twice. A change of basis mixes the copies, in a way that moves with t."""
    x, t, a = context(3).gens()
    single = product_of_powers([(x, a), (1 - x, 2 * a), (x - t, a)], 2)
    matrices = tuple(Matrix.diagonal([m.rows[0][0]] * 2, m.den) for m in single.matrices)
    double = Connection(matrices, Matrix([[x**0, t**0]], x**0))
    changed = in_another_basis(double, random_change(seed, 2, [x, x - t]))
    assert proportional(operator(changed, "ta"), operator(single, "ta").list())


def test_irrational_exponents():
    """Z' = A Z / x with the eigenvalues 1 +- sqrt(2), so the integral of Z / (x - t) is a sum of t^(1 +- sqrt(2))."""
    x, t = context(2).gens()
    one, zero = x**0, x * 0
    matrices = (Matrix([[one, one], [2 * one, one]], x), Matrix([[zero] * 2] * 2, one))
    assert proportional(operator(Connection(matrices, Matrix([[one, zero]], x - t))), ["-1", "-t", "t^2"])


def exponential(exponent, connection):
    """The connection of exp(exponent) times the functions of another; the exponent is a fraction."""
    e = Matrix([[exponent[0]]], exponent[1])
    slopes = (e.derivative(v) for v in range(len(connection.matrices)))
    matrices = (
        a + Matrix.diagonal([s.rows[0][0]] * len(a), s.den) for a, s in zip(connection.matrices, slopes, strict=True)
    )
    return Connection(tuple(matrices), connection.vectors)


def irregular_examples():
    x, t = context(2).gens()
    one, zero = x**0, x * 0
    plain, inverse = product_of_powers([(x, 0)], 2), product_of_powers([(x, -1)], 2)
    fixed = Matrix([[zero] * 2] * 2, one)
    bessel = Connection((Matrix([[zero, x], [x, -one]], x), fixed), Matrix([[one, zero]], one))  # I_0 and I_0'
    airy = Connection((Matrix([[zero, one], [x, zero]], one), fixed), Matrix([[one, zero]], one))
    gauss = exponential((-(x**2), one), Connection(plain.matrices, Matrix([[one]], x + t)))
    # Z = (erf(x), exp(-x^2)) up to a constant, so exp(-x^2) is a derivative, unlike in the case before
    erf = Connection((Matrix([[zero, one], [zero, -2 * x]], one), fixed), Matrix([[one, zero]], (x + t) ** 2))
    return {
        "Airy's integral": (exponential((3 * t * x - x**3, 3 * one), plain), ["-t", "0", "1"]),
        "K_0(2 sqrt(t))": (exponential((-(x**2) - t, x), inverse), ["-1", "1", "t"]),
        "a moving irregular point": (exponential((x * (x - t) + 1, x - t), plain), ["-1", "1"]),
        "a residue": (gauss, ["2", "2*t", "1"]),
        "Laplace of I_0": (exponential((-t * x, one), bessel), ["t", "t^2 - 1"]),
        "Laplace of Ai": (exponential((t * x, one), airy), ["-t^2", "1"]),
        "erf": (erf, ["2*t", "1"]),
    }


@pytest.mark.parametrize("name", irregular_examples())
def test_irregular_singularities(name):
    connection, expected = irregular_examples()[name]
    assert proportional(operator(connection), expected)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("name", irregular_examples())
def test_irregular_singularities_in_any_basis_and_with_any_derivative_added(name, seed):
    """A regular summand is added first, so that the change of basis can mix different rates of growth."""
    connection, expected = irregular_examples()[name]
    x, t = connection.vectors.ring.gens()
    both = direct_sum([connection, Connection(product_of_powers([(x, 0)], 2).matrices, Matrix([[x * 0]], x**0))])
    changed = in_another_basis(both, random_change(seed, both.rank, [x, x - t]))
    g = Matrix([[x ** (seed + k) + t for k in range(both.rank)]], x**2 * (x - t) ** (seed % 3))
    changed = Connection(changed.matrices, changed.vectors + changed.derivative(g, 0))
    assert proportional(operator(changed), expected)
    lattice = good_lattice(changed)
    assert is_exact(lattice, changed.derivative(g, 0) @ lattice.inverse)
    assert not is_exact(lattice, changed.vectors @ lattice.inverse)
    rows = [Matrix([[from_scalars(g.ring, {0: c})]], x**0) for c in cyclic_dependence(integrate(changed))]
    certificate = summed(lattice, certificate_parts(lattice, changed.vectors @ lattice.inverse, rows)) @ lattice.basis
    image, f = changed.derivative(certificate, 0), changed.vectors
    for row in rows:
        image, f = image - row @ f, changed.derivative(f, 1)
    assert not image


@pytest.mark.parametrize("seed", range(40))
def test_evident_growth_gives_the_lattice_of_the_general_method(seed, monkeypatch):
    generator, (x, t) = random.Random(seed), context(2).gens()
    diagonal = [generator.randint(-12, 12) for _ in range(3)]  # in quarters

    def entry(i, j):
        top = 7 + (diagonal[i] - diagonal[j] - (i > j)) // 4  # only the entries above the diagonal may reach the limit
        return diagonal[i] * x**7 + t if i == j else generator.randint(-1, 1) * t * x**top

    dx = Matrix([[entry(i, j) for j in range(3)] for i in range(3)], 4 * (x**8 - t))
    start = Lattice.of_frame(Connection((dx,), Matrix([], x**0), generator.choice(list(Monodromy)[1:])))
    assert growth.evident_growth(dx) == [fmpq(k, 4) for k in diagonal]
    fast = infinity.normal_lattice(start)
    monkeypatch.setattr(infinity, "evident_growth", lambda _: None)
    slow = infinity.normal_lattice(start)
    assert (sorted(fast.tau), fast.exceptional) == (sorted(slow.tau), slow.exceptional)


def test_growth_that_is_not_evident():
    x, t = context(2).gens()
    one = x**0
    assert growth.evident_growth(Matrix([[t]], x)) is None
    assert growth.evident_growth(Matrix([[x]], x + t)) is None
    assert growth.evident_growth(Matrix([[one, one], [one, one]], x)) is None  # the exponents are 0 and 2


def test_a_residue_that_has_rank_one_only_modulo_the_prime():
    (x, _), p = context(2).gens(), next(large_primes())
    dx = Matrix([[x**0, x], [x, p * x**0]], 2 * x)
    lattice = Lattice.of_frame(Connection((dx,), Matrix([], x**0)))
    assert rank_at_a_point(dx, x) == 1
    assert (dx @ Forms.smallest(lattice).embedding).den.is_constant()


@pytest.mark.parametrize(
    "text",
    [
        "1/sqrt(x + t)",
        "1/sqrt((t + 2)*x^3 - 10^9*x^2 + t*x + t^2)",
        "(x - t)^(2/3)*(x^3 + 2*x + t)^(1/5)/(2*x + 3*t)^3",
        "x^7*sqrt(6*x^4 + 6*t*x + 6)/(x^2 - 2)",
        "1/((x^2 + t)*(3*x^3 + t*x^2 - 1))",
        "exp(t/x - x^2)*sqrt(t*x^2 + x + 1)/(x - t)",
        "(x^5 + t*x + 1)^(1/3)*(x^4 + t*x^3 + 2)^(1/2)",
    ],
)
def test_rank_one_gives_the_same_connection_on_integers(text, monkeypatch):
    (piece,) = pieces(Reader(parse(text), ["x", "t"], 2).function)
    found = []
    for bits in (0, 10**9):
        monkeypatch.setattr(rank_one, "_BITS", bits)
        (matrix,) = integrate(piece.connection).matrices
        found.append((matrix.rows, matrix.den))
    assert found[0] == found[1]
