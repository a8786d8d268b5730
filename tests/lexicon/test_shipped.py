"""Each row of the shipped lexicons, beside an analyser or a dictionary that is not ours."""

from collections import namedtuple

import pytest

from tests.lexicon import judges
from tests.support import ROOT

Row = namedtuple("Row", "form lemma tag")
JUDGES = {"en": judges.English, "fi": judges.Finnish, "fr": judges.French, "hu": judges.Hungarian}
WRONG = {
    "en": [Row("bade", "bake", "VERB|VBD"), Row("oxes", "oxen", "NOUN|NNS")],
    "fi": [
        Row("menin", "mennä", "VERB|Number=Sing|Person=2"),
        Row("meille", "sinä", "PRON|Number=Plur|Person=2"),
    ],
    "fr": [Row("vas", "aller", "VERB|Mood=Ind|Number=Sing|Person=1|Tense=Pres")],
    "hu": [Row("tudom", "tud", "VERB|Definite=Ind|Mood=Ind|Number=Sing|Person=1|Tense=Pres")],
}


@pytest.mark.parametrize("language", JUDGES)
def test_each_row_is_confirmed_and_a_wrong_one_is_not(language):
    lines = (ROOT / "lexicons" / f"{language}.tsv").read_text().splitlines()
    fields = (line.split("\t") for line in lines if line and line[0] != "#")
    rows = [Row(*row[:3]) for row in fields if "pattern" not in row] + WRONG[language]
    judge = JUDGES[language](rows)
    assert [row for row in rows if not judge.confirms(row)] == WRONG[language]
