"""What the workbench shows of a grammar that is being edited."""

import re
import warnings
from collections import Counter, defaultdict
from collections.abc import Sequence

from wfst_tagger.errors import TaggerError
from wfst_tagger.evaluation import grammar
from wfst_tagger.evaluation.proposals import propose_rules
from wfst_tagger.files import Json
from wfst_tagger.inspection.drawing import draw
from wfst_tagger.inspection.explain import Explainer
from wfst_tagger.rules.grammar import Grammar
from wfst_tagger.rules.ruleset import RuleSet
from wfst_tagger.rules.syntax.texts import GrammarTexts
from wfst_tagger.sentence import Sentence
from wfst_tagger.tagging.engine import Engine

MOST_WORDS, READINGS, DRAWN_READINGS, EXAMPLES, CONFUSIONS, PROPOSALS = 80, 6, 3, 25, 12, 5


class Drafts:
    """Each method takes the text of the grammar, and returns JSON."""

    def __init__(self, engine: Engine, texts: GrammarTexts, gold: Sequence[Sentence]):
        self._base, self._texts, self._gold = engine, texts, gold
        self._latest: tuple[str, Engine, list[str]] | None = None

    def sentence(self, text: str, sentence: str) -> Json:
        engine = self._engine(text)[0]
        forms = [form for part in engine.split(sentence) for form in part.forms]
        if len(forms) > MOST_WORDS:
            raise TaggerError(f"the workbench shows up to {MOST_WORDS} words at a time")
        if not forms:
            return {"words": [], "lattice": ""}
        explainer, words = Explainer(engine, forms), []
        labels = {rule.label for rule in engine.additions.rules.program.rules}
        shares = explainer.confidences(engine.temperature)
        for at, explained in enumerate(explainer.explain().words):
            readings: list[Json] = [
                {"lemma": option.lemma, "tag": option.tag, "confidence": shares[at][option.tag]}
                | {"removed": option.broken or explainer.broken_by(at, rank)}
                | {"weighed": sorted(labels & option.costs.keys())}
                for rank, option in enumerate(explained.options)
            ]
            removed = [reading for reading in readings[READINGS:] if reading["removed"]]
            words.append({"form": explained.form, "readings": (readings[:READINGS] + removed[:3])})
        return {"words": words, "lattice": draw(explainer.explain(DRAWN_READINGS))}

    def measure(self, text: str) -> Json:
        try:
            engine, notices = self._engine(text)
        except TaggerError as fault:
            return {"error": self._placed(str(fault).partition("\n")[0])}
        found, confused = grammar.report(engine, self._gold), defaultdict[object, list[Json]](list)
        for example in found.errors:
            confused[example.gold, example.after].append(example._asdict())
        counts = Counter((example.gold, example.after) for example in found.errors)
        return {
            "notices": list(map(self._placed, notices)),
            "words": found.words,
            "before": found.before,
            "after": found.after,
            "rules": [_effect(effect) for effect in found.effects],
            "confusions": [
                {"gold": gold, "tagged": tag, "count": n}
                | {"examples": confused[gold, tag][:EXAMPLES]}
                for (gold, tag), n in counts.most_common(CONFUSIONS)
            ],
        }

    def propose(self, text: str, gold: str, tagged: str) -> Json:
        found = propose_rules(self._engine(text)[0], self._gold, PROPOSALS, (gold, tagged))
        return {"proposals": [proposal._asdict() for proposal in found]}

    def _engine(self, text: str) -> tuple[Engine, list[str]]:
        if not self._latest or self._latest[0] != text:
            rules = RuleSet([Grammar(self._texts.edited(text))])
            with warnings.catch_warnings(record=True) as notices:
                warnings.simplefilter("always")
                rules.report("joint")
            engine = self._base.replace(additions=self._base.additions.replace(rules=rules))
            self._latest = text, engine, [str(notice.message) for notice in notices]
        return self._latest[1:]

    def _placed(self, message: str) -> Json:
        found = re.match(rf"{re.escape(self._texts.main)}(?::(\d+))?(?::\d+)?: (.*)", message)
        line = int(found[1]) if found and found[1] else None
        return {"line": line, "message": found[2] if found else message}


def _effect(effect: grammar.Effect) -> Json:
    kinds = {"fixes": effect.fixed, "breaks": effect.broken}
    rule = {"label": effect.rule.label, "line": effect.rule.line, "fires": effect.fires}
    examples = {
        kind: [example._asdict() for example in found[:EXAMPLES]] for kind, found in kinds.items()
    }
    return rule | {kind: len(found) for kind, found in kinds.items()} | {"examples": examples}
