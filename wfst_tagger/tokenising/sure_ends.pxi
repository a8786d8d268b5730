"""Where the few nearest signs settle whether a sentence ends before the token `at`, whatever a
corpus has taught. Each question costs O(1).
"""


cdef bint surely_starts(Tokens tokens, int at) except -1:
    if at + 1 >= tokens.size or tokens.first_kind(at + 1) != CAPITAL:
        return False
    return opens_next_speech(tokens, at) or is_dash_after_stop(tokens, at)


cdef bint surely_goes_on(Tokens tokens, int first, int at) except -1:
    if parts_initials(tokens, at) or (at == 3 and not first and opens_with_label(tokens)):
        return True
    if follows_paused_speech(tokens, at):
        return True
    return at + 1 < tokens.size and (trails_off(tokens, at) or closes_before_stop(tokens, at))


cdef bint opens_next_speech(Tokens tokens, int at) except -1:
    """`'Come.' 'Why?'`: one speech has ended in a stop or a dash, and another opens."""
    cdef int mark = tokens.first_kind(at)
    if at < 2 or <Py_UCS4>mark not in "\"'" or tokens.last_kind(at - 1) != mark:
        return False
    if tokens.is_spaced(at - 1) or not tokens.is_spaced(at) or tokens.is_spaced(at + 1):
        return False
    cdef int stop = tokens.last_kind(at - 2)
    return is_stop(stop) or <Py_UCS4>stop in DASHES


cdef bint is_dash_after_stop(Tokens tokens, int at) except -1:
    """`It is late.—Who knows?`: with no space between them."""
    if tokens.is_spaced(at) or <Py_UCS4>tokens.first_kind(at) not in DASHES:
        return False
    if not is_stop(tokens.last_kind(at - 1)):
        return False
    if tokens.kinds[tokens.stops[at - 1] - 2] == ord("."):  # a speech breaks off
        return False
    if tokens.length(at) == 1 and tokens.first_kind(at) == ord("-"):  # as in `St.-Denis`
        return False
    cdef bint is_name = tokens.opening(at + 1) != USUALLY_SMALL
    return not (is_name and may_be_clipped(tokens, at - 1) and not tokens.tags[max(at - 2, 0)])


cdef bint trails_off(Tokens tokens, int at) except -1:
    """`So it was. ... Then`: an ellipsis after a stop, with a space before the next capital."""
    if tokens.first_kind(at) != ord(".") or tokens.length(at) == 1:
        return False
    if not is_stop(tokens.last_kind(at - 1)) or tokens.starts_line(at):
        return False
    return tokens.is_spaced(at + 1) and tokens.first_kind(at + 1) == CAPITAL


cdef bint closes_before_stop(Tokens tokens, int at) except -1:
    """`Why ? " .`: a quotation mark, and then a lone full stop."""
    if <Py_UCS4>tokens.first_kind(at) not in QUOTATION_MARKS:
        return False
    if tokens.first_kind(at + 1) != ord(".") or tokens.length(at + 1) > 1:
        return False
    return at + 2 == tokens.size or tokens.first_kind(at + 2) != ord(".")


cdef bint follows_paused_speech(Tokens tokens, int at) except -1:
    """`'No,' I said`: a comma, and a quotation mark that clings to it."""
    if at < 2 or <Py_UCS4>tokens.last_kind(at - 1) not in QUOTATION_MARKS:
        return False
    return tokens.last_kind(at - 2) == ord(",") and not tokens.is_spaced(at - 1)


cdef bint parts_initials(Tokens tokens, int at) except -1:
    """`M. I. Kutuzov`: between two initials, or between the second and a name."""
    cdef int stop = tokens.stops[at - 1] - 1, earlier = stop - 2
    if not is_capital_and_stop(tokens, stop - 1) or tokens.first_kind(at) != CAPITAL:
        return False
    if is_capital_and_stop(tokens, tokens.starts[at]):
        return True
    while earlier > 3 and tokens.kinds[earlier] == SPACE:
        earlier -= 1
    if not is_capital_and_stop(tokens, earlier - 1):
        return False
    return tokens.opening(at) == ONLY_CAPITAL and not tokens.is_function_word(at)


cdef inline bint is_capital_and_stop(Tokens tokens, int place) noexcept:
    cdef const int* kind = tokens.kinds + place
    return kind[0] == CAPITAL and kind[1] == ord(".") and not is_wordlike(kind[-1])


cdef bint opens_with_label(Tokens tokens) except -1:
    """As a note does, with `[12]` or `(a)`."""
    if <Py_UCS4>tokens.first_kind(0) not in "([" or <Py_UCS4>tokens.first_kind(2) not in ")]":
        return False
    return tokens.length(1) == 1 or tokens.first_kind(1) == DIGIT
