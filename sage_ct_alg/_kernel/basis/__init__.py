"""Integral bases that are normal at infinity, and their matrices (e, M)."""
