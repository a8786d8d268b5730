"""Many sentences as one piece of text, so that tagging a file makes no Python object per word.

Memory is the text, and a few integers a word.
"""


cdef class Batch:
    """A format finds the tokens, a decoder tags them, and the format writes them."""

    def __init__(self, bytes text not None):
        self.text, self.start = text, text
