"""From the tree of an integrand to its value in a tower."""
