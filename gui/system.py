"""What Linux may lack for a window. Left to itself, Qt would abort without naming it."""

import ctypes
import importlib.util
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from solver.language import N_, _

# Where Debian's name does not follow from the library's.
_PACKAGES = {"libglib-2.0.so.0": "libglib2.0-0", "libgthread-2.0.so.0": "libglib2.0-0"}
_WITHOUT_WINDOW = N_("The commands need no window: see 'kingpost --help'.")


def obstacle() -> str | None:
    """Why no window can open, with the remedy."""
    if sys.platform != "linux":
        return None
    platform = os.environ.get("QT_QPA_PLATFORM", "")
    if not (platform or os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        reason = _(
            "Kingpost finds no display for its window (neither DISPLAY nor WAYLAND_DISPLAY is set). "
            "Start it from a desktop, or log in with 'ssh -X'."
        )
        return f"{reason} {_(_WITHOUT_WINDOW)}"
    needs_x11 = platform == "xcb" or not (platform or os.environ.get("WAYLAND_DISPLAY"))
    parts = ["lib/libQt6Widgets.so.6"] + (["plugins/platforms/libqxcb.so"] if needs_x11 else [])
    missing = [name for part in parts for name in missing_libraries(_qt_folder() / part)]
    return advice(sorted(set(missing))) if missing else None


def missing_libraries(library: Path) -> list[str]:
    if not library.exists():
        return []  # Qt is laid out otherwise here, by a distribution that sees to its needs
    try:
        ctypes.CDLL(str(library))
    except OSError as error:
        # The loader names only the first; ldd names them all.
        names = re.findall(r"(\S+): cannot open shared object", str(error))
        if shutil.which("ldd"):
            listing = subprocess.run(["ldd", library], capture_output=True, text=True, check=False)
            names += re.findall(r"(\S+) => not found", listing.stdout)
        return list(dict.fromkeys(names))
    return []


def advice(libraries: list[str]) -> str:
    packages = " ".join(dict.fromkeys(map(_debian_package, libraries)))
    text = _(
        "Kingpost's window needs system libraries that are missing: {libraries}.\n"
        "On Debian or Ubuntu: sudo apt install {packages}\n"
        "Elsewhere, install the packages that hold these files."
    )
    return f"{text.format(libraries=', '.join(libraries), packages=packages)} {_(_WITHOUT_WINDOW)}"


def refusal(reasons: list[str]) -> str:
    """For when Qt gives up nevertheless."""
    text = _(
        "Kingpost could not open its window. "
        "Check that DISPLAY or WAYLAND_DISPLAY names a running desktop, and that QT_QPA_PLATFORM is unset."
    )
    return "\n".join([f"{text} {_(_WITHOUT_WINDOW)}", *reasons])


def _debian_package(library: str) -> str:
    stem, _so, version = library.lower().partition(".so.")
    return _PACKAGES.get(library, f"{stem}-{version}" if stem[-1].isdigit() else stem + version)


def _qt_folder() -> Path:
    spec = importlib.util.find_spec("PySide6")
    return Path(spec.origin if spec and spec.origin else "").parent / "Qt"
