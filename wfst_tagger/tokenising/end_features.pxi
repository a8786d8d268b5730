"""The features of a sentence's end before the token `at`, where the sentence began at `first`.

Stored models depend on each of them, and on the numbers of their keys.
"""

cdef enum:
    NEAR_STOP = 100, TAGS_AROUND = 200, POS_MET = 300, POS_COMING
    LEFT_SHAPE = 440, RIGHT_SHAPE, OPENING, ENDING, LAST, LAST_TWO, LAST_POS, LAST_NEXT_ENDING
    LAST_NEXT_LAST, LAST_TWO_NEXT, LAST_EARLIER
    SIGNS = 498, SIGNS_OPENING, ACROSS
    PAIR_ROLES = 600, PAIR_SIGN, PAIR_REST, PARITY, PARITY_SIGN
    AHEAD = 700, BEHIND, BOTH_WAYS, COMING_WORD, COMING_STEM, COMING_STOP
    UNSIGNED = 800
    REPEATED = 904, REPEATED_SHAPE, MET_BEFORE
    CAPITALS = 913, TAGS_AFTER, TAGS_ACROSS, TAGS_BEFORE

cdef int FURTHEST_STOP = 40  # tokens
cdef int FURTHEST_MARK = 100
cdef int LONGEST_LINE = 12

# A possible end, and the nearest word to either side of it, past any signs.
cdef struct Junction:
    int first, at, word, next_word  # tokens
    uint64_t sign  # the stop, or whatever else follows the word; and the marks at the very place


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


cdef Junction junction_at(Tokens tokens, Pairs pairs, int first, int at) except *:
    cdef int word = at - 1, next_word = at, stop, furthest = min(at + 2, tokens.size - 1)
    while word > max(at - 4, 0) and not is_wordlike(tokens.first_kind(word)):
        word -= 1
    while next_word < furthest and not is_wordlike(tokens.first_kind(next_word)):
        next_word += 1
    stop = min(word + 1, at - 1)
    while stop + 1 < at and not is_stop(tokens.last_kind(stop)):
        stop += 1
    cdef uint64_t sign = mix(tokens.last_kind(stop), tokens.is_spaced(at))
    sign = mix(sign, mix(pairs.roles[at], pairs.roles[at - 1]))
    if not is_wordlike(tokens.first_kind(at)) and not pairs.roles[at]:
        sign = mix(sign, tokens.first_kind(at))
    return Junction(first, at, word, next_word, sign)


cdef int describe_junction(Ranker ranker, Tokens tokens, Pairs pairs, Junction end) except -1:
    """The two words, each with the tag that it is guessed to have, beside the signs between."""
    cdef int word = end.word, next_word = end.next_word, number
    cdef int later = min(next_word + 1, tokens.size - 1)
    cdef uint64_t opening = tokens.opening(next_word) + 4 * tokens.starts_small(next_word)
    opening += 8 * (tokens.first_kind(next_word) == DIGIT)
    cdef uint64_t signs = tokens.last_kind(word) * (not is_wordlike(tokens.last_kind(word)))
    for number in range(word + 1, next_word):
        signs = mix(signs, tokens.first_kind(number))
        signs = mix(signs, 2 * pairs.roles[number] + (number == end.at))
    signs = mix(signs, tokens.is_spaced(end.at))
    ranker.feature(mix(SIGNS, signs))
    ranker.feature(mix(mix(SIGNS_OPENING, signs), opening))

    cdef int tag = tokens.guess(word), next_tag = tokens.guess(next_word)
    cdef uint64_t pos = tokens.pos_of[tag], next_pos = tokens.pos_of[next_tag]
    cdef uint64_t size = mix(min(tokens.letter_count(word), 6), tokens.first_kind(word))
    cdef uint64_t[19] by_sign = [
        0, opening, mix(opening, tokens.first_kind(end.first)), tag, pos, mix(pos, opening),
        next_tag, next_pos, mix(pos, next_pos), mix(size, tokens.tags[word] > 0),
        mix(size, opening), tokens.suffix(word, 1), tokens.suffix(word, 2), tokens.suffix(word, 3),
        tokens.prefix(next_word, 1), tokens.prefix(next_word, 2), tokens.prefix(next_word, 4),
        tokens.prefix(later, 3), tokens.prefix(end.first, 2),
    ]
    for number in range(19):
        ranker.feature(mix(mix(ACROSS + number, end.sign), by_sign[number]))
    cdef uint64_t[13] by_any_sign = [
        tokens.spelling(word), tokens.spelling(next_word), tag, next_tag, mix(tag, next_pos),
        mix(pos, next_tag), mix(next_tag, band(end.at - end.first)),
        mix(next_tag, tokens.guess(later)), mix(tag, tokens.guess(max(word - 1, 0))),
        mix(next_tag, tokens.guess(end.first)), tokens.suffix(word, 2), tokens.prefix(next_word, 3),
        mix(tokens.prefix(next_word, 4), tokens.prefix(later, 2)),
    ]
    for number in range(13):
        ranker.feature(mix(UNSIGNED + number, by_any_sign[number]))


