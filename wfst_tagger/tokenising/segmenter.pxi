"""Words in text whose spaces do not set them off, by a semi-Markov CRF (Sarawagi and Cohen 2004).

A unit is a stretch with no free gap in it: a Chinese or Hebrew letter, or a Vietnamese syllable.
Each run of units that may be a word is an arc of a lattice, weighed by its letters and by the
lexicon, and the cut is the shortest path. A unit costs O(longest word) arcs.
"""

cdef enum:
    MARGIN = 3  # empty units to either side of a text
    PLACES = 4  # of a unit in its word: inside, first, last, or both

cdef struct Unit:
    int start, end, shape
    uint64_t key
    bint opens  # a word must start here
    bint is_first  # in training, one does

cdef struct Example:
    vector[Unit] units
    int lexicon


@lru_cache(maxsize=1 << 14)
def script_of(str letter):
    return unicode_name(letter, "").partition(" ")[0] if letter.isalnum() else ""


def gap_class(str text, int end, int start):
    """The scripts on the two sides of a gap, and whether it is a space; empty beside a sign."""
    left, right = script_of(text[end - 1]), script_of(text[start])
    is_plain = start == end or text[end:start] == " "
    return f"{left}{' ' if start > end else '+'}{right}" if left and right and is_plain else ""


cdef inline uint64_t key_of(str text, int start, int end):
    cdef uint64_t key = 0
    cdef int at
    for at in range(start, end):
        key = mix(key, ord("0") if category(text[at]) == ord("0") else lower(text[at]))
    return key


