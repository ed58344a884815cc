"""Internal. Where the files that ship with the program are."""

from pathlib import Path

_PACKAGE = Path(__file__).parent


def shipped(name: str) -> Path:
    """A folder that the wheel and the bundle hold inside the package, and a checkout at its top."""
    inside = _PACKAGE / "shipped"
    return (inside if inside.is_dir() else _PACKAGE.parent) / name


FOLDER = shipped("resources")
