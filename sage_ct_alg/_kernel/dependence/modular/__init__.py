"""The first dependence over Q(t), from its images modulo primes.

The module is Q(t)^N with Dt v = dv/dt + v A / q, for a matrix A and a polynomial q over Z[t]. We want the least r
and polynomials l_k with l_0 v + l_1 Dt v + ... + l_r Dt^r v = 0. By Cramer's rule the l_k are minors of the matrix
with the rows v, Dt v, ..., Dt^r v. They are computed modulo many primes, lifted to the integers, and then proved.

Begin with ``solver``, which runs these steps:

``system``
    brings the module to the integer polynomials A, q and u_0, and reduces them modulo primes.
``image``
    finds the order and the degrees modulo a first prime, and then the l_k modulo the others. It takes the
    derivatives from ``expansions`` and their minors from ``minors``, at half the points if ``slopes`` applies.
    A ``hypergeometric`` equation is guessed from two primes.
``proof``
    proves the guess, from its ``brackets`` and their ``heights``, modulo the primes that ``check`` chooses. Only this
    step, and what it calls, has to be right for the answer to telescope.

The loop that lifts the images, and the arithmetic modulo primes, are in the toolkit ``_kernel/modular``.
"""
