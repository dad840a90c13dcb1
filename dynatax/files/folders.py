"""Output folders, written whole and never over a file that someone else made or edited."""

import json
import os
import tempfile
from collections.abc import Iterable, Mapping
from contextlib import suppress
from hashlib import file_digest, sha256
from pathlib import Path, PureWindowsPath

from dynatax.errors import InputError
from dynatax.files.versions import check_format

MANIFEST = ".dynatax.json"
FORMAT = 1


def check_folder(folder: str | Path, names: Iterable[str] = ()) -> None:
    """Refuse, before any slow work, a folder into which these files could not be written."""
    root = Path(folder).expanduser()
    try:
        _check_place(root)
        written = _read_manifest(root)
        for name in names:
            _check_replaceable(root, name, written)
    except OSError as error:
        raise _cannot_write(root, error) from None


def write_folder(folder: str | Path, files: Mapping[str, bytes | str]) -> None:
    """Write the files, and remove those of an earlier run that are unedited and now stale."""
    root = Path(folder).expanduser()
    check_folder(root, files)
    contents = {name: c.encode() if isinstance(c, str) else c for name, c in files.items()}
    hashes = {name: sha256(content).hexdigest() for name, content in contents.items()}
    try:
        earlier = _read_manifest(root)
        root.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".dynatax-", dir=root) as staging:
            staged = {name: Path(staging, str(index)) for index, name in enumerate(contents)}
            for name, path in staged.items():
                path.write_bytes(contents[name])
            # Both runs' hashes are on record while files move, so a broken run can be redone.
            both = earlier | {n: [*earlier.get(n, []), digest] for n, digest in hashes.items()}
            _write_manifest(root, Path(staging), both)
            for name, path in staged.items():
                (root / name).parent.mkdir(parents=True, exist_ok=True)
                os.replace(path, root / name)
            for name in earlier.keys() - contents.keys():
                _remove_if_ours(root, name, earlier)
            _write_manifest(root, Path(staging), {n: [digest] for n, digest in hashes.items()})
    except OSError as error:
        raise _cannot_write(root, error) from None


def _cannot_write(root: Path, error: OSError) -> InputError:
    return InputError(
        f"Cannot write to {root}: {error.strerror}. Close any of its files that are open, or "
        "choose another folder."
    )


def _check_place(root: Path) -> None:
    existing = next(path for path in (root, *root.absolute().parents) if os.path.lexists(path))
    if not existing.is_dir():
        raise InputError(f"{existing} is a file, not a folder. Choose another folder.")
    if not os.access(existing, os.W_OK | os.X_OK):
        raise InputError(f"You may not write in {existing}. Choose another folder.")


def _is_inside(root: Path, name: str) -> bool:
    as_windows = PureWindowsPath(name)  # which knows both kinds of slash, and drives
    if "\0" in name or as_windows.anchor or not as_windows.parts or ".." in as_windows.parts:
        return False
    return (root / name).parent.resolve().is_relative_to(root.resolve())


def _is_ours(path: Path, hashes: list[str]) -> bool:
    if not hashes or path.is_symlink() or not path.is_file():
        return False
    with path.open("rb") as file:
        return file_digest(file, "sha256").hexdigest() in hashes


def _check_replaceable(root: Path, name: str, written: dict[str, list[str]]) -> None:
    path = root / name
    if not _is_inside(root, name):
        raise InputError(f"{path} would be outside {root}. Choose another folder.")
    _check_place(path.parent)
    if os.path.lexists(path) and not _is_ours(path, written.get(name, [])):
        cause = "was edited since dynatax wrote it" if name in written else "is not dynatax's"
        raise InputError(
            f"{path} {cause}, so nothing was written. Move or delete it, or choose another folder."
        )


def _remove_if_ours(root: Path, name: str, written: dict[str, list[str]]) -> None:
    path = root / name
    if _is_ours(path, written[name]):
        path.unlink()
        if path.parent != root:
            with suppress(OSError):  # it still holds other files
                path.parent.rmdir()


def _read_manifest(root: Path) -> dict[str, list[str]]:
    """The hashes of the files that dynatax wrote here. A damaged manifest vouches for none."""
    path = root / MANIFEST
    if not path.is_file():
        return {}
    try:
        manifest = json.loads(path.read_bytes())
        version = manifest["format"]
        files = {name: list(hashes) for name, hashes in manifest["sha256"].items()}
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        return {}
    check_format(version, FORMAT, str(path))
    return {name: hashes for name, hashes in files.items() if _is_inside(root, name)}


def _write_manifest(root: Path, staging: Path, hashes: dict[str, list[str]]) -> None:
    text = json.dumps({"format": FORMAT, "sha256": hashes}, indent=1, sort_keys=True)
    (staging / MANIFEST).write_text(text + "\n", encoding="utf-8")
    os.replace(staging / MANIFEST, root / MANIFEST)
