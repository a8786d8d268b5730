"""Rules proposed from a model's errors, in the manner of Brill (1995).

Rules are drawn from three quarters of the corpus. One is kept if it makes the right tags likelier
both there and in the rest, where its gain is counted. So a gain is a little flattering.
"""

import math
import sys
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from wfst_tagger.arguments import checked_count
from wfst_tagger.decoding.decoder import Decoder
from wfst_tagger.evaluation.conditions import Seen, conditions, labels
from wfst_tagger.evaluation.induction import Doubt, Induction
from wfst_tagger.files import FilePath
from wfst_tagger.formats.corpus import read_corpus
from wfst_tagger.rules.grammar import Grammar
from wfst_tagger.rules.ruleset import RuleSet
from wfst_tagger.rules.syntax.texts import GrammarTexts
from wfst_tagger.sentence import Sentence, Tag
from wfst_tagger.tagger import Tagger
from wfst_tagger.tagging.engine import Engine

RUN, EVERY = 8, 4  # sentences are held out in runs of so many, one run in so many
LEAST_GAIN = 0.2  # in log-likelihood
TRIES = 6  # for each rule that is asked for
SURE = 0.8  # the confidence from which a label can be a context
FLOOR = 0.1  # under a right tag's confidence, so that no hopeless word outweighs the others
LEAST_SHARE = 1e-3  # of a reading's probability, for a rule to be able to bring it out


class Proposal(NamedTuple):
    rule: str  # in CG-3, with its weight
    gain: int  # words, on the sentences that it was not drawn from
    words: int  # in those sentences


def suggest_rules(tagger: Tagger, gold: FilePath, n: int = 20) -> list[Proposal]:
    """Up to n rules that mend the tagger's errors on an annotated file, the best first."""
    return propose_rules(tagger.engine, read_corpus([gold]), checked_count(n, "n", least=0))


def propose_rules(
    engine: Engine, gold: Sequence[Sentence], n: int = 20, confusion: tuple[str, str] | None = None
) -> list[Proposal]:
    """The best first. With a `confusion` of a gold tag and a chosen one, only rules for that."""
    run = max(1, min(RUN, len(gold) // 6))
    trial = [sentence for number, sentence in enumerate(gold) if number // run % EVERY == EVERY - 1]
    drawn = [sentence for number, sentence in enumerate(gold) if number // run % EVERY < EVERY - 1]
    induction = Induction(
        [word for sentence in drawn for word in _doubts(engine, sentence)], confusion
    )
    size, found = sum(len(sentence.forms) for sentence in trial), list[Proposal]()
    on_trial, on_drawn = _likelihood(engine, trial), _likelihood(engine, drawn)
    right = _right(engine, trial)
    for rule in islice(induction.rules(), min(TRIES * n, sys.maxsize)):
        tried = _with_rule(engine, text := rule.text(engine.temperature))
        if (new_trial := _likelihood(tried, trial)) <= on_trial + LEAST_GAIN:
            continue
        if (new_drawn := _likelihood(tried, drawn)) <= on_drawn + LEAST_GAIN:
            continue  # a rule moves the words of its context too, which induction does not see
        found.append(Proposal(text, (after := _right(tried, trial)) - right, size))
        engine, on_trial, on_drawn, right = tried, new_trial, new_drawn, after
        if len(found) == n:
            break
    return found


def _with_rule(engine: Engine, rule: str) -> Engine:
    grammars = [*engine.additions.rules.grammars, Grammar(GrammarTexts("", {}).edited(rule))]
    return engine.replace(additions=engine.additions.replace(rules=RuleSet(grammars)))


def _right(engine: Engine, gold: Iterable[Sentence]) -> int:
    pairs = chain.from_iterable(zip(engine.tag(s.forms), s.tags, strict=True) for s in gold)
    return sum(word.tag == str(tag) for word, tag in pairs)


def _options(decoder: Decoder, temperature: float, length: int) -> Iterator[dict[Tag, float]]:
    decoder.best()  # which brings in the rules that matter
    shares = decoder.confidences(temperature)
    for at in range(length):
        pairs = zip(decoder.builder.tags_of(at), decoder.lattice.arcs_of(at), strict=True)
        yield {tag: shares[arc] for tag, arc in pairs if shares[arc] > LEAST_SHARE}


def _likelihood(engine: Engine, gold: Iterable[Sentence]) -> float:
    """The sum of the logarithms of the right tags' confidences, each with a floor."""
    total = 0.0
    for sentence in gold:
        options = _options(engine.load(sentence.forms), engine.temperature, len(sentence.forms))
        shares = (
            posteriors.get(tag, 0) for posteriors, tag in zip(options, sentence.tags, strict=True)
        )
        total += sum(math.log(share + FLOOR) for share in shares)
    return total


def _doubts(engine: Engine, sentence: Sentence) -> Iterator[Doubt]:
    """The words that are settled in the corpus, and that a rule could change."""
    decoder, seen = engine.load(sentence.forms), []
    chosen = decoder.builder.readings_on(decoder.best().arcs)
    options = list(_options(decoder, engine.temperature, len(chosen)))
    for form, reading, posteriors in zip(sentence.forms, chosen, options, strict=True):
        share = {
            label: sum(posteriors[tag] for tag in posteriors if label in labels(tag))
            for label in labels(reading.tag)
        }
        seen.append(Seen(form, reading.lemma, [label for label in share if share[label] > SURE]))
    for at, contexts in enumerate(conditions(seen)):
        if len(options[at]) > 1 and sentence.tags[at] in options[at] and at not in sentence.allowed:
            yield Doubt(options[at], sentence.tags[at], chosen[at].tag, contexts)
