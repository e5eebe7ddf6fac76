"""The algebra of a curve: a tower of algebraic extensions of K(x), its derivations and its branches."""
