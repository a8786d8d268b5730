"""A constraint that CG cannot easily say: a sentence has exactly N finite verbs.

    python examples/count_verbs.py N OUTPUT.fst

Give the file to `--grammar`, or the acceptor itself to `Tagger.load(..., grammars=[...])`.
"""

import sys

import pynini


def finite_verbs(count: int) -> pynini.Fst:
    """A symbol is a tag or a part of one, and `*` is any other tag."""
    symbols = pynini.SymbolTable()
    for symbol in ("<epsilon>", "VerbForm=Fin", "*"):
        symbols.add_symbol(symbol)
    finite = pynini.accep("VerbForm=Fin", token_type=symbols)
    others = pynini.accep("*", token_type=symbols).star
    return (others + (finite + others) ** count).optimize().set_input_symbols(symbols)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    finite_verbs(int(sys.argv[1])).write(sys.argv[2])
