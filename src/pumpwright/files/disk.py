"""Reading and writing files: a clear error for each failure, and never a half-written file."""

import os
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from pumpwright.core.errors import Conflict, Inaccessible, Malformed, TooLarge
from pumpwright.core.message import quoted

FilePath = str | os.PathLike[str]
BACKSLASH_CURE = "Write a path with /, or put the text in single quotes: 'C:\\pumps\\curve.csv'."
_ESCAPES = dict(zip("\a\b\t\n\v\f\r\x1b", "abtnvfre", strict=True))


def check_escapes(name: str, where: str) -> None:
    """Refuse a Windows path in which TOML or Python took a backslash and a letter for one sign."""
    if found := next((sign for sign in name if sign in _ESCAPES), None):
        why = f"in {quoted(name)} the backslash of \\{_ESCAPES[found]} was read as an escape"
        raise Malformed(where, why, BACKSLASH_CURE if where else "Write the path with /.")


def _checked_name(path: FilePath, cure_for_folder: str) -> str:
    """`path` as an error names it, if it can be a file's."""
    if not os.path.exists(path):
        check_escapes(str(path), "")
    if os.path.isdir(path):
        raise Inaccessible(str(path), "this is a folder", cure_for_folder)
    return str(path)


def read_bytes(path: FilePath, limit: int) -> bytes:
    """The file's content; one of more than `limit` bytes is refused unread."""
    where = _checked_name(path, "Name a file.")
    try:
        with open(path, "rb") as file:
            size = os.fstat(file.fileno()).st_size
            # A pipe has no size, so the read is bounded as well.
            data = None if size > limit else file.read(size or limit + 1)
    except FileNotFoundError:
        raise Inaccessible(where, "there is no such file", "Check the name and folder.") from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", error)
        raise Inaccessible(where, f"it cannot be read ({reason})", "Check the file.") from None
    if data is None or len(data) > limit:
        why = f"it is larger than the limit of {limit / 1e6:g} MB"
        raise TooLarge(where, why, "Use a smaller file.")
    return data


def check_target(path: FilePath, inputs: Iterable[FilePath] = ()) -> None:
    """Refuse a place that cannot take an output, or where it would destroy an input."""
    where = _checked_name(path, "Name a file to write.")
    if not os.path.isdir(Path(path).parent):
        raise Inaccessible(where, "its folder does not exist", "Create it, or choose another.")
    if not os.path.exists(path):
        return
    if any(os.path.exists(one) and os.path.samefile(path, one) for one in inputs):
        raise Conflict(where, "writing it would overwrite an input", "Choose another name.")
    if not os.path.isfile(path):
        raise Inaccessible(where, "this is not an ordinary file", "Name a file to write.")
    if _is_read_only(path):
        raise Inaccessible(where, "it is read-only", "Make it writable, or choose another name.")


def _is_read_only(path: FilePath) -> bool:
    """Renaming over a file ignores its mode, and so does `os.access` for root."""
    status = os.stat(path)
    own = sys.platform == "win32" or status.st_uid == os.geteuid()
    return not (status.st_mode & (stat.S_IWUSR if own else 0o222) and os.access(path, os.W_OK))


def _create_like(old: Path, new: Path) -> None:
    """An empty file that those may read who may read `old`, and at no moment anybody else."""
    import shutil

    status = old.stat()
    new.touch(0o600, exist_ok=False)
    if sys.platform != "win32":
        for owner, group in ((-1, status.st_gid), (status.st_uid, -1)):
            with suppress(OSError):  # only root may give a file away
                os.chown(new, owner, group)
    with suppress(OSError):  # a memory stick has no modes
        shutil.copystat(old, new)  # with Linux's access lists
        if new.stat().st_gid != status.st_gid:  # another group gets only what everybody has
            new.chmod(status.st_mode & 0o707 | (status.st_mode & 0o007) << 3)


@contextmanager
def replacing(path: FilePath, inputs: Iterable[FilePath] = ()) -> Iterator[Path]:
    """A temporary path to write to, which takes the place of `path` only once it is complete."""
    check_target(path, inputs)
    target = Path(os.path.realpath(path))
    temporary = target.with_name(f".{os.urandom(6).hex()}{target.suffix}")
    try:
        if target.exists():
            _create_like(target, temporary)
        yield temporary
        os.replace(temporary, target)
    except OSError as error:
        cure = "Close it in other programs, or choose another place."
        why = f"it cannot be written ({error.strerror or error})"
        raise Inaccessible(str(path), why, cure) from None
    finally:
        with suppress(OSError):
            temporary.unlink()


def write_file(path: FilePath, content: str | bytes, inputs: Iterable[FilePath] = ()) -> None:
    """Write atomically; text as UTF-8."""
    data = content.encode("utf-8", "replace") if isinstance(content, str) else content
    with replacing(path, inputs) as temporary:
        temporary.write_bytes(data)
