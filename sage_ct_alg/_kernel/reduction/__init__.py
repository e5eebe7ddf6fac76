"""Hermite and polynomial reduction. They see a connection, never a curve."""
