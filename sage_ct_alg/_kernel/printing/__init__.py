"""From elements of a tower back to trees, and from trees to text."""
