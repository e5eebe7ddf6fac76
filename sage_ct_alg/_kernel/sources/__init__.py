"""Where connections come from: the ways in which an integrand becomes a vector in one."""
