"""What writers do in any language: the log odds of a sentence's end, before any are learned.

Stored models depend on the numbers.
"""

cdef str CLOSERS = "\"')]}’”»›」』"
cdef str DASHES = "-–—―"
cdef int LONGEST_CLIPPED = 4  # letters of a word that may well be an abbreviation
cdef int LONGEST_TAG = 4  # words of a speech's `said she`
cdef float HARDLY = -6, SELDOM = -4, RARELY = -3, UNLIKELY = -2, DOUBTFUL = -1
cdef float LIKELY = 1, OFTEN = 1.5


cdef bint follows_stop(Tokens tokens, Pairs pairs, int first, int at) except -1:
    """Past any closing marks; or, with no `pairs`, past one."""
    cdef int stop = tokens.last_kind(at - 1), opening = tokens.first_kind(at), before = at - 1
    cdef bint ended = is_stop(stop) and not is_wordlike(tokens.first_kind(at - 1))
    ended |= <Py_UCS4>stop in CLOSERS and is_stop(tokens.last_kind(max(at - 2, first)))
    if pairs is not None:
        while before > max(first, at - 4) and pairs.roles[before] == CLOSES:
            before -= 1
        ended |= before < at - 1 and is_stop(tokens.last_kind(before))
    if is_stop(opening):
        return False
    return ended and (tokens.is_spaced(at) or <Py_UCS4>opening not in CLOSERS)


cdef float prior_by_stop(Tokens tokens, int at, bint ended) except? 99:
    if not ended:
        return SELDOM
    return DOUBTFUL if tokens.starts_small(at) else PRIOR


cdef float prior_by_marks(Tokens tokens, Pairs pairs, int first, int at, bint ended) except? 99:
    cdef int word = word_with_stop(tokens, at - 1)
    if pairs.surely(at - 1, OPENS) or pairs.surely(at, CLOSES):
        return HARDLY
    if <Py_UCS4>tokens.first_kind(at) in ",;:":
        return HARDLY
    if ended and is_tagged_speech(tokens, pairs, at):
        return -PRIOR
    if ended and is_verse_number(tokens, at):
        return HARDLY
    if ended and at - first <= 2 and tokens.first_kind(first) == DIGIT:  # an item's number
        return HARDLY
    if word >= 0:
        if word == first and tokens.letter_count(word) == 1:
            return HARDLY
        if follows_initial(tokens, word):
            return SELDOM
        if is_initial(tokens, word):
            return UNLIKELY
        if tokens.starts_small(at) and tokens.is_spaced(at) and not may_be_clipped(tokens, at - 1):
            return LIKELY
    if ended and not tokens.is_spaced(at) and tokens.last_kind(at - 1) < 128:
        return DOUBTFUL  # the stops of scripts that have no spaces are not ASCII's
    return prior_by_stop(tokens, at, ended)


cdef int word_with_stop(Tokens tokens, int at) noexcept:
    """The word that this token's last sign clings to, if that is a full stop; else -1."""
    if tokens.last_kind(at) != ord(".") or not is_wordlike(tokens.kinds[tokens.stops[at] - 2]):
        return -1
    return at if tokens.length(at) > 1 else at - 1


cdef bint may_be_clipped(Tokens tokens, int stop) noexcept:
    cdef int word = word_with_stop(tokens, stop)
    return word == stop or (word >= 0 and tokens.length(word) <= LONGEST_CLIPPED)


cdef bint is_initial(Tokens tokens, int word) except -1:
    """One letter or syllable, not in lower case, and no common word."""
    if not is_letter(tokens.first_kind(word)) or tokens.starts_small(word):
        return False
    return not tokens.tags[word] and tokens.letter_count(word) == 1


cdef bint follows_initial(Tokens tokens, int word) except -1:
    """It is one letter too, even if that is also a common word."""
    cdef int before = word_with_stop(tokens, word - 1) if word else -1
    if before < 0 or not is_letter(tokens.first_kind(word)):
        return False
    return tokens.letter_count(before) == 1 == tokens.letter_count(word)


