"""Many sentences as one piece of text, so that tagging a file makes no Python object per word.

Memory is the text, and a few integers a word.
"""

cimport cython


@cython.final
cdef class Batch:
    """A format finds the tokens, a decoder tags them, and the format writes them."""

    def __init__(self, bytes text not None, parse=None):
        self.text, self.start, self.size = text, text, len(text)
        self.parse, self.has_choices = parse, parse is not None

    cdef string form(self, const Token& token) noexcept nogil:
        cdef string form
        cdef int at = token.start
        while at < token.end:
            at += self.has_escapes and self.start[at] == b"\\"
            form.push_back(32 if self.start[at] in b"\t\n" else self.start[at])
            at += 1
        return form
