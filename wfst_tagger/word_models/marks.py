"""What a model lists among its words, though it is no word of the language."""

import math

START, END, UNKNOWN = "<s>", "</s>", "<unk>"
UNKNOWN_SPELLINGS = (UNKNOWN, "<UNK>")
MARKS = (START, END, *UNKNOWN_SPELLINGS)

# Tools write a probability of 0 as log10 -99, and some round that up a little.
IMPOSSIBLE_COST = 99 * math.log(10)
LEAST_PLACEHOLDER_COST = 98 * math.log(10)
