"""Internal: the command ``sage-ct-alg``. It calls the kernel, and never loads Sage."""