cdef bint is_capital_after_clipping(Tokens tokens, int first, int at) except -1:
    """After an initial, or a word that has kept its stop; but not one that opens the sentence."""
    cdef int word = word_with_stop(tokens, at - 1)
    if word <= first or tokens.first_kind(at) != CAPITAL or not tokens.is_spaced(at):
        return False
    return is_letter(tokens.first_kind(word)) and (word == at - 1 or is_initial(tokens, word))


cdef bint follows_abbreviation(Tokens tokens, int at) except -1:
    """Whether a sentence starts here, although the stop before it is a clipped word's. Only a
    function word's capital shows that: `etc. The`, but not `Mr. Good`, `M. Le Roux` or `vol. I`.
    """
    cdef int word = at + (not tokens.is_word(at))  # past a dash or an opening mark
    if word + 1 >= tokens.size or not tokens.is_spaced(at) or tokens.lexicon is None:
        return False
    if tokens.first_kind(word) != CAPITAL or tokens.kinds[tokens.starts[word] + 1] == CAPITAL:
        return False
    if tokens.length(word) == 1 and not tokens.is_word(word + 1):
        return False
    if tokens.first_kind(at - 1) == CAPITAL == tokens.first_kind(word + 1):
        if not tokens.is_function_word(word + 1):
            return False
    return tokens.is_function_word(word)


cdef bint is_item_number(Tokens tokens, int at) except -1:
    """One or two digits and a stop start a line that has more on it, after a stop or a colon."""
    cdef int start = tokens.starts[at], stop = start + 1 + (tokens.kinds[start + 1] == DIGIT)
    if tokens.kinds[start] != DIGIT or not is_stop(tokens.kinds[stop]) or at + 2 >= tokens.size:
        return False
    if not at or not (is_stop(tokens.last_kind(at - 1)) or tokens.last_kind(at - 1) == ord(":")):
        return False
    cdef str text = tokens.passage.text  # whose places are three less
    return tokens.starts_line(at) and text[stop - 2:stop - 1] in (" ", "\t")


cdef bint is_verse_number(Tokens tokens, int at) noexcept:
    """Digits between two dandas, which belong to the verse before them."""
    if tokens.first_kind(at) != DIGIT or at + 1 >= tokens.size:
        return False
    return tokens.last_kind(at - 1) == ord("।") == tokens.first_kind(at + 1)


cdef bint is_tag_after_dash(Tokens tokens, int at) except -1:
    """`Where to? — asked she`: a question or a cry, perhaps a closing mark, a dash, lower case."""
    cdef int dash = at if <Py_UCS4>tokens.first_kind(at) in DASHES else at - 1, stop = dash - 1
    if stop < 1 or dash + 1 >= tokens.size or <Py_UCS4>tokens.first_kind(dash) not in DASHES:
        return False
    stop -= <Py_UCS4>tokens.last_kind(stop) in CLOSERS
    if not is_stop(tokens.last_kind(stop)) or not tokens.starts_small(dash + 1):
        return False
    if tokens.starts_line(dash):  # a list
        return False
    return tokens.last_kind(stop) != ord(".") or tokens.kinds[tokens.stops[stop] - 2] == ord(".")


cdef bint is_tagged_speech(Tokens tokens, Pairs pairs, int at) except -1:
    """A quotation, and then a few words with no capital, as far as a stop."""
    cdef int other
    if pairs.roles[at - 1] != CLOSES or <Py_UCS4>tokens.first_kind(at - 1) not in QUOTATION_MARKS:
        return False
    if tokens.first_kind(at) == SMALL:
        for other in range(at, min(at + LONGEST_TAG + 1, tokens.size)):
            if is_stop(tokens.last_kind(other)):
                return True
    return False
