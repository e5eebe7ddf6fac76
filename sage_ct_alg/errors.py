"""The exceptions that the package raises."""


class InputError(ValueError):
    """
    The input is refused; the message names the cause.

    EXAMPLES::

        sage: from sage_ct_alg import InputError, telescoper
        sage: try:
        ....:     telescoper("t + exp(x)", "x", "t")
        ....: except InputError as error:
        ....:     print(error)
        exp is not an algebraic function, at character 5:
            t + exp(x)
                ^
    """


class NotIntegrableError(InputError):
    """
    The integrand has no algebraic antiderivative.

    EXAMPLES::

        sage: from sage_ct_alg import NotIntegrableError, antiderivative
        sage: try:
        ....:     antiderivative("1/x", "x")
        ....: except NotIntegrableError as error:
        ....:     print(error)
        the integrand has no algebraic antiderivative with respect to x
    """
