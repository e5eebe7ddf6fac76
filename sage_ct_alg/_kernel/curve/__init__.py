"""The curve and the integrand: a tower of algebraic extensions of K(x), and its elements."""
