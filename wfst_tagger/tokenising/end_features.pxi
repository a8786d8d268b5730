"""The features of a sentence's end before the token `at`, where the sentence began at `first`.

Stored models depend on each of them, and on the numbers of their keys.
"""

cdef enum:
    NEAR_STOP = 100, TAGS_AROUND = 200, POS_MET = 300, POS_COMING
    LEFT_SHAPE = 440, RIGHT_SHAPE, OPENING, ENDING, LAST, LAST_TWO, LAST_POS, LAST_NEXT_ENDING
    LAST_NEXT_LAST, LAST_TWO_NEXT, LAST_EARLIER


cdef void describe_pause(Ranker ranker, Tokens tokens, int first, int at, bint ended) noexcept:
    """The spellings and shapes of two tokens to either side."""
    cdef int number, last = at - 1, earlier = max(at - 2, first)
    cdef int later = min(at + 1, tokens.size - 1), opening = tokens.first_kind(at)
    cdef bint spaced = tokens.is_spaced(at)
    cdef uint64_t word = tokens.spelling(last), shape = tokens.pattern(last)
    cdef uint64_t word_before = tokens.spelling(earlier), shape_before = tokens.pattern(earlier)
    cdef uint64_t next_word = mix(tokens.spelling(at), opening), next_shape = tokens.pattern(at)
    cdef uint64_t word_after = tokens.spelling(later), shape_after = tokens.pattern(later)
    cdef uint64_t length = min(at - first, 4) + (at - first > 8) + (at - first > 20)
    cdef uint64_t[18] features = [
        0, word, mix(word, opening), mix(shape, next_shape), next_word, mix(shape, next_word),
        mix(word_before, word), mix(mix(shape_before, word), opening), mix(next_word, word_after),
        mix(mix(shape, next_shape), shape_after), mix(mix(shape_before, shape), next_shape),
        mix(mix(length, shape), opening), mix(mix(tokens.spelling(first), length), shape),
        mix(word, next_word), mix(mix(opening, word_after), shape), mix(next_word, shape_after),
        mix(mix(tokens.pattern(first), length), shape),
        mix(mix(min(tokens.length(earlier), 4), shape_before), word),
    ]
    for number in range(18):
        ranker.feature(mix(mix(mix(NEAR_STOP + number, ended), spaced), features[number]))


cdef int describe_words(Ranker ranker, Tokens tokens, int first, int at) except -1:
    """The likeliest tags nearby, and the parts of speech that each side has."""
    cdef int size = tokens.size, other, number, until = at
    cdef uint64_t stop = mix(tokens.last_kind(at - 1), tokens.opening(at)), met = 0, coming = 0
    cdef const int* pos = &tokens.classes[at]
    cdef const int* tag = &tokens.tags[at]
    cdef int earlier = -1 - (at > 1), later = at + 1 < size, last = later + (at + 2 < size)
    while until < min(size, at + 12) and not is_stop(tokens.first_kind(until)):
        coming |= 1ULL << tokens.classes[until] % 64
        until += 1
    for other in range(max(first, at - 30), at):
        met |= 1ULL << tokens.classes[other] % 64
    cdef uint64_t length = min(at - first, 5) + (at - first > 9), left = min(size - at, 5)
    cdef uint64_t[13] features = [
        0, tag[0], mix(pos[-1], pos[0]), mix(pos[0], pos[later]), mix(pos[earlier], pos[-1]),
        mix(mix(pos[0], pos[later]), pos[last]), tag[-1], mix(tag[0], tag[later]),
        mix(length, tokens.classes[first]), mix(left, until == size), mix(length, left),
        mix(length, tokens.opening(at - 1)), mix(until - at, tokens.first_kind(at + later)),
    ]
    for number in range(13):
        ranker.feature(mix(mix(TAGS_AROUND + number, stop), features[number]))
    for number in range(24):
        if met >> number & 1:
            ranker.feature(mix(mix(POS_MET, stop), number))
        if coming >> number & 1:
            ranker.feature(mix(mix(POS_COMING, stop), number))


cdef int describe_edges(Ranker ranker, Tokens tokens, int at) except -1:
    """The shapes and the nearest letters of the two tokens, for those that are new."""
    cdef uint64_t gap = mix(tokens.last_kind(at - 1), tokens.opening(at))
    ranker.feature(mix(mix(LEFT_SHAPE, tokens.pattern(at - 1)), min(tokens.length(at - 1), 12)))
    ranker.feature(mix(mix(RIGHT_SHAPE, tokens.pattern(at)), min(tokens.length(at), 12)))
    ranker.feature(mix(mix(OPENING, gap), tokens.prefix(at, 3)))
    ranker.feature(mix(mix(ENDING, gap), tokens.suffix(at - 1, 3)))


cdef void describe_endings(Ranker ranker, Tokens tokens, int at) noexcept:
    """The last letters of the nearest words, for a corpus whose sentences may have no stop."""
    cdef Passage passage = tokens.passage
    cdef int stop = tokens.stops[at - 1], end = tokens.stops[at]
    cdef uint64_t last = passage.letters[stop - 1], last_two = passage.spelling(stop - 2, stop)
    ranker.feature(mix(LAST, last))
    ranker.feature(mix(LAST_TWO, last_two))
    ranker.feature(mix(mix(LAST_POS, last), tokens.classes[at]))
    ranker.feature(mix(mix(LAST_NEXT_ENDING, last), passage.spelling(end - 2, end)))
    ranker.feature(mix(mix(LAST_NEXT_LAST, last), passage.letters[end - 1]))
    ranker.feature(mix(mix(LAST_TWO_NEXT, last_two), passage.letters[tokens.starts[at]]))
    ranker.feature(mix(mix(LAST_EARLIER, last), passage.letters[tokens.starts[at - 1] - 2]))
