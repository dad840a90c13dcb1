"""Paths as users type them."""

import errno
import os
from pathlib import Path

from dynatax.errors import InputError


def user_path(name: str | Path) -> Path:
    """With ~ expanded. A name that no file can have is refused here, and not by the system."""
    if not isinstance(name, str | os.PathLike):
        raise InputError(f"{str(name)[:60]} is not a name or a path. Give one, as text.")
    path = Path(os.path.expanduser(name))
    try:
        # The system finds a missing folder before it finds a name too long for one inside it.
        if any(len(part) > 255 for part in path.parts):
            raise OSError(errno.ENAMETOOLONG, "the name is too long")
        path.exists()
        os.path.realpath(path)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or "it has a character that no name may have"
        raise InputError(f"{str(name)[:60]!r} cannot be used: {cause}. Choose another.") from None
    return path
