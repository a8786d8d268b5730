"""Turns an OCR engine's candidates into lattices, as AT&T text.

A line has the candidates for one word, each followed by its probability, with tabs between. A
blank line ends a sentence.
"""

import math
import sys
from itertools import groupby

for has_words, lines in groupby((line.strip() for line in sys.stdin), key=bool):
    if has_words:
        places = [line.split("\t") for line in lines]
        for at, fields in enumerate(places):
            for word, probability in zip(fields[::2], fields[1::2], strict=True):
                print(at, at + 1, word, word, f"{math.log(1 / float(probability)):.3f}", sep="\t")
        print(len(places), end="\n\n")
