"""The first linear dependence among v, Dt v, Dt^2 v, ... in a differential module over K."""
