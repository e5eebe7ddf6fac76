"""Polynomials, matrices and echelon forms over K = Q(t, parameters), with common denominators."""
