"""What would crash Sage's PARI outside the main thread is refused there."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from sage_ct_alg import AlgebraicFunctionField, InputError, telescoper


@pytest.mark.parametrize(
    "call",
    [
        lambda L: telescoper("(t + 2^(1/3))/x", "x", "t"),
        lambda L: AlgebraicFunctionField("y^2 - x^3 - I*t", "x", "y").differentiation_matrix(),
        lambda L: L.singularities(),
        lambda L: L.local_exponents(0),
        lambda L: L.series(["sqrt(2)"], 3),
    ],
)
def test_a_call_that_needs_pari(call):
    L = telescoper("(t^2 - 3)/x", "x", "t")
    with ThreadPoolExecutor(1) as thread, pytest.raises(InputError, match="only in the main thread"):
        thread.submit(call, L).result()
    assert call(L)
