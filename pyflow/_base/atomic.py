"""Writing a file so that a reader sees the old content or the new, never a part."""

from __future__ import annotations

import contextlib
import errno
import os
import re
import stat
import sys
from collections.abc import Iterator
from typing import BinaryIO

_MOST_LINKS = 40


@contextlib.contextmanager
def atomic_write(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """Yield a binary stream whose content replaces `path` if the block ends without an error.

    A symbolic link is followed, permissions are kept, and a read-only file is refused. A pipe, a
    device or an open descriptor, such as ``/dev/stdout``, is written in place.
    """
    try:
        old = os.stat(path)
    except FileNotFoundError:
        old = None
    if old is not None and (descriptor := descriptor_named(path)) is not None:
        for standard in filter(None, (sys.stdout, sys.stderr)):
            standard.flush()
        with open(descriptor, "wb", closefd=False) as stream:  # Opening it anew would empty it.
            yield stream
    elif old is not None and not stat.S_ISREG(old.st_mode):
        with open(path, "wb") as stream:
            yield stream
    elif old is not None and not (old.st_mode & 0o222 and os.access(path, os.W_OK)):
        raise PermissionError(errno.EACCES, "the file is read-only", os.fspath(path))
    else:
        with _replacing(path, old) as stream:
            yield stream


def descriptor_named(path: str | os.PathLike[str]) -> int | None:
    """The open descriptor of this process that `path` leads to, if it does."""
    link = os.fsdecode(path)
    for _ in range(_MOST_LINKS):
        folder, name = os.path.realpath(os.path.dirname(link)), os.path.basename(link)
        if name.isdecimal() and re.fullmatch(rf"/(dev|proc/{os.getpid()}(/task/\d+)?)/fd", folder):
            return int(name)
        if not os.path.islink(link):
            break
        link = os.path.join(folder, os.readlink(link))
    return None


@contextlib.contextmanager
def _replacing(path: str | os.PathLike[str], old: os.stat_result | None) -> Iterator[BinaryIO]:
    """The draft of an existing file is private until it is complete."""
    target = os.path.realpath(path)
    draft = os.path.join(os.path.dirname(target), f".pyflow-{os.urandom(8).hex()}.tmp")
    mode, hint = 0o666 if old is None else 0o600, ""
    try:
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if old is not None:
            with contextlib.suppress(OSError, AttributeError):  # Windows has no groups.
                os.chown(draft, -1, old.st_gid)
            os.chmod(draft, stat.S_IMODE(old.st_mode))
        hint = "; if the file is open in another program, close it there"
        os.replace(draft, target)
    except BaseException as error:
        with contextlib.suppress(OSError):
            os.unlink(draft)
        if isinstance(error, OSError) and (hint or error.filename == draft):
            reason = f"{error.strerror}{hint * isinstance(error, PermissionError)}"
            raise OSError(error.errno, reason, os.fspath(path)) from None
        raise
