"""Collects edit scripts and known lemmas, and fits the lemmatiser's weights."""

import zlib
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import accumulate, chain

from wfst_tagger.automata.ranker import Ranker
from wfst_tagger.automata.symbols import Symbols
from wfst_tagger.automata.tables import Arrays, nested
from wfst_tagger.lattices.builder import LatticeBuilder
from wfst_tagger.lemmas.lemmatiser import LemmaTables, plain_lemma
from wfst_tagger.lexicon.lexicon import Lexicon
from wfst_tagger.lexicon.sources import Sources
from wfst_tagger.lexicon.tagset import TagSet
from wfst_tagger.sentence import ABBREVIATED, MISSPELT
from wfst_tagger.training.ngrams.vocabulary import LexiconCompiler
from wfst_tagger.training.settings import HMM_GUESSER
from wfst_tagger.training.text.edits import Change, Changes, Edit, Pair
from wfst_tagger.training.text.inflections import learn_inflections
from wfst_tagger.training.text.scripts import learn_script

EDITS_BY_TAG = 12
EDITS_BY_POS = 4
LONGEST_ENDING = 16
EPOCHS = 3
RATE = 0.06


class LemmaLearner:
    """Each reading counts once."""

    def __init__(self, compiler: LexiconCompiler, tagset: TagSet):
        self._counts, self._tagset = compiler.counts, tagset
        rows = [row for row in self._counts.tables["words"].rows.tolist() if row[2]]
        irregular = {*tagset.holding([MISSPELT]), *tagset.holding([ABBREVIATED])}
        self._rows = [row for row in rows if row[1] not in irregular] or rows
        self._tables, changes = _tables(compiler, self._rows, tagset) if rows else ({}, Changes(()))
        fronts = changes.fronts if changes.are_fronts_telling else []
        self.fronts = list(dict.fromkeys((old, new) for _, old, new in fronts))

    def learn(self, lexicon: Lexicon, sources: Sources) -> Arrays:
        """The lemmatiser's arrays; none if the corpus has no lemmas."""
        counts, rows = self._counts, self._rows
        if not rows:
            return {}
        untrained = Ranker.untrained(20 * len(rows)).fit(0, 0)
        lemmas = LemmaTables(self._tables, len(counts.lemmas)), untrained
        builder = LatticeBuilder(self._tagset, lexicon, HMM_GUESSER, sources, lemmas)
        ranker = builder.cohorts.teach_lemmas(
            (counts.forms[form], initial, tag, counts.lemmas[lemma])
            for form, tag, lemma, initial in rows
        )
        return {**self._tables, "weights": ranker.fit(EPOCHS, RATE)}


