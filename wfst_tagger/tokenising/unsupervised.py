"""Words with no treebank, by branching entropy and description length (Zhikov and others 2010).

A first cut falls where the next and the previous letter are hardest to foresee. Cuts are then
added and removed for as long as that shortens the text's code, its lexicon included.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, pairwise

from wfst_tagger.arguments import checked_text

LONGEST_CONTEXT = 4
THRESHOLDS = 12  # steps of the search for the first cut
MOST_ROUNDS = 6
LONGEST_WORD = 40


def segment(lines: Iterable[str]) -> list[str]:
    """Each line with spaces between its words. Any that it has already are kept as cuts."""
    pieces = [checked_text(line, "a line").split() for line in lines]
    texts = list(chain.from_iterable(pieces))
    words = iter(_Text(texts).words() if texts else ())
    return [" ".join(" ".join(next(words)) for _ in stretches) for stretches in pieces]


def _xlogx(count: int) -> float:
    return count * math.log2(count) if count > 0 else 0.0


class _Code:
    """The bits for a text's words, and for the spelling of each distinct one."""

    def __init__(self, words: Iterable[str], size: int):
        self.words, self._letters = Counter[str](), Counter[str]()
        self._tokens = self._spelt = 0
        self._sum, self._per_word = 0.0, math.log2(size) / 2
        self.change(Counter(words))

    def length(self) -> float:
        whole = _xlogx(self._tokens) + _xlogx(self._spelt) - self._sum
        return whole + self._per_word * len(self.words)

    def change(self, changes: Mapping[str, int], sign: int = 1) -> None:
        for word, change in changes.items():
            old = self.words[word]
            new = self.words[word] = old + sign * change
            self._tokens += new - old
            self._sum += _xlogx(new) - _xlogx(old)
            if not new:
                del self.words[word]
            if step := bool(new) - bool(old):
                self._spelt += step * len(word)
                for letter in word:
                    count = self._letters[letter]
                    self._letters[letter] = count + step
                    self._sum += _xlogx(count + step) - _xlogx(count)

    def shortens(self, left: str, right: str, splits: int) -> bool:
        """Split so many uses of a word, or join them if that is below 0, if it saves bits."""
        changes = {left + right: -splits, left: splits}
        changes[right] = changes.get(right, 0) + splits
        before = self.length()
        self.change(changes)
        if self.length() < before - 1e-6:
            return True
        self.change(changes, -1)
        return False


