# The tags that a worker has met: the model's, and then those that only its sources or input have.

cdef int MOST_NEW_TAGS = 20_000


@cython.final
cdef class Tags:
    def __init__(self, object tagset):
        cdef int count = len(tagset.tags)
        self.tagset, self.written, self.parts_of = tagset, list(tagset.tags), tagset.parts
        self.numbers = {tag: number for number, tag in enumerate(self.written)}
        self.given, self.given_numbers, self.fields = [], {}, {}
        self.common_of = ints(tagset.arrays, "common", count, 0, count)
        self.pos_of = ints(tagset.arrays, "pos", count, 0, count)

    def are_overgrown(self):
        """Whether an input's ever-new tags have filled the tables, which only grow."""
        return len(self.given) + len(self.written) > self.pos_of.size + MOST_NEW_TAGS

    cdef int number(self, object tag) except -1:
        if tag not in self.numbers:
            self.numbers[tag] = len(self.written)
            self.written.append(tag)
            self.parts_of.push_back(self.tagset.parts_of(tag))
        return self.numbers[tag]

    cdef int given_number(self, object reading) except -1:
        reading = reading._replace(lemma="", weight=0.0)
        if reading not in self.given_numbers:
            self.given_numbers[reading] = len(self.given)
            self.given.append(reading)
        return self.given_numbers[reading]

    cdef tuple fields_of(self, int number):
        """As a `Word` has them."""
        if (fields := self.fields.get(number)) is None:
            fields = self.fields[number] = str(self.written[number]), *self.written[number]
        return fields
