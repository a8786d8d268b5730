"""Giella's spellers: an archive of a weighted acceptor and an error model (Pirinen and Lindén
2014).
"""

import io
import lzma
import tarfile
import zipfile
import zlib
from tempfile import NamedTemporaryFile

from wfst_tagger.errors import TaggerError
from wfst_tagger.files.cache import Compiled, cached
from wfst_tagger.spelling.edit_transducer import EditTransducer, states_of
from wfst_tagger.spelling.lists import LAYOUT, ListedDictionary, from_transducer

_DAMAGE = (
    zipfile.BadZipFile,
    tarfile.TarError,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    OSError,
    RuntimeError,
    ValueError,
    OverflowError,
)


def open_archive(path: str, data: bytes) -> ListedDictionary:
    compiled = cached("zhfst", LAYOUT + data, lambda: _compiled(path, data))
    dictionary = ListedDictionary(compiled)
    if compiled.header["errors"]:
        dictionary.edit_transducer = EditTransducer(compiled.header["errors"])
    return dictionary


def _files_in(data: bytes) -> dict[str, bytes]:
    if data.startswith(b"PK"):
        archive = zipfile.ZipFile(io.BytesIO(data))
        return {name: archive.read(name) for name in archive.namelist()}
    with tarfile.open(fileobj=io.BytesIO(data)) as tar:
        return {m.name: file.read() for m in tar if m.isfile() and (file := tar.extractfile(m))}


def _compiled(path: str, data: bytes) -> Compiled:
    from wfst_tagger.lexicon.analyser import Analyser

    try:
        files = _files_in(data)
    except _DAMAGE as fault:
        raise TaggerError(f"{path}: this is not a sound zip or tar archive ({fault})") from None
    names = sorted(files, key=lambda name: ".default." not in name, reverse=True)
    members = {name.rpartition("/")[2].partition(".")[0]: files[name] for name in names}
    if "acceptor" not in members:
        raise TaggerError(f"{path}: it has no acceptor.default.hfst")
    with NamedTemporaryFile(buffering=0) as words, NamedTemporaryFile(buffering=0) as errors:
        words.write(members["acceptor"])
        errors.write(members.get("errmodel", b""))
        try:
            header, arrays = from_transducer(words.name)
            model = states_of(Analyser(errors.name).graphs()[0]) if "errmodel" in members else []
        except TaggerError as fault:
            raise TaggerError(f"{path}: {str(fault).partition(': ')[2]}") from None
    return Compiled(header | {"errors": model}, arrays)
