"""Output that replaces a file whole or leaves it alone."""

import os
import re
import signal
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import BinaryIO, NamedTuple, cast

from wfst_tagger.errors import TaggerError
from wfst_tagger.files.reading import COMPRESSORS, FilePath


class Version(NamedTuple):
    """Of a file. Any edit makes another."""

    inode: int
    size: int
    modified: int

    @classmethod
    def of(cls, path: FilePath) -> "Version | None":
        try:
            status = os.stat(path)
        except FileNotFoundError:
            return None
        return cls(status.st_ino, status.st_size, status.st_mtime_ns)


def compressor_for(path: FilePath) -> str | None:
    return COMPRESSORS.get(os.path.splitext(path)[1])


@contextmanager
def replacing(
    path: FilePath,
    compressor: str | None = None,
    waits_for_disk: bool = True,
    edited: Version | None = None,
) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` when the block ends without an error.

    A link is followed, and an old file keeps its owner and permissions. One that is read-only is
    refused. A device or a pipe is written directly.

    Where the new content is made of the old, `edited` is the version that was read. The file must
    still be that one, and all its hard links get the change.
    """
    try:
        with _destination(path, waits_for_disk, edited) as file:
            if compressor:
                with _packed(file, compressor, path) as packed:
                    yield packed
            else:
                yield file
    except BrokenPipeError:
        raise
    except OSError as fault:
        raise TaggerError(f"{path}: cannot write: {fault.strerror or fault}") from None


def check_writable(path: FilePath) -> None:
    """For a long job, which should not find this out at its end."""
    folder = os.path.dirname(os.path.realpath(path))
    while not os.path.exists(folder):
        folder = os.path.dirname(folder)
    if os.path.isdir(path):
        raise TaggerError(f"{path}: cannot write: it is a folder")
    if not _is_stream(path):
        from tempfile import TemporaryFile

        _refuse_if_read_only(path)
        try:
            TemporaryFile(dir=folder).close()
        except OSError as fault:
            raise TaggerError(f"{path}: cannot write: {fault.strerror}") from None


def _refuse_if_read_only(path: FilePath) -> None:
    """A rename would get past the file's permissions, and so would the superuser."""
    if os.path.exists(path) and not (os.stat(path).st_mode & 0o222 and os.access(path, os.W_OK)):
        raise TaggerError(f"{path}: cannot write: the file is read-only")


def _is_stream(path: FilePath) -> bool:
    """`/dev/stdout` is one even where the shell has pointed it at a file."""
    is_descriptor = re.match(r"/dev/(std|fd/)|/proc/\w+/fd/", os.fspath(path))
    return bool(is_descriptor) or (os.path.exists(path) and not os.path.isfile(path))


def _packed(file: BinaryIO, compressor: str, path: FilePath) -> BinaryIO:
    module = import_module(compressor)
    if compressor == "gzip":  # whose header has a name, and would take the temporary one
        return cast(BinaryIO, module.GzipFile(os.path.basename(path), "wb", fileobj=file))
    return cast(BinaryIO, module.open(file, "wb"))


@contextmanager
def _destination(
    path: FilePath, waits_for_disk: bool, edited: Version | None
) -> Iterator[BinaryIO]:
    if _is_stream(path):
        with open(path, "ab") as file:
            yield file
        return
    _refuse_if_read_only(path)
    target = os.path.realpath(path)
    folder, name = os.path.split(target)
    os.makedirs(folder, exist_ok=True)
    temporary = os.path.join(folder, f".{name[:100]}.{os.urandom(4).hex()}.tmp")
    try:
        with open(temporary, "xb") as file:
            has_owner = not os.path.exists(target) or _inherit(target, temporary)
            yield file
            if waits_for_disk or edited:
                file.flush()
                os.fsync(file.fileno())
        if edited and Version.of(target) != edited:
            raise TaggerError(f"{path}: it was changed after it was read, so it is left as it is")
        if not has_owner or (edited and os.stat(target).st_nlink > 1):
            _copy_into(target, temporary)
        else:
            os.replace(temporary, target)
    finally:
        with suppress(FileNotFoundError):
            os.unlink(temporary)


def _inherit(old: str, new: str) -> bool:
    """Pass on the owner, the permissions and the extended attributes. Says if the owner was."""
    status = os.stat(old)
    with suppress(OSError):
        os.chown(new, status.st_uid, status.st_gid)
    os.chmod(new, stat.S_IMODE(status.st_mode))
    with suppress(OSError, AttributeError):  # not every system has them
        for name in os.listxattr(old):
            with suppress(OSError):
                os.setxattr(new, name, os.getxattr(old, name))
    taken = os.stat(new)
    return (taken.st_uid, taken.st_gid) == (status.st_uid, status.st_gid)


def _copy_into(target: str, finished: str) -> None:
    """For a file that has to stay the same file. It gets its room before any byte is changed,
    so that a full disk cannot leave it half written, and a signal waits for the end.
    """
    from shutil import copyfileobj

    stops = {signal.SIGINT, signal.SIGTERM, signal.SIGHUP}
    blocked = signal.pthread_sigmask(signal.SIG_BLOCK, stops)
    try:
        with open(finished, "rb") as new, open(target, "r+b") as old:
            size = old.seek(0, os.SEEK_END)
            try:
                new.seek(size)
                while tail := new.read(1 << 16):
                    if os.write(old.fileno(), tail) < len(tail):
                        raise OSError("no space is left")
            except OSError:
                os.truncate(target, size)
                raise
            new.seek(0)
            old.seek(0)
            copyfileobj(new, old)
            old.truncate()
            os.fsync(old.fileno())
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, blocked)
