"""Differential operators in t: their normal form and their text."""
