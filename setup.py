"""Packaging. Sage is never imported here and never required: passagemath would overwrite a real one."""

import re
from pathlib import Path

from setuptools import find_packages, setup

HERE = Path(__file__).parent
PASSAGEMATH = "~=10.8.13"
PARTS = ["flint", "singular", "modules", "pari", "ntl", "repl", "symbolics"]

setup(
    name="sage_ct_alg",
    version=re.findall(r'__version__ = "(.+)"', (HERE / "sage_ct_alg" / "__init__.py").read_text("utf-8"))[0],
    description="Minimal telescopers of algebraic functions, for SageMath",
    long_description=(HERE / "README.rst").read_text("utf-8"),
    long_description_content_type="text/x-rst",
    packages=find_packages(include=["sage_ct_alg*"]),
    python_requires=">=3.11",
    install_requires=["python-flint>=0.9,<0.10", "numpy>=1.24", "threadpoolctl>=3.1", "tqdm>=4.60"],
    extras_require={
        "passagemath": [f"passagemath-{part}{PASSAGEMATH}" for part in PARTS],
        "notebook": [f"passagemath-standard{PASSAGEMATH}", "jupyterlab", "nbconvert", "ipykernel"],
        "dask": ["distributed"],
        "test": ["pytest", "hypothesis", "distributed"],
        "lint": ["ruff~=0.14", "mypy>=1.18,<3"],
        "doc": ["sphinx", "furo"],
        "bench": ["matplotlib"],
    },
    entry_points={"console_scripts": ["sage-ct-alg = sage_ct_alg._cli.main:main"]},
)
