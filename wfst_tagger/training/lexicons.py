"""How far a model trusts each lexicon that it is trained with.

Trust starts where it is for a lexicon that is given at tagging time. It can be learned only from
the words that the lexicon shares with the corpus, and a few of those say nothing of the others.
"""

from collections import Counter, defaultdict
from collections.abc import Container, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from wfst_tagger.errors import excerpt, notify
from wfst_tagger.lexicon.mapping import LabelMap, TagMapping
from wfst_tagger.lexicon.tagset import TagSet, labels_of
from wfst_tagger.lexicon.wordlist import Entry, WordList
from wfst_tagger.model import Model
from wfst_tagger.sentence import Reading, Sentence, Tag
from wfst_tagger.typography import plain

# Trust is learned from so many shared words, or from this share of the corpus's words.
ENOUGH_WORDS, ENOUGH_SHARE = 200, 0.2
SLIPS = 0.1  # with no greater share of those contradicted, a lexicon's other words are obeyed too
MOST_EXPLAINED, MOST_NAMED = 10, ENOUGH_WORDS  # of the contradicted words


class LexiconFile(NamedTuple):
    name: str
    entries: list[Entry]


class Lexicons(NamedTuple):
    trained: WordList
    obeyed: WordList


class Use(NamedTuple):
    lemma: str
    tag: Tag


class Contradiction(NamedTuple):
    form: str
    listed: list[Reading]
    uses: Counter[Use]  # that are not listed
    total: int  # of all its uses


def sorted_lexicons(
    files: Sequence[LexiconFile], corpus: Sequence[Sentence], tag_map: LabelMap, old: Model | None
) -> Lexicons:
    """Each file joins one of the lists of `old`. A notice says what the corpus contradicts."""
    trained = list(old.word_list.entries()) if old else []
    obeyed = list(old.obeyed_list.entries()) if old else []
    uses = _uses(corpus, old) if files else {}
    tags = sorted({use.tag for of_form in uses.values() for use in of_form} - {Tag()})
    mapping = TagMapping(TagSet([Tag(), *tags]), given=tag_map) if tags else None
    tokens = {token.lower() for sentence in corpus for _, token in sentence.multiwords.values()}
    for name, entries in files:
        shared, listed_tags = _shared(entries, uses), {entry.reading.tag for entry in entries}
        is_obeyed = len(shared) < min(ENOUGH_WORDS, ENOUGH_SHARE * len(uses))
        unknown = mapping.unknown(listed_tags) if mapping else []
        if mapping is None or unknown:
            trained += entries
            if unknown and is_obeyed:
                cause = f"the corpus has few of its tags, such as {unknown[0]}"
                effect = f"{len(shared):,} of its words, too few to show what they mean"
                notify(f"{name}: {cause}, and {effect}; see --tag-map")
            continue
        (obeyed if is_obeyed else trained).extend(entries)
        if is_obeyed:
            mapping.report_novelties(name, listed_tags)
        each = (_contradiction(form, shared[form], uses[form], mapping) for form in shared)
        found = list(filter(None, each))
        if not is_obeyed:
            obeyed += (entry for entry in entries if entry.reading.hard)
            if len(found) <= SLIPS * len(shared):
                obeyed += _of_new_words(entries, uses, tokens)
        _report(name, found, len(shared), is_obeyed)
    return Lexicons(WordList.of(trained), WordList.of(obeyed))


def _of_new_words(
    entries: list[Entry], forms: Container[str], tokens: Container[str]
) -> Iterator[Entry]:
    """Where one tag has several lemmas, the lemmatiser is left to choose, as it has learned to."""
    lemmas = Counter((entry.form, entry.reading.tag) for entry in set(entries))
    for entry in entries:
        form, reading, is_pattern = entry
        if not is_pattern and form not in forms and form.lower() not in tokens:
            is_open = lemmas[form, reading.tag] > 1 and not reading.hard
            yield Entry(form, reading._replace(lemma="")) if is_open else entry


def _uses(corpus: Sequence[Sentence], old: Model | None) -> dict[str, Counter[Use]]:
    """Of each form. A word that the corpus leaves open has an empty tag."""
    uses = defaultdict[str, Counter[Use]](Counter)
    for sentence in corpus:
        for at, form in enumerate(map(plain, sentence.forms)):
            tag = Tag() if at in sentence.allowed else sentence.tags[at]
            uses[form][Use(sentence.lemmas[at], tag)] += 1
    if old:
        for number, form in islice(enumerate(old.lexicon.forms), 1, None):
            for lemma, tag_number, count in old.lexicon.entries(number):
                uses[form][Use(lemma, old.tagset.tags[tag_number])] += round(count)
    return dict(uses)


def _shared(entries: list[Entry], uses: dict[str, Counter[Use]]) -> dict[str, list[Reading]]:
    """The readings that a lexicon gives to the corpus's forms."""
    words = WordList.of(entries)
    found = ((form, words.readings(form)) for form in uses)
    return {form: readings for form, readings in found if readings}


def _contradiction(
    form: str, listed: list[Reading], uses: Counter[Use], mapping: TagMapping
) -> Contradiction | None:
    """If most of a word's uses have a tag or a lemma that is not listed."""

    def fits(reading: Reading, use: Use) -> bool:
        lemmas = {reading.lemma, use.lemma} - {""}
        labels = labels_of(use.tag)
        names = {label.partition("=")[0] for label in labels}
        others = set(mapping.labels(reading.tag)).difference(labels)
        known = mapping.tagset.holders  # the corpus says nothing against a feature that it lacks
        return len(lemmas) < 2 and not any(
            o in known or o.partition("=")[0] in names for o in others
        )

    tagged = Counter({use: count for use, count in uses.items() if any(use.tag)})
    against = Counter(
        {u: count for u, count in tagged.items() if not any(fits(r, u) for r in listed)}
    )
    if 2 * against.total() > tagged.total():
        return Contradiction(form, listed, against, tagged.total())
    return None


def _report(name: str, found: list[Contradiction], shared: int, is_obeyed: bool) -> None:
    if not found:
        return
    found.sort(key=lambda one: -one.uses.total())
    outcome = "the model learns how far to trust it"
    if is_obeyed:
        outcome = "an entry is favoured, but only a `hard` one ousts the corpus's readings"
    share = f"{len(found):,} of the {shared:,} words that both have"
    lines = [f"{name}: the corpus contradicts {share}; {outcome}"]
    for form, (first, *others), uses, total in found[:MOST_EXPLAINED]:
        ((usual, count),) = uses.most_common(1)
        listed = f"{first.lemma} {first.tag}".strip() + " and more" * bool(others)
        seen = f"{usual.lemma} {usual.tag}".strip()
        lines.append(f"  {excerpt(form)}: listed as {listed}; {count} of {total} times {seen}")
    if rest := [one.form for one in found[MOST_EXPLAINED:MOST_NAMED]]:
        lines.append(f"  also: {', '.join(rest)}" + ", and more" * (len(found) > MOST_NAMED))
    notify("\n".join(lines))
