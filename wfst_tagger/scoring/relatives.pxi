"""Features of a rare word from the known words that it resembles. Stored models depend on each."""

cdef enum:
    SHORTEST_PART = 3  # bytes of a word that another is made of
    LONGEST_PART = 24
    NEAR_FORMS = 3  # to either side of a word in the alphabet

# What sets the features of a word's start apart from the others of their template.
cdef enum:
    FRONT = 1 << 20, ANY_FRONT, FRONT_IS_KNOWN, FRONT_IS_NEAR, FRONT_TAG, FRONT_POS, FRONT_NEAR_TAG


cdef void find_parts(
    const Cohort& word, const int* pos_of, Lexicon lexicon, uint64_t* traits
) noexcept nogil:
    """The longest known words that end and start a word: a compound's head, and a stem."""
    cdef int at, tag, size = word.lower.size()
    cdef const char* text = word.lower.data()
    cdef uint64_t hashes[LONGEST_PART]
    cdef int first = max(size - LONGEST_PART, 2), form
    for at in range(first, size - SHORTEST_PART):
        hashes[at - first] = hash_bytes(text + at, size - at)
        lexicon.forms.fetch(hashes[at - first])
    for at in range(first, size - SHORTEST_PART):
        form = lexicon.forms.find_hashed(hashes[at - first], text + at, size - at)
        if tag := lexicon.likeliest_tag(form):
            traits[<int>HEAD_TAG] = mix(tag, size - at > 2 * SHORTEST_PART - 1)
            break
    for at in range(size - 1, max(size - LONGEST_SUFFIX, SHORTEST_PART) - 1, -1):
        if tag := lexicon.likeliest_tag(lexicon.forms.find_bytes(text, at)):
            traits[<int>STEM_TAG] = mix(tag, min(size - at, 4))
            traits[<int>STEM_AND_ENDING] = mix(hash_bytes(text + at, size - at), pos_of[tag])
            break


cdef int nearest_form(const string& text, Lexicon lexicon, int* most) noexcept nogil:
    """The other known word that shares `most` bytes of a text's start; or -1 if they are few."""
    cdef int form, shared, found = -1, size = text.size(), place = lexicon.forms.place(text)
    cdef string_view other, own = string_view(text.data(), size)
    most[0] = SHORTEST_PART
    for form in range(max(place - NEAR_FORMS, 1), min(place + NEAR_FORMS + 1, lexicon.forms.size)):
        other, shared = lexicon.forms.view(form), 0
        while shared < min(size, <int>other.size()) and other[shared] == own[shared]:
            shared += 1
        if shared > most[0] and other != own and lexicon.likeliest_tag(form):
            found, most[0] = form, shared
    return found


cdef void front_features(
    const Cohort& word, const int* pos_of, Lexicon lexicon, Keys& keys
) noexcept nogil:
    """The known words that a word is, or is like, if its start is taken as inflected."""
    cdef const Front* front
    cdef string plain
    cdef size_t number
    cdef int own, shared, tag, gain
    cdef int relative = OWN_TRAIT + <int>RELATIVE_TAG
    nearest_form(word.lower, lexicon, &own)
    emit(keys, PREFIX, mix(word.count > 0, <unsigned char>word.lower[0]))
    for number in range(lexicon.fronts.size()):
        front = &lexicon.fronts[number]
        tag = lexicon.tag_of_kin(word, front[0], plain)
        if plain.empty():
            continue
        if tag:
            emit(keys, relative, mix(FRONT_IS_KNOWN, number))
            emit(keys, relative, mix(FRONT_TAG, tag))
            emit(keys, relative, mix(FRONT_POS, pos_of[tag]))
        else:
            tag = lexicon.likeliest_tag(nearest_form(plain, lexicon, &shared))
            gain = shared - <int>front.new.size() + <int>front.old.size() - own
            if not tag or gain <= 0:
                continue
            emit(keys, relative, mix(mix(FRONT_IS_NEAR, number), min(gain, 3)))
            emit(keys, relative, mix(FRONT_NEAR_TAG, tag))
        emit(keys, relative, mix(FRONT, number))
        emit(keys, relative, mix(ANY_FRONT, word.count > 0))


cdef void find_relative(
    const Cohort& word, const int* pos_of, Lexicon lexicon, uint64_t* traits
) noexcept nogil:
    """The known word that shares most of a word's start: often another form of its lemma."""
    cdef int best, size = word.lower.size(), form = nearest_form(word.lower, lexicon, &best)
    cdef int tag = lexicon.likeliest_tag(form)
    if not tag:
        return
    cdef uint64_t ending = hash_bytes(word.lower.data() + best, size - best)
    cdef bint is_close = size - best <= SHORTEST_PART
    traits[<int>RELATIVE_TAG] = mix(tag, is_close)
    traits[<int>RELATIVE_POS] = mix(mix(pos_of[tag], min(best, 8)), min(size - best, 5))
    traits[<int>RELATIVE_AND_SUFFIX] = mix(mix(pos_of[tag], is_close), traits[<int>ENDING])
    traits[<int>RELATIVE_AND_ENDING] = mix(ending, pos_of[tag])
    cdef string_view relative = lexicon.forms.view(form)
    relative.remove_prefix(best)
    traits[<int>TWO_ENDINGS] = mix(ending, hash_bytes(relative.data(), relative.size()))
