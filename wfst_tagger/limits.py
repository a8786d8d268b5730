"""Sizes past which input is refused. docs/formats.md lists them for users."""

WORD_LETTERS = 10_000
SENTENCE_WORDS = 100_000
READINGS_PER_WORD = 2_000
LATTICE_ARCS = 100_000  # of a lattice that is given as input
NBEST = 10_000
LINE_BYTES = 16 << 20
DOCUMENT_BYTES = 2 << 30  # of a file that is held whole
GRAMMAR_NESTING = 64
GRAMMAR_WINDOW = 10_000  # cohorts, as rules add them
GRAMMAR_PASSES = 1_000  # of a section or a rule that goes on changing a window
RULE_WEIGHT = 1_000
RAW_SENTENCE_WORDS = 1_000  # raw text with no sentence end is split here, not refused
