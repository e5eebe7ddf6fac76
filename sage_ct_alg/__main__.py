"""``python -m sage_ct_alg`` is the command ``sage-ct-alg``."""

from ._cli.main import main

if __name__ == "__main__":
    raise SystemExit(main())
