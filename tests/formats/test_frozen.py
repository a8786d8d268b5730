"""Every reader with every writer and flag, against the bytes of the release that made format 3.

`frozen.tsv` has a digest for each. A change that is meant replaces the digest that it outdates.
"""

import hashlib
import lzma
import warnings
from pathlib import Path

import pytest

from benchmarks.outputs import inputs
from tests.support import ROOT, SAMPLE
from wfst_tagger import Tagger, TaggerError, formats
from wfst_tagger.files import Source
from wfst_tagger.formats.corpus import read_corpus
from wfst_tagger.tagging.pipeline import Pipeline
from wfst_tagger.tagging.request import Request

FLAGS = {
    "none": {},
    "confidence": {"confidence": True},
    "unknown": {"marks_unknown": True},
    "nbest": {"nbest": 3},
    "all": {"nbest": 2, "confidence": True, "marks_unknown": True, "ranges": True},
    "keep": {"keep": True},
    "words": {"multiwords": False, "ranges": True},
    "upos": {"tag_column": "upos"},
    "markup": {"markup": True},
    "doubtful": {"doubtful": 3},
    "surface": {"surface": False},
    "flush": {"null_flush": True},
}
LEXICON = "".join(
    f"{form}\t{lemma}\t{tag}\n"
    for form, lemma, tag in [
        ("geese", "goose", "NOUN|NNS|Number=Plur"),
        ("https?://\\S+", "_", "PROPN|ADD\tpattern\thard"),
    ]
)
ROW = "\t_" * 7
UNTIDY = {
    "conllu": f"# alone\n\n\n# sent_id = 1\t\n1-2\tdon't{ROW}\tSpaceAfter=No\n1\tdo{ROW}\t_\t \n"
    f"2\tn't{ROW}\tConfidence=9|A=B\n# inside\n2.1\tgo{ROW}\t_\n1\tZorbs{ROW}\tUnknown=No\n \n"
    f"# rank = 1\n# cost = 2.0\n1\tNew York\tny\tPROPN{ROW[4:]}\t_",
    "vertical": '<doc id="1">\n<s>\n The \n<g/>\ndog\tNOUN\n</s>\n \t\nIt\n\n\n'
    '"b\\c"\n\x01\n</doc>',
    "text": "A dog\r\nbarks  at exam-\nined ﬁsh.\u00a0It’s\tgone…\r\n\r\n\n\n\ufeffSee https://a.b/c.",
    "lines": "One. Two.\r\n\n \nThree isn't",
    "jsonl": '[]\n{"text": " "}\n{"id": 1, "text": "\\n\\nA.\\n\\nB c."}\n'
    '{"words": [{"form": "\\"a"}]}',
    "csv": '7,\n8," "\n=9,"A.\n\nB c."\n',
    "cg": '<p>\n"<a  b>"\n\t"a" X\n\t\t"b" Y\ntext\n"<zorb>"\n\t"zorb" ?\n<STREAMCMD:FLUSH>\nend\n',
    "apertium": "[<b>]^a\\/b/*a\\/b$ ^dog<NOUN>$^./.<sent>$\0^it/it<PRON>+be<AUX>/it<X>$[\n]",
    "lookup": "\t+?\tinf\n\n> dog\tdog+NOUN\t0,5\ndog\t[...cyclic...]\n\n\t+?\tinf\n\n"
    "zz\tzz+?\tinf",
    "purepos": "a#b#a#b#X dog{{}} \n",
}


@pytest.fixture(scope="module")
def engine(tmp_path_factory):
    path = tmp_path_factory.mktemp("frozen") / "model.wfst"
    path.write_bytes(lzma.decompress((ROOT / "tests/model/format-3.wfst.xz").read_bytes()))
    (lexicon := path.with_name("lexicon.tsv")).write_text(LEXICON)
    return Tagger.load(path, grammars=["en"], lexicons=[lexicon]).engine


@pytest.fixture(scope="module")
def texts():
    corpus = read_corpus([SAMPLE])
    found = inputs(corpus[5::40], corpus[::2])
    found["conllu"] = "\n\n".join(SAMPLE.read_text().split("\n\n")[5::40]) + "\n\n"
    return {name: text + "\n" + UNTIDY.get(name, "") for name, text in found.items()}


def digest(engine, text, reads, flags, jobs):
    outputs = hashlib.sha256()
    for writes in formats.NAMES:
        options = {"text_column": "text"} if reads == "csv" else {}
        request = Request(reads, writes, jobs=jobs, chooses_rules=True, **options, **FLAGS[flags])
        source = Source("input", chunks=iter([text.encode()]))
        try:
            with warnings.catch_warnings(action="ignore"):
                outputs.update(b"".join(Pipeline(engine, request).run([source])))
        except TaggerError as fault:
            outputs.update(str(fault).encode())
    return outputs.hexdigest()[:12]


ROWS = [row.split("\t") for row in Path(__file__).with_name("frozen.tsv").read_text().splitlines()]


@pytest.mark.parametrize(("reads", "flags", "expected"), ROWS)
def test_the_output_is_that_of_the_release(engine, texts, reads, flags, expected):
    assert digest(engine, texts[reads], reads, flags, jobs=1) == expected
    if flags in ("none", "all"):
        assert digest(engine, texts[reads], reads, flags, jobs=2) == expected
