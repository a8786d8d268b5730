"""Words that a corpus leaves open: which tags each may have, and which it most likely has.

A grammar narrows the ambiguous ones, and EM chooses among what is left. An HMM of the settled
words then fills in the untagged ones, and the columns that are missing.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence

from wfst_tagger.errors import TaggerError, notify
from wfst_tagger.lexicon.sources import FixedTag
from wfst_tagger.model import Model
from wfst_tagger.rules.ruleset import RuleSet
from wfst_tagger.sentence import MISSING, UNANALYSED, Reading, Sentence, Tag, plain_tag
from wfst_tagger.tagging.engine import Engine
from wfst_tagger.tagging.hard_rules import HardRules
from wfst_tagger.training.corpus.corrections import Preferences, report_choices
from wfst_tagger.training.corpus.em import likeliest_readings
from wfst_tagger.training.inputs import Setup
from wfst_tagger.training.ngrams.counted import CountedCorpus


def is_guessed(sentence: Sentence, word: int) -> bool:
    """Whether the corpus lists no whole tag for a word."""
    allowed = sentence.allowed.get(word)
    return allowed is not None and (not allowed or MISSING in allowed[0])


def hmm_of_settled(corpus: Sequence[Sentence], setup: Setup) -> Model:
    """An HMM whose lexicon lacks the words that have only been guessed."""
    return CountedCorpus(corpus, setup, hidden=is_guessed).hmm


def completed(corpus: Sequence[Sentence], rules: RuleSet, setup: Setup) -> list[Sentence]:
    """The corpus with a tag for every word. Those that were open stay in `allowed`."""
    if not any(sentence.allowed for sentence in corpus):
        return list(corpus)
    _report(corpus)
    corpus = [s.replace(tags=[*s.tags], lemmas=[*s.lemmas], allowed={**s.allowed}) for s in corpus]
    if any(len(readings) > 1 for sentence in corpus for readings in sentence.readings):
        _choose(corpus, rules, setup)
    if any(is_guessed(sentence, word) for sentence in corpus for word in sentence.allowed):
        _guess_alone(corpus)
        engine = Engine.of(hmm_of_settled(corpus, setup))
        for sentence in setup.progress([s for s in corpus if s.allowed], "filling gaps"):
            _guess_in_context(sentence, engine)
    return corpus


def _report(corpus: Sequence[Sentence]) -> None:
    sorts = Counter(
        "untagged" if not tags else "with a column missing" if MISSING in tags[0] else "ambiguous"
        for sentence in corpus
        for tags in sentence.allowed.values()
    )
    settled = sum(len(sentence.forms) for sentence in corpus) - sorts.total()
    listed = ", ".join(f"{count:,} {sort}" for sort, count in sorted(sorts.items()))
    notify(f"the corpus has {settled:,} words with one reading, {listed}")


def _choose(corpus: Sequence[Sentence], rules: RuleSet, setup: Setup) -> None:
    hard_rules, progress = HardRules(rules, {}, None), setup.progress
    preferences = Preferences(corpus, setup.corrections)
    for sentence in progress(corpus, "running the grammar") if rules.grammars else ():
        if sentence.allowed and sentence.readings:
            given = [readings or UNANALYSED for readings in sentence.readings]
            sentence.readings = list(sentence.readings)
            for at, word in enumerate(hard_rules.narrow(sentence.forms, given)):
                if kept := [r for n, r in enumerate(given[at]) if n in word.sources]:
                    sentence.readings[at] = tuple(kept)
    cohorts = [[_readings(s, at) for at in range(len(s.forms))] for s in corpus]
    factors = [list(map(preferences.of, s.forms, c)) for s, c in zip(corpus, cohorts, strict=True)]
    for sentence, chosen in zip(
        corpus, likeliest_readings(cohorts, factors, progress), strict=True
    ):
        for at in list(sentence.allowed):
            for reading in chosen[at][:1]:
                sentence.lemmas[at], sentence.tags[at] = reading.lemma, plain_tag(reading.tag)
                sentence.allowed[at] = tuple({plain_tag(r.tag): 0 for r in chosen[at]})
    report_choices(corpus, [[n for n, r in enumerate(words) if len(r) > 1] for words in cohorts])


def _readings(sentence: Sentence, word: int) -> Sequence[Reading]:
    if word in sentence.allowed:
        return sentence.readings[word] if sentence.readings else ()
    return [Reading(sentence.lemmas[word] or sentence.forms[word], str(sentence.tags[word]))]


def _guess_alone(corpus: Sequence[Sentence]) -> None:
    """A first guess: the commonest tag that is allowed, of the form or else of the rarest forms."""
    seen = defaultdict[str, Counter[Tag]](Counter)
    for sentence in corpus:
        for form, tag in zip(sentence.forms, sentence.tags, strict=True):
            if any(tag):
                seen[form][tag] += 1
    if not seen:
        raise TaggerError(f"{corpus[0].file}: no word has a whole tag")
    common = [tag for tag, _ in Counter(t for tags in seen.values() for t in tags).most_common()]
    for sentence in corpus:
        for at in [word for word in sentence.allowed if is_guessed(sentence, word)]:
            (partial,) = sentence.allowed[at] or [Tag(MISSING, MISSING, MISSING)]
            of_form = [tag for tag, _ in seen.get(sentence.forms[at], Counter()).most_common()]
            found = next(filter(partial.allows, of_form), None)
            if found := found or next(filter(partial.allows, common), None):
                sentence.tags[at] = found
            else:  # nothing agrees with it, so it is a tag of its own
                sentence.tags[at] = _filled(partial)
                del sentence.allowed[at]


def _filled(partial: Tag) -> Tag:
    return Tag(*("" if column == MISSING else column for column in partial))


def _guess_in_context(sentence: Sentence, engine: Engine) -> None:
    given: list[Sequence[Reading] | FixedTag | None] = []
    for at, tag in enumerate(sentence.tags):
        if not is_guessed(sentence, at):
            given.append([Reading("", str(tag))])
        else:
            given.append(
                FixedTag(_filled(sentence.allowed[at][0])) if sentence.allowed[at] else None
            )
    for at, word in enumerate(engine.tag(sentence.forms, given=given)):
        tag, allowed = Tag(word.upos, word.xpos, word.feats), sentence.allowed.get(at)
        is_allowed = is_guessed(sentence, at) and (not allowed or allowed[0].allows(tag))
        if is_allowed and str(tag) in engine.model.tagset.numbers:
            sentence.tags[at] = tag
