"""The features of the learned methods, as 64-bit keys. Stored models depend on each of them.

A feature of a word has a weight for every part of a tag: each sub-label, and the whole.
A piece of evidence for a reading, such as its share in the lexicon, has one weight.
A word has about fifty features of its own and forty of its context, each O(1) to make.
"""

cdef enum:
    WINDOW_RADIUS = 2  # words
    MOST_TERMS = 3  # in one feature
    LOOK_BACK = 6
    LOOK_AHEAD = 3
    COMMON = 20  # occurrences
    RARE = 5

cdef float LIKELY_SHARE = 0.3  # of what an analysed tag may mean

# Where each piece of evidence has its weights, in rows for a band of frequency.
cdef enum:
    BY_SHARE = 0, BY_GUESS = 256, BY_ANALYSIS = 640, BY_PROBABILITY = 1152, BY_RANK = 1536
    ROW = 24, ANALYSIS_ROW = 32

cdef struct Term:
    int offset, trait

cdef struct NearbyFeature:
    int number, size
    bint is_optional  # a word may lack its trait, and there is then no feature
    Term terms[MOST_TERMS]

cdef uint64_t NO_TRAITS[<int>OUTWARD_TRAITS]  # of a word past either end of the sentence


cdef vector[NearbyFeature] nearby_features(object rows) except *:
    cdef vector[NearbyFeature] features
    cdef NearbyFeature feature
    for row in rows:
        joined = NEARBY_FEATURES[row]
        feature.number, feature.size = NEARBY + row, len(joined)
        feature.is_optional = len(joined) == 1 and joined[0][1] >= ANALYSED_TAGS
        for column, (offset, trait) in enumerate(joined):
            feature.terms[column] = Term(offset, trait)
        features.push_back(feature)
    return features


ALL_ROWS = range(len(NEARBY_FEATURES))
cdef vector[NearbyFeature] all_rows = nearby_features(ALL_ROWS)
cdef vector[NearbyFeature] near_rows = nearby_features(NEAR_ROWS)
cdef vector[NearbyFeature] far_rows = nearby_features(sorted(set(ALL_ROWS) - set(NEAR_ROWS)))


cdef inline uint64_t key_of(int template, uint64_t value) noexcept nogil:
    return mix(template, value) >> 8 | <uint64_t>template << TEMPLATE_SHIFT


cdef inline void emit(Keys& keys, int template, uint64_t value) noexcept nogil:
    keys.push_back(key_of(template, value))


cdef uint64_t hint_key(const string& hint) noexcept nogil:
    return key_of(HINT, hash_bytes(hint.data(), hint.size()))


cdef inline int folded(int letter) noexcept nogil:
    return ord("0") if category(letter) == ord("0") else lower(letter)


cdef void find_traits(Cohort& word, vector[int]& letters, const int* pos_of) noexcept nogil:
    """Those that its neighbours see."""
    cdef int at, size = letters.size(), previous = 0
    cdef size_t rank
    cdef uint64_t* traits = word.traits
    cdef Analysis* analysis
    for at in range(<int>OUTWARD_TRAITS):
        traits[at] = 0
    traits[<int>TEXT] = hash_bytes(word.lower.data(), word.lower.size())
    for at in range(size):
        if at >= size - 2:
            traits[<int>ENDING] = mix(traits[<int>ENDING], folded(letters[at]))
        if at >= size - 3:
            traits[<int>LONG_ENDING] = mix(traits[<int>LONG_ENDING], folded(letters[at]))
        if category(letters[at]) != previous:
            previous = category(letters[at])
            traits[<int>PATTERN] = mix(traits[<int>PATTERN], previous)
    traits[<int>PATTERN] += word.initial
    traits[<int>LIKELIEST_TAG] = word.readings[0].tag
    traits[<int>LIKELIEST_POS] = pos_of[word.readings[0].tag]
    for rank in range(min(word.readings.size(), <size_t>3)):
        if word.readings[rank].probability > 0.1 * word.readings[0].probability:
            traits[<int>AMBIGUITY_CLASS] += mix(0, word.readings[rank].tag)
    mark_new_tags(word)
    for rank in range(word.analyses.size()):
        analysis = &word.analyses[rank]
        if analysis.has_new_tag:
            traits[<int>ANALYSED_TAGS] += analysis.source_tag
        if analysis.trained and analysis.share > LIKELY_SHARE:
            traits[<int>ANALYSED_POS] |= 1ULL << pos_of[analysis.tag] % 64
        if analysis.trained and <int>rank == word.readings[0].analysis:
            traits[<int>LIKELIEST_LEMMA] = hash_bytes(analysis.lemma.data(), analysis.lemma.size())


