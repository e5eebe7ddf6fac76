"""Input: expression trees, and their reading from and printing to text."""
