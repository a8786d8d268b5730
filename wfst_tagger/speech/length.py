"""Mean length of utterance, in words and in morphemes (Brown 1973; Orosz and Mátyus 2014)."""

import re
from collections import defaultdict
from collections.abc import Iterable
from statistics import mean
from typing import NamedTuple

from wfst_tagger.arguments import listed
from wfst_tagger.errors import TaggerError, notify
from wfst_tagger.files import FilePath, Source
from wfst_tagger.speech.morphemes import MorphemeTable
from wfst_tagger.speech.transcripts import read_transcript
from wfst_tagger.tagger import Tagger


class UtteranceLength(NamedTuple):
    utterances: int
    words: float
    morphemes: float


def mlu(
    tagger: Tagger,
    transcripts: FilePath | Iterable[FilePath],
    morphemes: FilePath | None = None,
    *,
    encoding: str | None = None,
) -> dict[str, UtteranceLength]:
    """For each speaker. `morphemes` is a table, or `en` or `hu`; by default, the text's own."""
    sizes = defaultdict[str, list[tuple[int, int]]](list)
    for source in (Source(path, encoding) for path in listed(transcripts)):
        language, utterances = read_transcript(source)
        if not utterances:
            raise TaggerError(f"{source.name}: it has no utterances")
        lexicon = tagger.engine.model.lexicon
        table = MorphemeTable(morphemes) if morphemes else MorphemeTable.shipped(language, lexicon)
        if table is None:
            notify(f"{source.name}: no suffix is counted in this language; see --morphemes")
            table = MorphemeTable(None)
        for speaker, said, stop in utterances:
            if words := [word for word in said if word.lower() not in table.lists["fillers"]]:
                forms = [form for word in words for form in _parts(tagger, word)]
                count = sum(map(table.count, tagger.tag([*forms, stop])[:-1]))
                sizes[speaker].append((len(words), count))
    return {
        speaker: UtteranceLength(len(rows), *(round(mean(c), 3) for c in zip(*rows, strict=True)))
        for speaker, rows in sizes.items()
    }


def _parts(tagger: Tagger, word: str) -> list[str]:
    """A word and its clitics. A compound or a fixed phrase counts as its last part does."""
    last = next(filter(None, reversed(re.split("[+_-]", word))))
    forms = (form for sentence in tagger.engine.split(last) for form in sentence.forms)
    return [form for form in forms if any(map(str.isalnum, form))] or [last]