class _Text:
    """Unspaced stretches as one string, with a mark at each place where a word starts."""

    def __init__(self, texts: Sequence[str]):
        self._sizes, self._text = list(map(len, texts)), "".join(texts)
        self._edges = bytearray().join(b"\1" + bytes(size - 1) for size in self._sizes) + b"\1"
        self._cuts, self._places = self._first_cut(texts)
        self._code = self._code_of(self._cuts)
        for _ in range(MOST_ROUNDS):
            if not self._refine_tokens():
                break
        for _ in range(MOST_ROUNDS):
            if not self._split_types() + self._join_types():
                break

    def words(self) -> list[list[str]]:
        found: list[list[str]] = []
        for start, end in _spans(self._cuts):
            found += [[]] * self._edges[start]
            found[-1].append(self._text[start:end])
        return found

    def _code_of(self, cuts: bytearray) -> _Code:
        return _Code((self._text[start:end] for start, end in _spans(cuts)), len(self._text))

    def _first_cut(self, texts: Sequence[str]) -> tuple[bytearray, list[int]]:
        """The cut with the shortest code, and the places in order of their entropy."""
        entropy, options = [0.0] * len(self._text), []
        for order in range(1, LONGEST_CONTEXT + 1):
            forward = _entropies(texts, order)
            backward = _entropies([text[::-1] for text in reversed(texts)], order)
            entropy = list(map(sum, zip(entropy, forward, [0, *backward[:0:-1]], strict=True)))
            inner = (at for at in range(len(entropy)) if not self._edges[at])
            options.append(self._best_threshold(sorted(inner, key=lambda at: -entropy[at])))
        return min(options, key=lambda option: self._code_of(option[0]).length())

    def _best_threshold(self, places: list[int]) -> tuple[bytearray, list[int]]:
        def cut(count: int) -> bytearray:
            cuts = bytearray(self._edges)
            for at in places[:count]:
                cuts[at] = True
            return cuts

        lengths, best, step = dict[int, float](), len(places) // 2, len(places) // 4
        for _ in range(THRESHOLDS):
            for count in {best - step, best, best + step} - lengths.keys():
                lengths[count] = self._code_of(cut(count)).length()
            best, step = min(lengths, key=lambda count: (lengths[count], count)), step // 2
        return cut(best), places

    def _refine_tokens(self) -> int:
        cuts, text, changed = self._cuts, self._text, 0
        for splits, places in ((1, self._places), (-1, self._places[::-1])):
            for at in places:
                if cuts[at] == (splits < 0):
                    start, end = cuts.rfind(1, 0, at), cuts.find(1, at + 1)
                    is_short = end - start <= LONGEST_WORD
                    if is_short and self._code.shortens(text[start:at], text[at:end], splits):
                        cuts[at], changed = splits > 0, changed + 1
        return changed

    def _split_types(self) -> int:
        """Split all uses of a word at once, the rarest word first."""
        uses, changed = defaultdict[str, list[int]](list), 0
        for start, end in _spans(self._cuts):
            uses[self._text[start:end]].append(start)
        for word in sorted(uses, key=lambda word: (len(uses[word]), word)):
            middle_first = sorted(range(1, len(word)), key=lambda at: abs(2 * at - len(word)))
            for at in middle_first[:LONGEST_WORD]:
                if self._code.shortens(word[:at], word[at:], len(uses[word])):
                    for start in (starts := uses.pop(word)):
                        self._cuts[start + at] = True
                    for part, shift in ((word[:at], 0), (word[at:], at)):
                        uses[part] += (start + shift for start in starts)
                    changed += 1
                    break
        return changed

    def _join_types(self) -> int:
        """Join all uses of a pair at once, if the two make a word that is known."""
        cuts, text, changed = self._cuts, self._text, 0
        pairs = defaultdict[tuple[str, str], list[int]](list)
        for (start, at), (_, end) in pairwise(_spans(cuts)):
            if not self._edges[at] and text[start:end] in self._code.words:
                pairs[text[start:at], text[at:end]].append(at)
        for (left, right), places in sorted(pairs.items(), key=lambda item: -len(item[1])):
            shape = b"\1" + bytes(len(left) - 1) + b"\1" + bytes(len(right) - 1) + b"\1"
            places = [at for at in places if cuts.startswith(shape, at - len(left))]
            if left != right and places and self._code.shortens(left, right, -len(places)):
                for at in places:
                    cuts[at] = False
                changed += 1
        return changed


def _spans(cuts: bytearray) -> Iterable[tuple[int, int]]:
    return pairwise(at for at, is_cut in enumerate(cuts) if is_cut)


def _entropies(texts: Sequence[str], order: int) -> list[float]:
    """For each letter, that of what may follow the `order` letters before it."""
    padded = ["\n" * order + text + "\n" for text in texts]
    grams = Counter(text[at : at + order + 1] for text in padded for at in range(len(text) - order))
    totals, sums = Counter[str](), defaultdict[str, float](float)
    for gram, count in grams.items():
        totals[gram[:-1]] += count
        sums[gram[:-1]] += _xlogx(count)
    entropy = {context: (_xlogx(n) - sums[context]) / n for context, n in totals.items()}
    contexts = (text[at : at + order] for text in padded for at in range(len(text) - order - 1))
    return [entropy[context] for context in contexts]
