"""Definite integrals: the telescoper, and the right side that the bounds add to it."""
