"""Stretches of a text, with no Python object for one until it is asked for."""


@cython.final
cdef class Spans:
    """A sequence of (start, end)."""

    cdef vector[Span] at

    def __init__(self, object pairs=()):
        for start, end in pairs:
            self.at.push_back(Span(start, end))

    def __len__(self):
        return self.at.size()

    def __getitem__(self, object index):
        if isinstance(index, slice):
            return list(self)[index]
        cdef Span span = self.at.at(index + len(self) if index < 0 else index)
        return span.start, span.end

    def __iter__(self):
        return iter([(span.start, span.end) for span in self.at])

    def __eq__(self, object other):
        return isinstance(other, (Spans, list)) and list(self) == list(other)

    def __reduce__(self):
        return Spans, (list(self),)
