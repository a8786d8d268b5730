"""Collects edit scripts and known lemmas, and fits the lemmatiser's weights."""

from array import array
from collections import Counter, defaultdict
from difflib import SequenceMatcher
from itertools import accumulate, chain
from os.path import commonprefix

from wfst_tagger.automata.ranker import Ranker
from wfst_tagger.automata.symbols import Symbols
from wfst_tagger.automata.tables import Arrays, nested
from wfst_tagger.lattices.builder import LatticeBuilder
from wfst_tagger.lemmas.lemmatiser import LemmaTables, plain_lemma
from wfst_tagger.lexicon.lexicon import Lexicon
from wfst_tagger.lexicon.sources import Sources
from wfst_tagger.training.ngrams.vocabulary import LexiconCompiler
from wfst_tagger.training.settings import HMM_GUESSER

EDITS_BY_TAG = 12
EDITS_BY_POS = 4
LONGEST_ENDING = 16
EPOCHS = 3
RATE = 0.06

Edit = tuple[str, str, str]  # the prefix to cut, the prefix to add, the ending to add


def edit_script(form: str, lemma: str) -> tuple[str, Edit]:
    """The ending to cut, and the rest of the edit, that keep most of `form` in `lemma`."""
    start, lemma_start = 0, 0
    size = len(lemma) if form.startswith(lemma) else len(commonprefix([form, lemma]))
    if size < min(3, len(lemma) - 1) and max(len(form), len(lemma)) < 60:
        match = SequenceMatcher(None, form, lemma).find_longest_match()
        if match.size > max(size + 1, 2):
            start, lemma_start, size = match
    return form[start + size :], (form[:start], lemma[:lemma_start], lemma[lemma_start + size :])


def learn_lemmas(compiler: LexiconCompiler, lexicon: Lexicon, sources: Sources) -> Arrays:
    """The lemmatiser's arrays; none if the corpus has no lemmas. Each reading counts once."""
    counts, tagset = compiler.counts, sources.mapping.tagset
    rows = [row for row in counts.tables["words"].rows.tolist() if row[2]]
    if not rows:
        return {}
    tables = _tables(compiler, rows, list(tagset.arrays["pos"]))
    lemmas = LemmaTables(tables, len(counts.lemmas)), Ranker.untrained(20 * len(rows)).fit(0, 0)
    builder = LatticeBuilder(tagset, lexicon, HMM_GUESSER, sources, lemmas)
    builder.teach_lemmas(
        (counts.forms[form], initial, tag, counts.lemmas[lemma])
        for form, tag, lemma, initial in rows
    )
    return {**tables, "weights": builder.lemmatiser.ranker.fit(EPOCHS, RATE)}


def _tables(compiler: LexiconCompiler, rows: list[list[int]], pos_of: list[int]) -> Arrays:
    lemmas = compiler.counts.lemmas
    scripts: Counter[tuple[int, str, Edit]] = Counter()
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
        if plain != form:
            ending, edit = edit_script(form, plain)
            scripts.update([(tag, ending, edit), (-pos_of[tag], ending, edit)])

    filed: dict[str, list[Edit]] = {}
    for (group, ending, edit), count in scripts.most_common():
        if len(ending) <= LONGEST_ENDING and (group > 0 or count > 1):
            for start in range(len(ending), -1, -1):  # a search stops at an ending that has no row
                edits = filed.setdefault(f"{group} {ending[start:]}", [])
            if len(edits) < (EDITS_BY_TAG if group > 0 else EDITS_BY_POS):
                edits.append(edit)
    used = [affix for edits in filed.values() for edit in edits for affix in edit]
    affixes = {affix: number for number, affix in enumerate(dict.fromkeys(used))}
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
    }