cdef void describe_pair(Ranker ranker, Tokens tokens, Pairs pairs, Junction end) noexcept:
    """The quotation or the brackets that the end would lie in."""
    cdef int at = end.at, other, marks = 0, mark = at if pairs.roles[at] else at - 1
    cdef Pair pair = pairs.around[at]
    cdef uint64_t inside = 0
    if pair.opener >= 0:
        inside = (pair.opener >= end.first) + (pair.opener > end.first)
        inside = mix(tokens.first_kind(pair.opener), inside)
    ranker.feature(mix(mix(PAIR_ROLES, inside), mix(pairs.roles[at - 1], pairs.roles[at])))
    ranker.feature(mix(mix(PAIR_SIGN, inside), end.sign))
    ranker.feature(mix(mix(PAIR_REST, inside), band(pair.closer - at)))
    if pairs.roles[mark] and not pairs.are_sure[mark]:  # one lost mark would turn all that follow
        for other in range(max(end.first, at - FURTHEST_MARK), at):
            marks += tokens.first_kind(other) == tokens.first_kind(mark)
        marks = 2 * (marks % 2) + (mark == at)
        ranker.feature(mix(PARITY, marks))
        ranker.feature(mix(mix(PARITY_SIGN, marks), tokens.last_kind(at - 1)))


cdef int describe_stretches(Ranker ranker, Tokens tokens, Junction end) except -1:
    """How far the nearest stops are, and the word before the next, which may be `said`."""
    cdef int at = end.at, until = end.next_word, since = end.word
    cdef bint is_bare = is_wordlike(tokens.last_kind(at - 1))
    while until < min(tokens.size - 1, at + FURTHEST_STOP) and not is_stop(tokens.last_kind(until)):
        until += 1
    while since > max(0, at - FURTHEST_STOP) and not is_stop(tokens.last_kind(since - 1)):
        since -= 1
    ranker.feature(mix(mix(AHEAD, end.sign), band(until - at)))
    ranker.feature(mix(mix(BEHIND, end.sign), band(at - end.first)))
    ranker.feature(mix(mix(mix(BOTH_WAYS, is_bare), band(until - at)), band(at - since)))
    if not is_bare and until > end.next_word:
        ranker.feature(mix(mix(COMING_WORD, end.sign), tokens.spelling(until - 1)))
        ranker.feature(mix(mix(COMING_STEM, end.sign), tokens.prefix(until - 1, 3)))
        ranker.feature(mix(mix(COMING_STOP, end.sign), tokens.last_kind(until)))


cdef int describe_lost_break(Ranker ranker, Tokens tokens, Junction end, bint ended) except -1:
    """In careless writing, the lines of a list or a signature run together. They often start alike,
    and only their capitals and tags show the break.
    """
    cdef int at = end.at, earlier = max(at - 2, 0), other
    cdef int later = min(at + 1, tokens.size - 1), last = min(at + 2, tokens.size - 1)
    cdef bint is_bare = is_wordlike(tokens.last_kind(at - 1)), was_met = False
    cdef uint64_t gap = mix(ended, is_bare), word = tokens.spelling(at), shape = tokens.pattern(at)
    ranker.feature(
        mix(mix(mix(REPEATED, gap), word == tokens.spelling(end.first)), tokens.is_word(at))
    )
    ranker.feature(mix(mix(mix(REPEATED_SHAPE, gap), shape == tokens.pattern(end.first)), shape))
    for other in range(max(end.first, at - LONGEST_LINE), at - 1):
        was_met |= tokens.spelling(other) == word
    cdef uint64_t opening = tokens.opening(at), sign = 0 if is_bare else tokens.last_kind(at - 1)
    ranker.feature(mix(mix(mix(MET_BEFORE, sign), opening + 4 * tokens.first_kind(at)), was_met))

    cdef uint64_t capitals = opening + 4 * tokens.opening(at - 1)
    capitals = mix(capitals, tokens.opening(later) + 4 * tokens.opening(earlier))
    ranker.feature(mix(mix(CAPITALS, gap), capitals))
    cdef uint64_t tag = tokens.guess(at - 1), next_tag = tokens.guess(at)
    cdef uint64_t following = mix(tokens.guess(later), tokens.guess(last))
    ranker.feature(mix(mix(mix(TAGS_AFTER, gap), next_tag), following))
    ranker.feature(mix(mix(mix(mix(TAGS_ACROSS, gap), tag), next_tag), opening))
    ranker.feature(mix(mix(mix(mix(TAGS_BEFORE, gap), tag), tokens.guess(earlier)), opening))


cdef inline int band(int count) noexcept:
    """For a number of tokens: itself up to 3, and then in wider steps."""
    cdef int wider = (count > 4) + (count > 7) + (count > 12) + (count > 20) + (count > 35)
    return min(max(count, 0), 3) + wider
