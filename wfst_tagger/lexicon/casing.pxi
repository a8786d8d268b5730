"""Sentences in capitals or Title Case, and how their words would be written in running text.

Judging a sentence is linear in its words, and recasing a word is linear in its letters.
"""

cdef enum:
    SMALL_WORD = 4  # bytes; Title Case leaves such words in lower case, if they are common
    COMMON = 20  # occurrences
    MANY_CAPITALS = 4  # words that have them
    NEAR_FORMS = 3  # to either side of a word in the alphabet
    SHORTEST_STEM = 3
    LONGEST_ENDING = 6
cdef double NAME_BIAS = 0.5, SPELLING_POWER = 0.3, STEM_POWER = 0.25


cdef void count_capitals(Capitals& seen, const Cohort& word, Lexicon lexicon) noexcept nogil:
    """Counts stop where more would change nothing, so that like paths of a lattice are equal."""
    if seen.is_running_text:
        return
    if word.shape == shapes.LOWER_CASE:
        seen.has_small, seen.needless = True, seen.needless - 1
        if word.form.size() > SMALL_WORD or word.count < COMMON:
            (&seen)[0] = Capitals(True, False, 0, 0, 0)
    elif word.shape == shapes.CAPITALISED or word.shape == shapes.ALL_CAPITALS:
        if word.shape == shapes.ALL_CAPITALS:
            seen.capitals = min(seen.capitals + 1, <int>MANY_CAPITALS)
        elif word.form.size() > 1:
            seen.capitalised = min(seen.capitalised + 1, <int>MANY_CAPITALS)
        seen.needless += lexicon.frequency(word.lower_index) > 2 * word.count


cdef bint are_needless(const Capitals& seen) noexcept nogil:
    """Whether capitals are everywhere, even on words that the corpus has in lower case."""
    if seen.capitals and not seen.capitalised and not seen.has_small:
        return seen.capitals > 1 or seen.needless
    cdef bint are_many = seen.capitalised + seen.capitals >= MANY_CAPITALS
    return seen.needless > 1 or seen.needless > 0 and are_many


cdef void recase(Cohort& word, Lexicon lexicon, vector[int]& letters) noexcept nogil:
    cdef string small, capitalised, capitals
    cdef size_t at
    decode(word.form, letters)
    for at in range(letters.size()):
        append(capitals, to_upper(letters[at]))
        letters[at] = lower(letters[at])
        append(small, letters[at])
        append(capitalised, letters[at] if at else to_upper(letters[at]))
    cdef int low = lexicon.forms.find(small), high = lexicon.forms.find(capitalised)
    cdef float lows = lexicon.frequency(low), highs = lexicon.frequency(high)
    cdef bint is_name = highs > lows
    if word.written.empty():
        word.written = word.form
    if lexicon.frequency(lexicon.forms.find(word.form)) > lows + highs:
        return
    if lexicon.frequency(lexicon.forms.find(capitals)) > lows + highs:
        word.form = capitals
        return
    if lows and lexicon.likeliest_tag(low) == lexicon.likeliest_tag(high):
        is_name = False
    elif not lows and not highs:
        is_name = name_odds(small, capitalised, lexicon, letters) > 0
    word.form = capitalised if is_name or word.initial else small


cdef double name_odds(
    const string& small, const string& capitalised, Lexicon lexicon, vector[int]& letters
) noexcept nogil:
    """The log odds that an unseen word has a capital: by its ending, its stem and its letters."""
    cdef int low = lexicon.suffixes.child(0, shapes.LOWER_CASE), at, letter, shared, other
    cdef int high = lexicon.suffixes.child(0, shapes.CAPITALISED)
    if low < 0 or high < 0:
        return -1 if high < 0 else 1
    cdef int tag = nearest_tag(small, lexicon, &shared)
    cdef int name_tag = nearest_tag(capitalised, lexicon, &other)
    cdef double odds = NAME_BIAS, chance = 0.5, lows, highs
    tag, shared = name_tag if other > shared else tag, max(shared, other)
    if shared > SHORTEST_STEM:
        highs, lows = lexicon.suffixes.count(high, tag), lexicon.suffixes.count(low, tag)
        odds += STEM_POWER * min(shared - SHORTEST_STEM, 5) * log((highs + 1) / (lows + 1))
    for at in range(min(<int>letters.size(), LONGEST_ENDING) + 1):
        highs = lexicon.suffixes.totals[high] if high >= 0 else 0
        lows = lexicon.suffixes.totals[low] if low >= 0 else 0
        chance = (highs + 2 * chance) / (highs + lows + 2)
        letter = letters[letters.size() - 1 - at] if at < <int>letters.size() else -1
        letter = ord("0") if category(letter) == ord("0") else letter
        high = lexicon.suffixes.child(high, letter + 1) if high >= 0 else high
        low = lexicon.suffixes.child(low, letter + 1) if low >= 0 else low
    odds += log(chance / (1 - chance)) + SPELLING_POWER * lexicon.spelling_cost(letters)
    letters[0] = to_upper(letters[0])
    return odds - SPELLING_POWER * lexicon.spelling_cost(letters)


cdef int nearest_tag(const string& text, Lexicon lexicon, int* most) noexcept nogil:
    """The tag of the known word that shares `most` of a text's start."""
    cdef int form, shared, tag = 0, place = lexicon.forms.place(text)
    cdef string other
    most[0] = 0
    for form in range(max(place - NEAR_FORMS, 1), min(place + NEAR_FORMS, lexicon.forms.size)):
        other, shared = lexicon.forms.at(form), 0
        while shared < <int>min(text.size(), other.size()) and other[shared] == text[shared]:
            shared += 1
        if shared > most[0] and lexicon.likeliest_tag(form):
            most[0], tag = shared, lexicon.likeliest_tag(form)
    return tag
