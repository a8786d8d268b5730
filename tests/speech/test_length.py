import json
import re
from statistics import mean

import pytest

from tests.support import cli, corpus
from wfst_tagger import Tagger, TaggerError, mlu

CHAT = """@UTF8
@Languages:\teng
*CHI:\t&-um <the the> [/] the dogs
\tbarked . [+ IMIT]
%com:\tnot a word
*CHI:\txxx dog .
*MOT:\tyou 0are (.) here ?
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_fillers_retracings_and_unintelligible_utterances_are_left_out(model, write, encoding):
    path = write("a.cha", CHAT.replace("\n", "\r\n").encode(encoding))
    assert json.loads(cli("mlu", path, "-m", model(), "--json")[0]) == {
        "CHI": {"utterances": 1, "words": 3, "morphemes": 5},
        "MOT": {"utterances": 1, "words": 2, "morphemes": 2},
    }


def test_a_table_says_what_a_morpheme_is(tagger, write):
    lines, table = write("a.txt", "CHI: the dog.\nCHI: dog\n"), write("t.tsv", "_\tdog\t2\n")
    assert mlu(tagger, lines, table) == {"CHI": (2, 1.5, 3.5)}
    with pytest.raises(TaggerError, match=r"bad\.tsv:1: expected"):
        mlu(tagger, lines, write("bad.tsv", "NOUN\t(\t1\n"))


def test_hungarian_suffixes_count(model, write):
    found = mlu(Tagger.load(model("hmm", "hu_szeged")), write("a.txt", "CHI: a gyerekeket\n"))
    assert found["CHI"].morphemes == 4


def test_eve_is_within_three_percent_of_the_mor_tier(model, write):
    text = corpus("childes", "eve.cha").read_text().replace("\n\t", " ")
    bare = write("eve.cha", re.sub(r"(?m)^%.*\n", "", text))
    found = mlu(Tagger.load(model("crf", "en_ewt")), bare)
    for speaker in ("CHI", "MOT"):
        tiers = re.findall(rf"\*{speaker}:(?!.*(?:xxx|yyy|www)).*\n%mor:(.*)", text)
        said = ([w for w in own.split() if re.match(r"(?!cm|beg|end|0).*\|", w)] for own in tiers)
        sizes = [len(own) + len(re.findall("[~-]", " ".join(own))) for own in said if own]
        assert found[speaker].morphemes == pytest.approx(mean(sizes), rel=0.03)
