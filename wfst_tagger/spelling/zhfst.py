"""Giella's spellers: a zip of a weighted acceptor and an error model (Pirinen and Lindén 2014)."""

import io
import zipfile
import zlib
from tempfile import NamedTemporaryFile

from wfst_tagger.errors import TaggerError
from wfst_tagger.files.cache import Compiled, cached
from wfst_tagger.spelling.edit_transducer import EditTransducer, states_of
from wfst_tagger.spelling.lists import LAYOUT, ListedDictionary, from_transducer


def open_archive(path: str, data: bytes) -> ListedDictionary:
    compiled = cached("zhfst", LAYOUT + data, lambda: _compiled(path, data))
    dictionary = ListedDictionary(compiled)
    if compiled.header["errors"]:
        dictionary.edit_transducer = EditTransducer(compiled.header["errors"])
    return dictionary


def _compiled(path: str, data: bytes) -> Compiled:
    from wfst_tagger.lexicon.analyser import Analyser

    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        names = sorted(archive.namelist(), key=lambda name: ".default." not in name, reverse=True)
        members = {name.partition(".")[0]: archive.read(name) for name in names}
    except (zipfile.BadZipFile, zlib.error, NotImplementedError) as fault:
        raise TaggerError(f"{path}: this is not a sound zip file ({fault})") from None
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
