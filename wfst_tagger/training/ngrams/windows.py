"""A corpus as counted windows of words, each seen through a design's views."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from wfst_tagger.automata.lattice import View
from wfst_tagger.automata.phases import Floats, Ints, distinct
from wfst_tagger.errors import TaggerError
from wfst_tagger.lattices.views import LabelView
from wfst_tagger.lexicon.lexicon import lower_case
from wfst_tagger.lexicon.tagset import TagSet
from wfst_tagger.sentence import Sentence, composed
from wfst_tagger.training.design import SKIP, Design, Ngram, did_you_mean
from wfst_tagger.training.ngrams.counts import Counts, Table
from wfst_tagger.typography import plain

STOCK_VIEWS = {"tag": View.TAG, "entry": View.ENTRY, "form": View.WORD}
WORD_PARTS = ("form", "lemma", "entry")
TAG_PARTS = ("tag", "upos", "xpos", "feats")


class Column(NamedTuple):
    """The word at one place of each window, by the numbers of `Counts`. 0 is the boundary."""

    tag: Ints
    form: Ints | None = None
    lemma: Ints | None = None


class Windows:
    """The counts that a model stores serve where they can, so such n-grams can be updated.

    `words` are those that the lexicon was compiled from. If the corpus `is_part` of the counted
    one, the stored counts do not serve.
    """

    def __init__(
        self,
        counts: Counts,
        tagset: TagSet,
        corpus: Sequence[Sentence] | None,
        words: Table,
        is_part: bool,
    ):
        self._counts, self._tagset, self._corpus, self._words = counts, tagset, corpus, words
        self._is_part = is_part
        self.views: dict[str, LabelView] = {}  # those that a lattice does not have by itself

    def check(self, design: Design) -> None:
        """Refuse a view that means nothing in this corpus, before any time is spent."""
        for view in {view: 0 for ngram in design.ngrams for view in ngram.views if view != SKIP}:
            self._tag_classes(view, design)
            if "lemma" in view.split("+") and len(self._counts.lemmas) < 2:
                raise design.error(view, "the corpus has no lemmas; write form in place of lemma")

    def number(self, view: str) -> int | None:
        """A view's number in the lattice, once it has been counted."""
        if view == SKIP or view in STOCK_VIEWS:
            return STOCK_VIEWS.get(view)
        return len(View) + list(self.views).index(view)

    def counted(self, ngram: Ngram, design: Design) -> Table:
        """Each distinct window, with a column for each word that is not skipped.

        An emission's windows are those of words, and have the word's tag as one more column.
        """
        columns, counts = self._stored(ngram) or self._from_corpus(ngram)
        seen = zip(ngram.views, columns, strict=True)
        labels = [self._labels(view, column, design) for view, column in seen if view != SKIP]
        is_known = np.min(labels, axis=0) >= 0  # an untagged word has no entry
        if ngram.estimate == "emission":
            labels.append(columns[ngram.views.index("entry")].tag)
            is_known &= labels[-1] > 0
        return Table.of(*(column[is_known] for column in labels), counts=counts[is_known])

    def _stored(self, ngram: Ngram) -> tuple[list[Column], Floats] | None:
        views, tables = ngram.views, self._counts.tables
        parts = [set(view.split("+")) & set(WORD_PARTS) for view in views]
        if self._is_part or any("lemma" in of_view for of_view in parts):
            return None
        if ngram.estimate == "emission":
            centre = views.index("entry")
            if centre > 1 or sum(map(bool, parts)) > 1:
                return None
            form, tag, before, after = tables["contexts"].rows.T
            around = [Column(before), Column(tag, form), Column(after)][1 - centre :]
            return around[: len(views)], tables["contexts"].counts
        if len(views) <= 3 and not any(parts):
            columns = list(map(Column, tables["trigrams"].rows.T))
            return columns[-len(views) :], tables["trigrams"].counts
        if len(views) <= 2 and all(
            v in STOCK_VIEWS for v, p in zip(views, parts, strict=True) if p
        ):
            form, tag, next_form, next_tag = tables["pairs"].rows.T
            columns = [Column(tag, form), Column(next_tag, next_form)]
            return columns[-len(views) :], tables["pairs"].counts
        return None

    def _from_corpus(self, ngram: Ngram) -> tuple[list[Column], Floats]:
        """A window ends at each word, and at the boundary after each sentence."""
        if self._corpus is None:
            cause = f"the n-gram {ngram.name!r} needs the sentences, which a model does not keep"
            raise TaggerError(f"{cause}; train on both corpora, without --update")
        text, sizes = self._text, [len(sentence.forms) + 1 for sentence in self._corpus]
        ends = np.arange(len(text))
        starts = np.repeat(np.cumsum(sizes) - sizes, sizes)
        columns = []
        for back in reversed(range(len(ngram.views))):
            inside = ends - back >= starts
            columns.append(Column(*(text[np.maximum(ends - back, 0)] * inside[:, None]).T))
        return columns, np.ones(len(text))

    @cached_property
    def _text(self) -> Ints:
        """A row of tag, form and lemma for each word, and one of zeros after each sentence."""
        counts, rows = self._counts, list[tuple[int, int, int]]()
        tags = {tag: number for number, tag in enumerate(counts.tags)}
        forms = {form: number for number, form in enumerate(counts.forms)}
        lemmas = {lemma: number for number, lemma in enumerate(counts.lemmas)}
        for sentence in self._corpus or ():
            words = zip(sentence.tags, sentence.forms, sentence.lemmas, strict=True)
            rows += [(tags[t], forms[plain(f)], lemmas[composed(m)]) for t, f, m in words]
            rows.append((0, 0, 0))
        return np.array(rows, np.int64).reshape(-1, 3)

    def _labels(self, view: str, column: Column, design: Design) -> Ints:
        if view == "tag":
            return column.tag
        if view == "entry":
            return self._entries(column)
        if view == "form":
            return np.asarray(self._word_labels[column.form])
        parts = view.split("+")
        tag_classes = self._tag_classes(view, design)
        if not set(parts) & set(WORD_PARTS):
            self.views.setdefault(view, LabelView.of(tag_classes.tolist()))
            return np.asarray(tag_classes[column.tag])
        forms = self._lower_classes if {"form", "entry"} & set(parts) else {}
        lemmas = {m: n for n, m in enumerate(self._counts.lemmas) if n} if "lemma" in parts else {}
        form_classes = np.array([forms.get(lower_case(form), 0) for form in self._counts.forms])

        def classes(words: Column) -> Ints:
            lemma = words.lemma if lemmas and words.lemma is not None else 0 * words.tag
            return np.stack([tag_classes[words.tag], form_classes[words.form], lemma], axis=1)

        combinations = distinct(classes(Column(*self._text.T)))[0]
        self.views.setdefault(
            view, LabelView.of(tag_classes.tolist(), forms, lemmas, combinations.tolist())
        )
        return distinct(np.r_[combinations, classes(column)])[2][len(combinations) :]

    def _entries(self, column: Column) -> Ints:
        """The lexicon's numbers; -1 for a reading that is not in it."""
        assert column.form is not None
        words, width = self._words.rows, len(self._tagset)
        known = np.unique(np.r_[0, words[:, 0] * width + words[:, 1]])
        asked = column.form * width + column.tag
        found = np.searchsorted(known, asked).clip(max=len(known) - 1)
        return np.where(known[found] == asked, found, -1)

    @cached_property
    def _word_labels(self) -> Ints:
        """Each form's number in lower case if the corpus has that, and else its own."""
        numbers = {form: number for number, form in enumerate(self._counts.forms)}
        return np.array([numbers.get(lower_case(form), n) for form, n in numbers.items()])

    @cached_property
    def _lower_classes(self) -> dict[str, int]:
        lower = dict.fromkeys(map(lower_case, self._counts.forms[1:]))
        return {form: number for number, form in enumerate(lower, 1)}

    def _tag_classes(self, view: str, design: Design) -> Ints:
        """Tags that look alike in a view have one class. The boundary has class 0 to itself."""
        parts = [part for part in view.split("+") if part not in ("form", "lemma")]
        columns = [self._values(part, view, design) for part in parts]
        values = [tuple(column[tag] for column in columns) for tag in range(1, len(self._tagset))]
        numbers = {value: number for number, value in enumerate(dict.fromkeys(values), 1)}
        return np.array([0, *map(numbers.__getitem__, values)])

    def _values(self, part: str, view: str, design: Design) -> list[str]:
        """What each tag has of a column, of a feature such as `Case`, or of one sub-label."""
        tags, labels = self._tagset.tags, self._tagset.labels
        if part in ("tag", "entry"):
            return list(map(str, tags))
        if part == "upos":
            return [(*of_tag, "")[0] for of_tag in labels]
        if part in TAG_PARTS:
            return [getattr(tag, part) for tag in tags]
        features = {label: _feature_of(label) for label in self._tagset.label_numbers}
        asked = {label for label, name in features.items() if name.lower() == part.lower()}
        asked = asked or {part} & features.keys()
        if not asked:
            names = sorted(set(features.values()) - {""})
            advice = did_you_mean(part, [*WORD_PARTS, *TAG_PARTS, *names])
            raise design.error(view, f"no tag of the corpus has {part!r}; {advice}")
        return ["|".join(label for label in of_tag if label in asked) for of_tag in labels]


def _feature_of(label: str) -> str:
    """`Case` for `Case=Nom`, and `CASE` for `[CASE=NOM]`."""
    name, equals, _ = label.removeprefix("[").partition("=")
    return name if equals else ""
