"""The first dependence over Q(t) from its images modulo primes. Only this folder uses NumPy."""