cdef void mark_new_tags(Cohort& word) noexcept nogil:
    """Mark the first analysis with each tag, among those from trained sources."""
    cdef unordered_set[uint64_t] seen
    cdef Analysis* analysis
    cdef size_t at
    for at in range(word.analyses.size()):
        analysis = &word.analyses[at]
        if at and analysis.source_tag == analysis[-1].source_tag and analysis[-1].trained:
            analysis.has_new_tag = False
        else:
            analysis.has_new_tag = analysis.trained and seen.insert(analysis.source_tag).second


cdef void own_features(
    const Cohort& word, vector[int]& letters, const int* pos_of, Lexicon lexicon, Keys& keys
) noexcept nogil:
    cdef int at, size = letters.size()
    cdef uint64_t suffix = 0, prefix = 0, pair
    cdef const string* lemma
    cdef uint64_t traits[<int>TRAITS]
    for at in range(<int>TRAITS):
        traits[at] = word.traits[at] if at < OUTWARD_TRAITS else 0
    traits[<int>VARIANT] = mix(
        mix(word.shape, lexicon.likeliest_tag(word.variant)),
        band(lexicon.frequency(word.variant)) // 2,
    )
    if word.count < RARE:
        find_parts(word, pos_of, lexicon, traits)
        find_relative(word, pos_of, lexicon, traits)
    if word.count < RARE and lexicon.fronts.size():
        front_features(word, pos_of, lexicon, keys)
    emit(keys, BIAS, 0)
    emit(keys, FORM, hash_bytes(word.form.data(), word.form.size()))
    emit(keys, SHAPE, mix(word.shape, band(word.count)))
    emit(keys, SHAPED_ENDING, mix(word.shape, word.traits[<int>ENDING]))
    for at in range(<int>TRAITS):
        if at == ENDING or at == LONG_ENDING:  # these are among the suffixes
            continue
        if at < ANALYSED_TAGS or traits[at]:
            emit(keys, OWN_TRAIT + at, traits[at])
    for at in range(min(size, LONGEST_SUFFIX)):
        suffix = mix(suffix, folded(letters[size - 1 - at]))
        emit(keys, SUFFIX + at, suffix)
    for at in range(min(size, LONGEST_PREFIX)):
        prefix = mix(prefix, folded(letters[at]))
        emit(keys, PREFIX + at, prefix)
    for at in range(max(1, size - 12), size - 3):
        pair = mix(folded(letters[at]), folded(letters[at + 1]))
        emit(keys, TRIGRAM, mix(pair, folded(letters[at + 2])))
    for at in range(<int>word.clues.size()):
        emit(keys, ANALYSED_TAG, word.clues[at])
    for at in range(<int>word.analyses.size()):
        if word.analyses[at].has_new_tag:
            emit(keys, ANALYSED_TAG, word.analyses[at].source_tag)
            lemma = &word.analyses[at].lemma
            emit(keys, ANALYSED_LEMMA, hash_bytes(lemma.data(), lemma.size()))


cdef void context_features(const vector[Cohort*]& words, int at, Keys& keys) noexcept nogil:
    window_features(words, at, all_rows, keys)
    look_further(words, at, keys)


cdef void near_features(const vector[Cohort*]& words, int at, Keys& keys) noexcept nogil:
    window_features(words, at, near_rows, keys)


cdef void far_features(const vector[Cohort*]& words, int at, Keys& keys) noexcept nogil:
    window_features(words, at, far_rows, keys)
    look_further(words, at, keys)


cdef void window_features(
    const vector[Cohort*]& words, int at, vector[NearbyFeature]& features, Keys& keys
) noexcept nogil:
    cdef const uint64_t* window[2 * WINDOW_RADIUS + 1]
    cdef const uint64_t** traits = window + <int>WINDOW_RADIUS
    cdef const NearbyFeature* feature
    cdef int offset, column
    cdef size_t row
    cdef uint64_t value
    for offset in range(-WINDOW_RADIUS, WINDOW_RADIUS + 1):
        traits[offset] = NO_TRAITS
        if 0 <= at + offset < <int>words.size():
            traits[offset] = words[at + offset].traits
    for row in range(features.size()):
        feature = &features[row]
        value = traits[feature.terms[0].offset][feature.terms[0].trait]
        if feature.is_optional and not value:
            continue
        value = mix(0, value)
        for column in range(1, feature.size):
            value = mix(value, traits[feature.terms[column].offset][feature.terms[column].trait])
        emit(keys, feature.number, value)


