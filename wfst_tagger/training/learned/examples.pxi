"""What the learned methods train on. Adding a sentence is linear in its features and readings."""

cdef enum:
    MOST_POS = 64  # rarer parts of speech share their trigram weights

cdef struct Choice:
    int parts  # in `Examples.parts_of`
    int common, pos
    float head_start
    bint allowed  # by the corpus
    int evidence[<int>EVIDENCE_PER_READING]

cdef struct Token:
    int first_feature, end_feature, first_choice, end_choice
    int gold  # among its choices: the right one, or else the one most like it
    bint is_open  # several are allowed, and `gold` is the best of them so far

cdef struct Span:
    int first, end


@cython.final
cdef class Examples:
    """Sentences as lattices with numbered features, ready for many passes."""

    cdef KeyIndex features
    cdef vector[int] feature_numbers
    cdef vector[Choice] choices
    cdef vector[Token] tokens
    cdef vector[Span] sentences
    cdef vector[vector[int]] parts_of
    cdef dict part_lists

    def __init__(self, list parts_of):
        self.features, self.part_lists, self.parts_of = KeyIndex(), {}, parts_of

    def __len__(self):
        return self.sentences.size()

    def add(self, LatticeBuilder builder not None, object sentence):
        """Add a sentence, with the lattice that `builder` gives it."""
        cdef vector[uint64_t] keys
        cdef vector[int] letters
        cdef uint64_t key
        cdef Cohort* word
        cdef Token token
        cdef Choice choice
        cdef int at, rank, written_tag, gold, likeness, best
        choice.allowed = False
        forms, tags = sentence.forms, sentence.tags
        builder.build(forms)
        self.sentences.push_back(Span(self.tokens.size(), self.tokens.size() + len(forms)))
        for at, tag in enumerate(tags):
            word, best = builder.words.at(at), -1000
            gold = builder.tags.number(tag)
            token.first_feature = self.feature_numbers.size()
            token.first_choice = self.choices.size()
            if word.readings.size() > 1:
                keys.clear()
                decode(word.form, letters)
                own_features(word[0], letters, builder.tags.pos_of.at, builder.lexicon, keys)
                context_features(builder.words, at, keys)
                if builder.hints.size():
                    keys.insert(keys.end(), builder.hints[at].begin(), builder.hints[at].end())
                for key in keys:
                    prefetch(self.features.slots + (key & self.features.mask))
                for key in keys:
                    self.feature_numbers.push_back(self.features.add(key))
            for rank in range(<int>word.readings.size()):
                written_tag = choice.parts = word.readings[rank].written_tag
                if written_tag >= builder.lexicon.tag_count:
                    novel = builder.tags.written[written_tag]
                    choice.parts = self.part_lists.setdefault(novel, self.parts_of.size())
                    if choice.parts == <int>self.parts_of.size():
                        self.parts_of.push_back(builder.tags.parts_of[written_tag])
                choice.common = builder.tags.common_of.at[word.readings[rank].tag]
                choice.pos = min(builder.tags.pos_of.at[word.readings[rank].tag], MOST_POS - 1)
                choice.head_start = head_start(word[0], word.readings[rank])
                if word.readings[rank].analysis >= 0:
                    choice.head_start -= word.analyses[word.readings[rank].analysis].weight
                evidence(word[0], rank, choice.evidence)
                self.choices.push_back(choice)
                likeness = overlap(builder.tags.parts_of[written_tag], builder.tags.parts_of[gold])
                likeness += 1000 * (written_tag == gold)
                if likeness > best:
                    best, token.gold = likeness, rank
            token.end_feature, token.end_choice = self.feature_numbers.size(), self.choices.size()
            self.choices[token.first_choice + token.gold].allowed = True
            token.is_open = at in sentence.allowed
            if token.is_open:
                self._allow(token, builder.tags_of(at), sentence.allowed[at])
            self.tokens.push_back(token)

    cdef int _allow(self, const Token& token, list tags, tuple allowed) except -1:
        for rank, tag in enumerate(tags):
            if not allowed or tag in allowed or allowed[0].allows(tag):
                self.choices[token.first_choice + rank].allowed = True


cdef int overlap(vector[int]& one, vector[int]& other) noexcept:
    cdef int part, match, shared = 0
    for part in one:
        for match in other:
            shared += part == match
    return 3 * shared - one.size()
