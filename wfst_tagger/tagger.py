"""The public face: arguments in, words out. The work is done in `tagging/`."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import TYPE_CHECKING, Literal

from wfst_tagger.arguments import checked_cell, checked_count, checked_text, checked_words, listed
from wfst_tagger.automata.bridge import Fst, is_fst
from wfst_tagger.documents.syntaxes import PLAIN, checked_syntax
from wfst_tagger.errors import TaggerError
from wfst_tagger.files import FilePath
from wfst_tagger.formats.batch import Batch
from wfst_tagger.formats.layouts import Columns
from wfst_tagger.formats.text import batches_of
from wfst_tagger.model import Model
from wfst_tagger.model.additions import Additions, GrammarSource, LanguageModel, Transducer
from wfst_tagger.scoring.scorers import Scorer
from wfst_tagger.sentence import Tagging, Word
from wfst_tagger.tagging.doubt import most_doubtful
from wfst_tagger.tagging.engine import Beam, Engine, SentenceInput
from wfst_tagger.tagging.threads import SENTENCES_PER_TASK, in_lists, ordered_map

if TYPE_CHECKING:
    from wfst_tagger.automata.word_lattice import WordLattice


class Tagger:
    """Tags sentences. It is safe to share between threads, and it pickles with its whole model."""

    def __init__(self, engine: Engine):
        """Use `load` or `train`. The engine is for the package's own use, and is not public."""
        self.engine = engine

    @classmethod
    def load(
        cls,
        path: FilePath,
        *,
        grammars: Iterable[GrammarSource] | None = None,
        lexicons: Iterable[FilePath] = (),
        analyser: Transducer | None = None,
        tag_map: FilePath | None = None,
        engine: Literal["kernel", "openfst"] = "kernel",
        beam: Beam = "default",
        strict: bool = False,
        encoding: str | None = None,
        scorers: Iterable[Scorer] = (),
        rules: Literal["first", "joint"] = "joint",
        lexicon_columns: Columns = None,
        encoder: bool = True,
        guesser: Transducer | None = None,
        language_model: LanguageModel = None,
        tagger_weight: float | None = None,
    ) -> "Tagger":
        """Open a model file.

        `grammars` are CG-3 files, regular expressions or acceptors. They replace the model's own,
        so `[]` turns that off. With `strict`, a rule that cannot be compiled is an error.
        `lexicons` add to the model's. `tag_map` translates the tags of all these. The default
        `beam` is the model's own; None is exact, and so is the `openfst` engine.

        `analyser` and `guesser` are files of transducers, or `pynini.Fst`s.

        With `rules="first"`, hard rules run on each sentence as in vislcg3, and the model chooses
        among what they leave. Otherwise they join its search.

        Each of `scorers` gets a sentence's forms and each word's candidate tags, and returns a
        list of costs for each word, which add to the model's. With `encoder=False`, a model that
        was trained with one tags without it.

        `language_model` is an ARPA file, which helps to choose words: in `score`, in a lattice and
        in a speller. It replaces the model's own, and False turns that off. `tagger_weight`, from
        0 to 1, is the tagger's say beside it.
        """
        model = Model.load(path)
        additions = Additions.of(
            model, grammars, lexicons, analyser, tag_map, encoding, lexicon_columns, guesser,
            language_model, tagger_weight,
        )  # fmt: skip
        loaded = Engine(model, additions, engine, beam, listed(scorers), rules, encoder)
        _ = loaded.encoder  # a missing one is reported now
        additions.rules.report(rules, strict)
        return cls(loaded)

    def save(self, path: FilePath) -> None:
        """Write the model as it was trained. What `load` added to it is not saved."""
        self.engine.model.save(path)

    def tag(
        self,
        words: Sequence[str] | Fst,
        *,
        confidence: bool = False,
        readings: SentenceInput = None,
        posteriors: bool = False,
        scale: float = 1.0,
    ) -> list[Word]:
        """The best tagging. `readings` may give each word some to choose among.

        `words` may be an acyclic `pynini.Fst` of word forms; its words are then chosen too. Its
        own weights are multiplied by `scale`. A confidence is then the probability of the word and
        its tag, or with `posteriors` that of the word alone.
        """
        if not (is_fst(words) or posteriors or scale != 1):
            return self.engine.tag(words, confidence, readings)
        return self.nbest(
            words, 1, confidence=confidence, readings=readings, posteriors=posteriors, scale=scale
        )[0].words

    def nbest(
        self,
        words: Sequence[str] | Fst,
        n: int,
        *,
        confidence: bool = False,
        readings: SentenceInput = None,
        distinct: bool = False,
        posteriors: bool = False,
        scale: float = 1.0,
    ) -> list[Tagging]:
        """The n best taggings, or all if there are fewer. Ties come in the same order every run.

        With `distinct`, each tagging of a lattice has other words. The rest is as for `tag`.
        """
        if not is_fst(words):
            if distinct or posteriors or scale != 1:
                raise TaggerError("`distinct`, `posteriors` and `scale` need a lattice")
            return self.engine.nbest(words, n, confidence, readings)
        from wfst_tagger.tagging.word_lattices import Asked, best_taggings

        if readings:
            raise TaggerError("readings go with a list of words, not with a lattice")
        asked = Asked(n, distinct, confidence, posteriors)
        return best_taggings(self.engine, _word_lattice(words, scale), asked)

    def rescore(self, lattice: Fst, *, scale: float = 1.0) -> Fst:
        """An acceptor of the lattice's sequences of words that are within the beam, each with its
        own weight, times `scale`, and its `score` under all but CG rules.
        """
        from wfst_tagger.tagging.rescoring import rescored

        return rescored(_word_lattice(lattice, scale), self.engine.worker.ruled_costs)

    def lemmatise(self, form: str, tag: str) -> str:
        """The lemma of a word under a tag, which may be partial, such as `VERB`."""
        return self.engine.lemmatise(form, tag)

    def lattice(self, words: Sequence[str]) -> Fst:
        """A `pynini.Fst` from the forms to their readings, `lemma/TAG`, with their own costs."""
        from wfst_tagger.tagging.sentence_machines import SentenceMachines

        return SentenceMachines(self.engine, words).lattice()

    def machines(self, words: Sequence[str]) -> list[Fst]:
        """The n-gram phases and the rules, as acceptors of the readings of `lattice(words)`.

        Composed onto it, they give each path the cost that `nbest` does. Each holds for this
        sentence alone. A breach of a hard rule weighs 2²⁴.
        """
        from wfst_tagger.tagging.sentence_machines import SentenceMachines

        return list(SentenceMachines(self.engine, words).machines())

    def score(self, words: Sequence[str], *, rules: bool = False) -> float:
        """-log p(words, best tags) under the model's HMM, its design and any language model. Lower
        is likelier. Grammars join it only with `rules`; a breach of a hard rule then weighs 2²⁴.
        """
        if is_fst(words):
            raise TaggerError("`score` takes a list of words; `nbest` gives a lattice's best cost")
        return self.engine.score(words, rules)

    def tag_many(
        self, sentences: Iterable[Sequence[str]], *, jobs: int = 1, confidence: bool = False
    ) -> Iterator[list[Word]]:
        """`tag` for each sentence, lazily and in order, on `jobs` threads."""
        size = SENTENCES_PER_TASK if jobs > 1 or self.engine.encoder else 1
        tasks = in_lists((s if is_fst(s) else checked_words(s) for s in sentences), size)

        def tag_all(task: list[Sequence[str]]) -> list[list[Word]]:
            if any(map(is_fst, task)):
                return [self.tag(words, confidence=confidence) for words in task]
            batch = Batch()
            for words in task:
                batch.add_sentence(words)
            return self._tagged(batch, confidence, task)

        return chain.from_iterable(ordered_map(tag_all, tasks, jobs))

    def doubtful(self, sentences: Iterable[Sequence[str]], n: int) -> list[list[Word]]:
        """The n sentences whose annotation would teach the model most, tagged with confidences."""
        n = checked_count(n, "the number of sentences", least=0)
        tagged = list(self.tag_many(sentences, confidence=True))
        return [tagged[number] for number in most_doubtful(tagged, n)]

    def tag_text(
        self, text: str, *, confidence: bool = False, syntax: str = "text"
    ) -> list[list[Word]]:
        """Split raw text into sentences and tag them. A word is `text[word.start:word.end]`,
        unless it is a part of a contraction that does not spell it; then that is its span.

        With a `syntax` such as `html` or `python`, only the prose is tagged. A word's span may then
        hold entities or markup.
        """
        text = checked_text(text, "the text")
        if (syntax := checked_syntax(checked_text(syntax, "the syntax"))) != PLAIN:
            return self._tag_document(text, syntax, confidence)
        batches = batches_of(text, self.engine.cut)
        tagged = [words for batch in batches for words in self._tagged(batch, confidence)]
        return [  # a word that was broken at a line's end gets that back
            [w._replace(form=text[w.start : w.end]) if "- " in w.form else w for w in words]
            for words in tagged
        ]

    def tag_texts(
        self, texts: Iterable[str], *, jobs: int = 1, confidence: bool = False, syntax: str = "text"
    ) -> Iterator[list[list[Word]]]:
        """`tag_text` for each document, lazily and in order, on `jobs` threads. None and NaN are
        empty texts.
        """
        if isinstance(texts, str | bytes):
            raise TypeError("`tag_texts` takes several strings; `tag_text` takes one")

        def tag_one(text: str) -> list[list[Word]]:
            return self.tag_text(checked_cell(text), confidence=confidence, syntax=syntax)

        return ordered_map(tag_one, texts, jobs)

    def _tag_document(self, text: str, syntax: str, confidence: bool) -> list[list[Word]]:
        from wfst_tagger.documents.document import Document
        from wfst_tagger.formats.marked_up import batches_in

        sentences = []
        for batch in (
            batches_in(Document(text, syntax, "the text"), self.engine.cut) if text else ()
        ):
            self.engine.run(batch, self.engine.wanted(confidence))
            batch.settle(needs_offsets=True)
            sentences += [batch.taggings_of(n)[0].words for n in range(len(batch))]
        return list(filter(None, sentences))

    def _tagged(
        self, batch: Batch, confidence: bool, forms: Sequence[Sequence[str]] = ()
    ) -> list[list[Word]]:
        self.engine.run(batch, self.engine.wanted(confidence))
        return [batch.taggings_of(n, forms[n] if forms else ())[0].words for n in range(len(batch))]


def _word_lattice(fst: Fst, scale: float) -> "WordLattice":
    from wfst_tagger.automata.word_lattice import lattice_of

    if not is_fst(fst):
        raise TaggerError(f"a lattice is a pynini.Fst, not {type(fst).__name__}")
    return lattice_of(fst, "the lattice", scale)