cdef void look_further(const vector[Cohort*]& words, int at, Keys& keys) noexcept nogil:
    cdef int other, size = words.size(), common = 0, capitals = 0
    cdef uint64_t value, met = 0, pos, own_pos = words[at].traits[<int>LIKELIEST_POS]
    for other in range(max(at - LOOK_BACK, 0), min(at + LOOK_BACK + 1, size)):
        if other != at and words[other].count >= COMMON and words[other].wordlike:
            common += 1
            if words[other].form.size() > 1 and not words[other].initial:
                capitals += words[other].index != words[other].lower_index
    value = mix(words[at].shape, 3 * capitals // max(common, 1))
    emit(keys, CAPITALS_AROUND, mix(value, words[0].shape))
    if at < 3:
        emit(keys, LAST_WORD, mix(mix(words.back().traits[<int>PATTERN], at), own_pos))
    # The nearest word of each part of speech: a subject or an auxiliary may be some way off.
    for other in range(at - 1, max(at - LOOK_BACK, 0) - 1, -1):
        pos = 1ULL << words[other].traits[<int>LIKELIEST_POS] % 64
        if not met & pos:
            emit(keys, EARLIER_TAG, mix(words[other].traits[<int>LIKELIEST_TAG], own_pos))
            if words[other].traits[<int>LIKELIEST_LEMMA]:
                emit(keys, EARLIER_LEMMA, words[other].traits[<int>LIKELIEST_LEMMA])
            if words[other].count >= COMMON:
                emit(keys, EARLIER_WORD, mix(words[other].traits[<int>TEXT], own_pos))
        met |= pos
    met = 0
    for other in range(at + 1, min(at + LOOK_AHEAD + 1, size)):
        pos = 1ULL << words[other].traits[<int>LIKELIEST_POS] % 64
        if not met & pos:
            emit(keys, LATER_TAG, mix(words[other].traits[<int>LIKELIEST_TAG], own_pos))
        met |= pos


cdef inline int band(float count) noexcept nogil:
    """0 for an unseen word, up to 6 for a common one."""
    return <int>count if count < 3 else 3 + (count >= 5) + (count >= 10) + (count >= 50)


cdef inline int bits(float probability, float steps) noexcept nogil:
    """-log2 of a probability in so many steps to a bit, from 1 to 23; 0 for none."""
    return 1 + min(<int>(-steps * log2(min(probability, <float>1))), 22) if probability > 0 else 0


cdef void evidence(const Cohort& word, size_t rank, int* kinds) noexcept nogil:
    """The numbers of the evidence for one reading, in the order of `EVIDENCE_NAMES`."""
    cdef const Reading* reading = &word.readings[rank]
    cdef int frequency = band(word.count), analysed = 0
    cdef bint capitals = word.lower != word.form
    if reading.analysis >= 0 and word.analyses[reading.analysis].trained:
        analysed = 2 + min(bits(word.analyses[reading.analysis].share, 2), 14)
        analysed += 15 * (reading.written_tag != reading.tag)
    elif reading.analysis < 0 and word.traits[<int>ANALYSED_TAGS]:
        analysed = 1
    kinds[0] = BY_SHARE + frequency * ROW + bits(reading.count / word.count if word.count else 0, 2)
    kinds[1] = BY_GUESS + (frequency * 2 + capitals) * ROW + bits(reading.guess, 1)
    kinds[2] = BY_ANALYSIS + (frequency * 2 + capitals) * ANALYSIS_ROW + analysed
    kinds[3] = BY_PROBABILITY + (frequency * 2 + capitals) * ROW + bits(reading.probability, 1)
    kinds[4] = BY_RANK + frequency * ROW + min(rank, <size_t>ROW - 1)


cdef float head_start(const Cohort& word, const Reading& reading) noexcept nogil:
    """The score that an analysis has before any weight is learned, so that it needs no training."""
    if reading.analysis < 0:
        return 0
    if word.analyses[reading.analysis].trained:
        return 2
    return 9 if word.count == 0 else 6