cdef class Segmenter:
    """One thread's working space. It decides the gaps whose classes are `free`."""

    cdef vector[float] weights, squares
    cdef object free
    cdef bint parts_letters
    cdef int longest, width
    cdef vector[unordered_map[uint64_t, int]] lexicons
    cdef vector[Example] examples
    cdef vector[Unit] units
    cdef vector[uint64_t] keys, features
    cdef vector[int] known  # like `keys` and `scores`, for each run, by its start and its length
    cdef vector[float] scores, places
    cdef uint64_t noise
    cdef float dropout, rate

    def __init__(self, object weights, dict free, int longest):
        cdef const float* stored = floats({"weights": weights}, "weights", -1, -1e30)
        if not len(weights) or len(weights) & (len(weights) - 1) or not 0 < longest < 100:
            raise ValueError("the segmenter is unsound")
        self.weights.assign(stored, stored + <size_t>len(weights))
        self.free, self.longest, self.width = set(free), longest, longest + 1
        self.parts_letters = any(["+" in name for name in free])

    def add_lexicon(self, object words):
        """Each word, with a small number above 0 that stands for its class. Its two low bits say
        how common the word is.
        """
        self.lexicons.resize(self.lexicons.size() + 1)
        cdef uint64_t key
        cdef Unit unit
        for word, number in words.items():
            self._read(word, _between_spaces(word))
            key = 0
            for unit in self.units:
                key = mix(key, unit.key) if unit.end else key
            self.lexicons.back()[key] = number

    cdef int _read(self, str text, tokens) except -1:
        cdef int start, end, at, first, before = 0
        cdef Unit edge = Unit(0, 0, 0, 0, True, True)
        cdef bint opens
        self.units.assign(<size_t>MARGIN, edge)
        for start, end in tokens:
            first = start
            opens = not before or gap_class(text, before, start) not in self.free
            first_cut = start + 1 if self.parts_letters else end
            for at in range(first_cut, end + 1):
                if at == end or gap_class(text, at, at) in self.free:
                    self.units.push_back(Unit(
                        first, at, category(text[first]), key_of(text, first, at), opens, False
                    ))
                    first, opens = at, False
            before = end
        self.units.insert(self.units.end(), <size_t>MARGIN, edge)

    cdef void _look_up(self, int lexicon) noexcept:
        """A run that cannot be a word has the key 0."""
        cdef unordered_map[uint64_t, int]* words = &self.lexicons[lexicon]
        cdef int first, size
        cdef uint64_t key
        self.keys.assign(self.units.size() * self.width, 0)
        self.known.assign(self.keys.size(), 0)
        for first in range(MARGIN, <int>self.units.size() - MARGIN):
            key = 0
            for size in range(1, self.width):
                key = mix(key, self.units[first + size - 1].key)
                self.keys[first * self.width + size] = key
                if words.count(key):
                    self.known[first * self.width + size] = words[0][key]
                if self.units[first + size].opens:
                    break

    cdef void _describe_unit(self, int at) noexcept:
        cdef const Unit* u = &self.units[at]
        cdef const int* alone = &self.known[at * self.width + 1]
        cdef int size, first, starting = 0, ending = 0, across = 0
        for size in range(2, self.width):
            for first in range(max(at - size + 1, 0), at + 1):
                if self.known[first * self.width + size]:
                    starting = size if first == at else starting
                    ending = size if first + size == at + 1 else ending
                    across = size if first < at < first + size - 1 else across
        cdef uint64_t edges = 2 * u[0].opens + u[1].opens, pair = mix(u[0].key, u[1].key)
        cdef uint64_t shapes = mix(mix(u[-1].shape, u[0].shape), u[1].shape)
        cdef uint64_t[17] features = [
            edges, u[0].key, u[-1].key, u[1].key, u[-2].key, u[2].key, mix(u[-1].key, u[0].key),
            pair, mix(u[-2].key, u[-1].key), mix(u[1].key, u[2].key), mix(u[-1].key, u[1].key),
            mix(pair, u[-1].key), mix(shapes, edges), mix(u[0].key, edges),
            2 * (u[0].key == u[1].key) + (u[0].key == u[-1].key),
            mix(mix(min(starting, 5), min(ending, 5)), min(across, 4)),
            mix(mix(alone[-self.width] >> 2, alone[0] >> 2), alone[self.width] >> 2),
        ]
        self.features.assign(&features[0], &features[0] + 17)

    cdef void _describe_word(self, int first, int size) noexcept:
        cdef const Unit* u = &self.units[first]
        cdef const int* known = &self.known[first * self.width]
        cdef uint64_t word = self.keys[first * self.width + size], length = min(size, 7)
        cdef uint64_t edges = 2 * u[0].opens + u[size].opens, shapes = 0, last = u[size - 1].key
        cdef int at, rest = 0, following = 0, tail = known[self.width + size - 1]
        for at in range(min(size, 4)):
            shapes = mix(shapes, u[at].shape)
        for at in range(1, self.width):
            if known[size * self.width + at] and not u[size].opens:
                following = min(at, 4)
                rest = known[size * self.width + at] if u[size + at].opens else rest
        cdef uint64_t whole = known[size], head = known[size - 1]
        cdef uint64_t[18] features = [
            mix(length, edges), mix(mix(whole & 3, length), edges), mix(whole, length),
            mix(word, edges), mix(u[0].key, length), mix(last, length),
            mix(mix(head > 0, whole > 0), last),
            mix(mix(tail > 0, whole > 0), u[0].key), mix(mix(head >> 2, length), whole > 0),
            mix(mix(tail >> 2, length), whole > 0), mix(word, u[-1].key), mix(word, u[size].key),
            mix(word, rest >> 2), mix(mix(whole >> 2, u[-1].key), edges),
            mix(mix(shapes, u[size].shape), u[-1].shape), mix(mix(whole > 0, following), length),
            mix(mix(last, u[size - 2].key), mix(length, u[0].key)),
            mix(
                mix(known[1] >> 2, known[(size - 1) * self.width + 1] >> 2), mix(length, whole > 0)
            ),
        ]
        self.features.assign(&features[0], &features[0] + 18)

    cdef float _weigh(self, int kind, float gradient) noexcept:
        """The sum of the weights of `features`; with a gradient, they move against it."""
        cdef size_t number, at
        cdef float total = 0
        for number in range(self.features.size()):
            at = mix(mix(kind, number), self.features[number])
            if is_hidden(at, self.noise, self.dropout):
                continue
            at &= self.weights.size() - 1
            total += self.weights[at]
            if gradient:
                self.squares[at] += gradient * gradient
                self.weights[at] -= self.rate * gradient / sqrt(self.squares[at])
        return total / (1 - self.dropout)

    cdef void _score(self) noexcept:
        cdef int first, size, place, at
        self.places.assign(self.units.size() * PLACES, 0)
        self.scores.assign(self.keys.size(), -INFINITY)
        for at in range(MARGIN, <int>self.units.size() - MARGIN):
            self._describe_unit(at)
            for place in range(PLACES):
                self.places[at * PLACES + place] = self._weigh(place, 0)
        for first in range(MARGIN, <int>self.units.size() - MARGIN):
            for size in range(1, self.width):
                if self.keys[first * self.width + size]:
                    self._describe_word(first, size)
                    self.scores[first * self.width + size] = self._weigh(PLACES, 0)
                    for at in range(size):
                        place = (first + at) * PLACES + place_of(at, size)
                        self.scores[first * self.width + size] += self.places[place]

    def cut(self, str text not None, object tokens):
        """(start, end) of each word, from those of the tokens."""
        cdef Unit unit
        self._read(text, tokens)
        for unit in self.units:
            if not unit.opens:
                break
        else:
            return tokens
        self._look_up(0)
        self._score()
        cdef int first, size, end = self.units.size() - MARGIN
        cdef vector[double] best = vector[double](self.units.size(), -INFINITY)
        cdef vector[int] sizes = vector[int](self.units.size(), 1)
        best[MARGIN] = 0
        for first in range(MARGIN, end):
            for size in range(1, min(self.width, end - first + 1)):
                if best[first] + self.scores[first * self.width + size] > best[first + size]:
                    best[first + size] = best[first] + self.scores[first * self.width + size]
                    sizes[first + size] = size
        found = []
        while end > MARGIN:
            found.append((self.units[end - sizes[end]].start, self.units[end - 1].end))
            end -= sizes[end]
        return found[::-1]

    def teach(self, str text not None, object words, int lexicon):
        """Keep a text's right words for `fit`, with the lexicon that has not seen them."""
        cdef size_t at, run = 0
        starts = {start for start, _ in words}
        self._read(text, [(s + a, s + b) for s, e in words for a, b in _between_spaces(text[s:e])])
        for at in range(MARGIN, self.units.size() - MARGIN):
            run += 1
            self.units[at].is_first = self.units[at].opens or self.units[at].start in starts
            self.units[at].is_first |= run >= <size_t>self.longest + 1
            run = 1 if self.units[at].is_first else run
        self.examples.push_back(Example(self.units, lexicon))

    def fit(self, int epochs, float rate, float dropout):
        """The weights that AdaGrad reaches on the texts taught."""
        cdef vector[int] order = range(self.examples.size())
        cdef int epoch, number
        cdef size_t at, other
        self.squares.assign(self.weights.size(), 0.1)
        self.rate, self.dropout = rate, dropout
        for epoch in range(epochs):
            for at in range(1, order.size()):
                other = mix(epoch, at) % (at + 1)
                order[at], order[other] = order[other], order[at]
            for number in order:
                self.units, self.noise = self.examples[number].units, mix(epoch, number)
                self._look_up(self.examples[number].lexicon)
                self._score()
                self._learn()
        self.dropout = 0
        return packed("f", self.weights.data(), self.weights.size())

    cdef void _learn(self) noexcept:
        cdef int first, size, at, end = self.units.size() - MARGIN, right
        cdef vector[double] forward = vector[double](end + self.width, -INFINITY)
        cdef vector[double] backward = forward
        cdef const float* scores
        cdef float share
        forward[MARGIN] = backward[end] = 0
        for first in range(MARGIN, end):
            scores = &self.scores[first * self.width]
            for size in range(1, self.width):
                at = first + size
                forward[at] = log_add(forward[at], forward[first] + scores[size])
        self.places.assign(self.places.size(), 0)
        for first in range(end - 1, MARGIN - 1, -1):
            scores, right = &self.scores[first * self.width], 1
            while not self.units[first + right].is_first:
                right += 1
            for size in range(1, self.width):
                backward[first] = log_add(backward[first], scores[size] + backward[first + size])
                share = exp(forward[first] + scores[size] + backward[first + size] - forward[end])
                share -= self.units[first].is_first and size == right
                if fabs(share) > 0.002:
                    self._describe_word(first, size)
                    self._weigh(PLACES, share)
                    for at in range(size):
                        self.places[(first + at) * PLACES + place_of(at, size)] += share
        for first in range(MARGIN, end):
            self._describe_unit(first)
            for at in range(PLACES):
                if fabs(self.places[first * PLACES + at]) > 0.002:
                    self._weigh(at, self.places[first * PLACES + at])


cdef inline int place_of(int at, int size) noexcept:
    return (at == 0) + 2 * (at == size - 1)


cdef inline double log_add(double one, double other) noexcept:
    if min(one, other) == -INFINITY:
        return max(one, other)
    return max(one, other) + log(1 + exp(-fabs(one - other)))


cdef list _between_spaces(str word):
    spans, start = [], 0
    for part in word.split(" "):
        spans += [(start, start + len(part))] * bool(part)
        start += len(part) + 1
    return spans
