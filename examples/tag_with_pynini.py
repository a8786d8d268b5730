"""Tags a word a line with pynini alone: python tag_with_pynini.py FOLDER [--lemmas] < words

FOLDER is what `wfst-tagger export --standalone` wrote. A blank line ends a sentence.
"""

import re
import sys
from itertools import groupby
from pathlib import Path
from urllib.parse import unquote

import pynini

folder, with_lemmas = Path(sys.argv[1]), "--lemmas" in sys.argv[2:]
lexicon = pynini.Fst.read(str(folder / "lexicon.fst"))
phases = [pynini.Fst.read(str(path)) for path in sorted(folder.glob("[0-9]*.fst"))]
symbols = lexicon.input_symbols().copy()
labels = {symbol.replace("@_SPACE_@", " "): label for label, symbol in symbols}
for machine in (lexicon, *phases):
    machine.set_input_symbols(None).set_output_symbols(None)


def readings(word: str, is_initial: bool) -> pynini.Fst:
    letters = pynini.Fst()
    letters.set_start(state := letters.add_state())
    for letter in ["<initial>", *word] if is_initial else word:
        label = labels.get(letter, labels["@_IDENTITY_SYMBOL_@"])
        letters.add_arc(state, pynini.Arc(label, label, 0, state := letters.add_state()))
    found = (letters.set_final(state) @ lexicon).project("output").rmepsilon()
    return pynini.push(found, push_weights=True, remove_total_weight=True)  # sums stay small


def columns(reading: str) -> list[str]:
    lemma, tag, *_ = re.split(r"((?:<[^<>]*>)+)(?:@\d+@)?$", reading)
    lemma = lemma.replace("@_SPACE_@", " ").replace("%3C", "<")
    return [lemma] * with_lemmas + [unquote("|".join(re.findall("<(.*?)>", tag)))]


for has_words, lines in groupby((line.rstrip("\r\n") for line in sys.stdin), bool):
    if has_words:
        words, lattice = list(lines), pynini.accep("")
        first = next((at for at, word in enumerate(words) if any(map(str.isalnum, word))), 0)
        for at, word in enumerate(words):
            lattice += readings(word, at == first)
        for phase in phases:
            lattice = (lattice @ phase).rmepsilon()  # its input side keeps the readings
        best = filter(None, pynini.shortestpath(lattice).paths().ilabels())
        for word, reading in zip(words, best, strict=True):
            print(word, *columns(symbols.find(reading)), sep="\t")
        print()