def _tables(
    compiler: LexiconCompiler, rows: list[list[int]], tagset: TagSet
) -> tuple[Arrays, Changes]:
    lemmas, pos_of = compiler.counts.lemmas, list(tagset.arrays["pos"])
    edited: list[tuple[int, Pair]] = []
    pairs: list[tuple[int, Pair]] = []
    scripts: Counter[tuple[int, str, Edit]] = Counter()
    lemmas_of = defaultdict[tuple[str, Edit], set[str]](set)
    forms_of, spellings_of = defaultdict[str, set[str]](set), defaultdict[str, list[int]](list)
    pos_bits: defaultdict[str, int] = defaultdict(int)
    marked: list[tuple[str, str]] = []
    for form, tag, lemma in dict.fromkeys((compiler.lower[row[0]], row[1], row[2]) for row in rows):
        spelling = lemmas[lemma]
        plain = spelling if spelling == form else plain_lemma(spelling, form)
        forms_of[plain].add(form)
        spellings_of[plain].append(lemma)
        pos_bits[plain] |= 1 << pos_of[tag] % 30
        if len(plain) < len(spelling):
            marked += [(sign, spelling) for sign in set(spelling.lower()) - set(plain)]
        pairs.append((tag, Pair(form, plain, pos_of[tag])))
        if plain != form:
            edited.append((tag, Pair(form, plain, pos_of[tag])))
    changes = Changes(pair for _, pair in edited)
    for tag, pair in edited:
        for ending, edit in changes.scripts(pair):
            scripts.update([(tag, ending, edit), (-pair.pos, ending, edit)])
            lemmas_of[ending, edit].add(pair.lemma)

    filed: dict[str, list[Edit]] = {}
    for (group, ending, edit), count in scripts.most_common():
        if len(ending) <= LONGEST_ENDING and (group > 0 or count > 1):
            for start in range(len(ending), -1, -1):  # a search stops at an ending that has no row
                edits = filed.setdefault(f"{group} {ending[start:]}", [])
            if len(edits) < (EDITS_BY_TAG if group > 0 else EDITS_BY_POS):
                edits.append(edit)
    used = [affix for edits in filed.values() for edit in edits for affix in edit]
    support = [len(lemmas_of[key.partition(" ")[2], edit]) for key in filed for edit in filed[key]]
    changed = [text for c in (*changes.fronts, *changes.insides) for text in (c.old, c.new)]
    affixes = {affix: number for number, affix in enumerate(dict.fromkeys(used + changed))}
    signs = Counter(sign for sign, _ in sorted(marked)).most_common(1)
    mark = signs[0][0] if signs and signs[0][1] > len(forms_of) / 100 else ""
    heads = Counter(text.lower().partition(mark)[0] for sign, text in set(marked) if sign == mark)
    symbols = {
        "endings": list(filed),
        "affixes": list(affixes),
        "known": list(forms_of),
        "heads": sorted(head for head, count in heads.items() if count > 1),
    }
    return {
        **dict(chain(*(nested(n, Symbols.of(s).arrays).items() for n, s in symbols.items()))),
        "firsts": array("i", accumulate(map(len, filed.values()), initial=0)),
        "edits": array("i", [affixes[affix] for affix in used]),
        "forms": array("i", map(len, forms_of.values())),
        "spellings": array("i", [max(sorted(set(s)), key=s.count) for s in spellings_of.values()]),
        "pos_bits": array("i", pos_bits.values()),
        "mark": mark.encode(),
        "support": array("i", support),
        "fronts": _stored(changes.fronts, affixes),
        "telling_fronts": array("i", [changes.are_fronts_telling]),
        "insides": _stored(changes.insides, affixes),
        "inside_support": array("i", changes.inside_support()),
        "irregular_insides": array("i", changes.irregular_insides(lemmas_of)),
        **(
            nested("pieces", _pieces({lemmas[row[2]] for row in rows}, mark, tagset))
            if mark
            else {}
        ),
        **nested("inflections", learn_inflections((t, changes.past_front(p)) for t, p in pairs)),
        **nested("script", learn_script({*compiler.counts.forms[1:], *lemmas[1:]})),
    }, changes


def _stored(changes: list[Change], affixes: dict[str, int]) -> "array[int]":
    return array("i", [n for c in changes for n in (c.pos, affixes[c.old], affixes[c.new])])


def _pieces(lemmas: Iterable[str], mark: str, tagset: TagSet) -> Arrays:
    """How many lemmas have each piece; and each XPOS's parts, which may stand for pieces."""
    as_first, as_later = Counter[str](), Counter[str]()
    for first, *later in (lemma.split(mark) for lemma in {lemma.lower() for lemma in lemmas}):
        as_first[first] += 1
        as_later.update(set(later))
    texts = sorted({*as_first, *as_later} - {""})
    parts = [tag.xpos.split(mark) for tag in tagset.tags]
    return {
        **nested("texts", Symbols.of(texts).arrays),
        "as_first": array("i", [as_first[text] for text in texts]),
        "as_later": array("i", [as_later[text] for text in texts]),
        "parts": array("i", [zlib.crc32(part.encode()) >> 1 for part in chain(*parts)]),
        "part_firsts": array("i", accumulate(map(len, parts), initial=0)),
    }
