"""Raw text, tagged by a teacher, as more for a model to learn from.

With no teacher, one is trained on the gold, with features that are counted from the raw text.
"""

from collections.abc import Iterator, Sequence

from wfst_tagger.errors import TaggerError
from wfst_tagger.files import FilePath
from wfst_tagger.model import Model
from wfst_tagger.sentence import Sentence, Tag
from wfst_tagger.tagging.engine import Engine
from wfst_tagger.tagging.threads import prepared
from wfst_tagger.training.corpus.clusters import CountedHints
from wfst_tagger.training.corpus.open_words import hmm_of_settled
from wfst_tagger.training.inputs import Dataset, Setup
from wfst_tagger.training.methods import fit
from wfst_tagger.training.text.cuts import with_tokeniser
from wfst_tagger.typography import STOPS


def taught(
    data: Dataset, paragraphs: Sequence[str], teacher: FilePath | None, setup: Setup
) -> Dataset:
    """The text is cut as the gold is, and gets no lemmas: both are learned from the gold alone."""
    gold, engine = data.corpus, Engine.of(Model.load(teacher)) if teacher else None
    cutter = with_tokeniser(hmm_of_settled(gold, setup), gold, paragraphs, None)
    text = list(_sentences(Engine.of(cutter), paragraphs))
    if engine is None:
        hinter = CountedHints([sentence.forms for sentence in (*gold, *text)])
        first = fit(data._replace(hinter=hinter), setup.helper(setup.method))
        engine = Engine.of(first.model).replace(hinter=hinter)
    known = {str(tag): tag for tag in cutter.tagset.tags}
    taught_tags = engine.model.tagset.numbers
    if 2 * len(known.keys() & taught_tags) < min(len(known) - 1, len(taught_tags)):
        raise TaggerError(f"{teacher}: it has few of the corpus's tags, so it cannot teach")
    for sentence in prepared(engine, setup.progress(text, "tagging raw text")):
        words = engine.tag(sentence.forms)
        sentence.tags = [known.get(w.tag) or Tag(w.upos, w.xpos, w.feats) for w in words]
        sentence.lemmas = [""] * len(words)
    return data._replace(corpus=[*gold, *text], taught=len(text))


def _sentences(engine: Engine, paragraphs: Sequence[str]) -> Iterator[Sentence]:
    """Where most lines end in a stop, a line ends a sentence."""
    lines = [line.strip() for paragraph in paragraphs for line in paragraph.splitlines()]
    is_lined = 2 * sum(line[-1:] in STOPS for line in lines) > len(lines)
    for text in lines if is_lined else paragraphs:
        yield from engine.split(text)
