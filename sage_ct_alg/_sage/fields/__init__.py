"""The field of an algebraic curve as a Sage parent."""
