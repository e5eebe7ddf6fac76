"""Differential operators as Sage Ore polynomials, and what can be read off them."""
