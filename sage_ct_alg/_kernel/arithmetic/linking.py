"""Keeping python-flint apart from the FLINT that Sage has loaded.

The wheel of python-flint brings its own FLINT. Sage makes another one visible to the whole process, and
the linker prefers that one. The two lay out their data differently, so the mixture crashes.

The flag RTLD_DEEPBIND makes the wheel prefer its own library, but only when it is first loaded. SymPy
imports python-flint without the flag, and the linker never binds a loaded file again. If we come too
late, we therefore load a private copy of the wheel's files, and leave the first one to those who hold it.
"""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from types import ModuleType


@contextmanager
def bound_to_its_own_flint() -> Iterator[None]:
    """Make ``import flint`` give a package that calls no FLINT but its own."""
    if not hasattr(os, "RTLD_DEEPBIND"):  # macOS and Windows look for each symbol in the library that it came from
        yield
        return
    flags, wheel = sys.getdlopenflags(), _wheel_at_risk()
    sys.setdlopenflags(flags | os.RTLD_DEEPBIND)
    try:
        with _private_copy(wheel) if wheel else nullcontext():
            yield
    finally:
        sys.setdlopenflags(flags)


def _wheel_at_risk() -> Path | None:
    """Return the folder that holds the wheel, if that is loaded already and another FLINT is visible."""
    if "flint" not in sys.modules:
        return None
    from ctypes import CDLL

    folder = Path(sys.modules["flint"].__path__[0]).parent
    return folder if (folder / "python_flint.libs").is_dir() and hasattr(CDLL(None), "fmpz_set") else None


@contextmanager
def _private_copy(wheel: Path) -> Iterator[None]:
    """Make ``import flint`` find a copy of the wheel. Its files can go once they are loaded."""
    from tempfile import TemporaryDirectory

    first, path = _take_modules(), sys.path
    try:
        with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            _copy(wheel, Path(folder))
            sys.path = [folder, *path]
            yield
    except (OSError, ImportError) as error:
        raise ImportError(
            "python-flint was imported before sage_ct_alg, probably by SymPy, and would crash with Sage's own FLINT. "
            "Restart, and import sage_ct_alg before SymPy; or set SYMPY_GROUND_TYPES=python before starting Sage"
        ) from error
    finally:
        sys.path = path
        _take_modules()
        sys.modules.update(first)


def _take_modules() -> dict[str, ModuleType]:
    """Remove python-flint from the imported modules, and return it."""
    return {name: sys.modules.pop(name) for name in list(sys.modules) if name.partition(".")[0] == "flint"}


def _copy(wheel: Path, folder: Path) -> None:
    """The linker knows a library by its name, so each gets a new one of the same length: libflint is Libflint."""
    libraries = [*(wheel / "python_flint.libs").iterdir()]
    for source in [*libraries, *wheel.glob("flint/**/*.so"), *wheel.glob("flint/**/*.py")]:
        data, target = source.read_bytes(), folder / source.relative_to(wheel)
        for library in libraries:
            data = data.replace(library.name.encode(), library.name.capitalize().encode())
        target.parent.mkdir(parents=True, exist_ok=True)
        target.with_name(source.name.capitalize() if source in libraries else source.name).write_bytes(data)
