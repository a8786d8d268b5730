"""What a file is that was given for an ARPA model, and what to do about it."""

import os
import re

from wfst_tagger.errors import TaggerError
from wfst_tagger.files import Source
from wfst_tagger.files.reading import encoding_of

MAKE_ONE = "KenLM's `lmplz -o 3 < TEXT > MODEL.arpa` makes one"
_GIVE_ORIGINAL = "give the ARPA file that it was made from"
_BY_IRSTLM = "convert it with `compile-lm --text=yes FILE MODEL.arpa`"
_BY_SPHINX = "convert it with `sphinx_lm_convert -i FILE -o MODEL.arpa -ofmt arpa`"
_BY_SRILM = "convert it with `ngram -order N -lm FILE -write-lm MODEL.arpa`"
# How a file starts, what it then is, and the remedy.
_KINDS = [
    (rb"mmap lm http://kheafield", "a binary model of KenLM's", _GIVE_ORIGINAL),
    (rb"Trie Language Model|.{4}Darpa Trigram LM", "a binary model of Sphinx's", _BY_SPHINX),
    (rb"SRILM_BINARY_NGRAM", "a binary model of SRILM's", _BY_SRILM),
    (rb"Q?blmt", "a binary model of IRSTLM's", _BY_IRSTLM),
    (rb"\s*[iq]ARPA\s", "a model in IRSTLM's own iARPA or qARPA", _BY_IRSTLM),
    (rb"\xd6\xfd\xb2\x7e", "an OpenFst machine, such as Kaldi's G.fst", _GIVE_ORIGINAL),
    (rb'.{8}\{"__metadata__":\{"wfst-tagger"', "a tagger's model", "give it as --model"),
    (rb"HFST\0", "an HFST transducer", "give it as --analyser"),
    (rb"version https://git-lfs", "a Git LFS pointer", "run `git lfs pull`"),
    (rb"PK\x03\x04|.{257}ustar[\0 ]", "an archive", "unpack it first"),
    (rb"\x28\xb5\x2f\xfd", "a file compressed by zstd", "unpack it first"),
]


def refuse_if_no_file(source: Source) -> None:
    if os.path.isdir(source.path):
        raise not_arpa(source, "a folder", "name the model's file in it")
    if source.path != "-" and not os.path.exists(source.path):
        raise TaggerError(f"{source.name}: no such file; name an ARPA language model; {MAKE_ONE}")


def refuse_other_kinds(source: Source) -> None:
    """By the first bytes, which are not used up. Text passes, as it may be an opening comment."""
    start = source.start()
    if not start:
        raise not_arpa(source, "an empty file", MAKE_ONE)
    for opening, kind, remedy in _KINDS:
        if re.match(opening, start, re.DOTALL):
            raise not_arpa(source, kind, remedy)
    if b"\0" in start[:512] and encoding_of(start, None) == "utf-8":
        raise not_arpa(source, "a binary file", MAKE_ONE)


def not_arpa(source: Source, kind: str, remedy: str) -> TaggerError:
    return TaggerError(f"{source.name}: this is {kind}, not an ARPA language model; {remedy}")
