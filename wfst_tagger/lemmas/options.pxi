"""The lemmas that a word might have, by edit scripts (Chrupała and others 2008).

A word costs O(letters) look-ups of endings, and as many of a compound's parts.
"""

cdef size_t LONGEST_CHANGED = 12  # letters of a word that may change inside
cdef size_t NEAR_END = 6  # bytes that may follow such a change
cdef int FETCHED_ENDINGS = 7  # most searches stop before these end
cdef size_t SHORTEST_PART = 3, LONGEST_HEAD = 39  # bytes, in a compound

cdef enum:
    REGULAR = 10  # lemmas that have an edit

# Stored models depend on these numbers.
cdef enum Kind:
    UNCHANGED = 1
    ANALYSED, SMALL, AS_WRITTEN, CAPITALISED, AS_KNOWN, COMPOUND, PIECES, RELATIVE

# How an option was made: hashes of its edits, or a `Kind`. Those at the front and inside may be 0.
cdef struct EditScript:
    uint64_t ending, front, inside
    int support  # how many of the corpus's lemmas have the edit at the end

cdef struct Option:
    string text
    uint64_t hash
    EditScript script
    # These are set when it is described.
    bint is_analysed  # a source gives it for this word
    bint is_attested, is_known  # as a lemma with this part of speech; or at all
    bint ends_at_joint  # it is an acronym or a number, less a sign and an ending

# A tag, or a part of speech with a minus sign. Its key for an ending is its name, which is that
# number and a space, and then the ending.
cdef struct Group:
    string key
    size_t name_size
    uint64_t name_hash

# A place where a compound's mark may go, with the hashes of what is before and after it.
cdef struct Joint:
    size_t place
    uint64_t head, tail


@cython.final
cdef class Options:
    """A list of distinct options. Its owner sets `pos_of`, each tag's part of speech."""

    cdef LemmaTables tables
    cdef Lexicon lexicon
    cdef KnownWords known_words
    cdef const int* pos_of
    cdef vector[Option] at  # the first `size`; the others keep their memory for the next word
    cdef size_t size
    cdef string answer  # while learning: the plain lemma, which must not vouch for itself
    cdef vector[uint64_t] classes, late_bytes
    cdef vector[Joint] joints
    cdef string undoubled
    cdef vector[int] letters, form_letters

    def __init__(self, LemmaTables tables not None, Lexicon lexicon not None, object sources):
        self.tables, self.lexicon, self.known_words = tables, lexicon, KnownWords(sources)

    cdef int position(self, const string& text) noexcept nogil:
        cdef size_t number
        for number in range(self.size):
            if self.at[number].text == text:
                return number
        return -1

    cdef int known(self, const string& plain, uint64_t hash) noexcept nogil:
        """Its number among the corpus's lemmas, or -1."""
        cdef int known = self.tables.known.find_hashed(hash, plain.data(), plain.size())
        if known >= 0 and self.tables.forms.at[known] == 1 and plain == self.answer:
            return -1
        return known

    cdef bint is_word(self, const string& plain, uint64_t hash) noexcept nogil:
        """Whether it is a lemma of any part of speech."""
        self.known_words.classes(plain, False, self.classes)
        return self.classes.size() or self.known(plain, hash) >= 0

    cdef bint _is_lemma(self, const string& plain, int pos) except -1 nogil:
        cdef int known = self.known(plain, hash_bytes(plain.data(), plain.size()))
        if known >= 0 and self.tables.pos_bits.at[known] >> pos % POS_BITS & 1:
            return True
        self.known_words.classes(plain, False, self.classes)
        return self.classes.size() > 0 or self.known_words.listed_bits(plain, self.pos_of) > 0

    cdef inline string* _draft(self) noexcept nogil:
        """The text of the next option, to be filled in. It may move the others."""
        if self.size == self.at.size():
            self.at.resize(self.size + 1)
        return &self.at[self.size].text

    cdef void _keep_draft(self, EditScript script) noexcept nogil:
        cdef Option* draft = &self.at[self.size]
        cdef Option* other
        cdef size_t number
        draft.hash, draft.script = hash_bytes(draft.text.data(), draft.text.size()), script
        for number in range(self.size):
            other = &self.at[number]
            if other.hash == draft.hash and other.text == draft.text:
                other.script.support = max(other.script.support, script.support)
                return
        self.size += not draft.text.empty()

    cdef void propose(self, const string& text, Kind kind, uint64_t front=0) noexcept nogil:
        self._draft()[0] = text
        self._keep_draft(EditScript(kind, front, 0, 0))

    cdef int propose_edits(self, const string& word, size_t letter_count, int tag) except -1 nogil:
        """The word itself first; then with edits at its end, its front and inside."""
        cdef const Change* front
        cdef size_t number
        cdef string changed
        self._edit_ending(word, tag, 0)
        for number in range(self.tables.fronts.size()):
            front = &self.tables.fronts[number]
            if may_change(front[0], word, self.pos_of[tag]):
                changed = front.new + word.substr(front.old.size())
                if not self.tables.has_telling_fronts or self._may_start(changed):
                    self._edit_ending(changed, tag, number + 1)
        for number in range(self.size):
            self.tables.known.fetch(self.at[number].hash)
            self.lexicon.forms.fetch(self.at[number].hash)
        if self.tables.insides.size() and letter_count <= LONGEST_CHANGED:
            self._edit_inside(self.pos_of[tag])

    cdef bint _may_start(self, const string& text) noexcept nogil:
        """Whether a lemma of the corpus starts with its first two letters."""
        cdef string start = text.substr(0, size_of_letters(text, 2))
        if is_start(start, self.lexicon.lemmas):
            return True
        return is_start(capitalised(start), self.lexicon.lemmas)

    cdef void keep_well_formed(self, const string& form) noexcept nogil:
        """Mend or drop the options that the script forbids, unless the corpus has them."""
        cdef size_t number, count = self.size
        cdef Option option
        cdef int letter
        decode(form, self.form_letters)
        self.size = 0
        for number in range(count):
            option = self.at[number]
            if self.known(option.text, option.hash) < 0:
                decode(option.text, self.letters)
                if not self.tables.script.mend(self.letters, self.form_letters) and number:
                    continue
                option.text.clear()
                for letter in self.letters:
                    append(option.text, letter)
            self._draft()[0] = option.text
            self._keep_draft(option.script)

    cdef void _edit_ending(self, const string& word, int tag, uint64_t front) noexcept nogil:
        cdef bint by_tag = True, by_pos = True
        cdef int cut, size = word.size()
        self._draft()[0] = word
        self._keep_draft(EditScript(UNCHANGED, front, 0, 0))
        cdef Group of_tag = group_of(tag), of_pos = group_of(-self.pos_of[tag])
        for cut in range(min(size + 1, <int>FETCHED_ENDINGS)):
            self.tables.endings.fetch(hash_with(of_tag, word, cut))
            self.tables.endings.fetch(hash_with(of_pos, word, cut))
        cdef bint keeps_letter = self.tables.inflections is not None and not front
        keeps_letter = keeps_letter and self.tables.inflections.has_wordlike_lemmas
        for cut in range(size + 1 - keeps_letter):  # "thought" teaches nothing of "ought"
            if cut == 0 or starts_letter(word[size - cut]):
                if self.tables.inflections is not None and 0 < cut < size:
                    self._edit_doubled(word, of_tag, cut, front)
                    self._edit_doubled(word, of_pos, cut, front)
                by_tag = by_tag and self._edit(word, of_tag, cut, front)
                by_pos = by_pos and self._edit(word, of_pos, cut, front)
                if not (by_tag or by_pos):
                    break

    cdef void _edit_doubled(
        self, const string& word, Group& group, int cut, uint64_t front
    ) noexcept nogil:
        """An ending that starts by doubling a letter is filed once, for all letters. After a
        sign, as in `15%-kal`, it may double one that is only spoken.
        """
        cdef size_t stem = word.size() - cut, size = doubled_size(word, stem)
        if is_joint(word[stem - 1]) and cut > 1 and <signed char>word[stem] > 0:
            size = 1
        if not size:
            return
        self.undoubled.assign(word)
        self.undoubled.replace(stem, size, 1, DOUBLED)
        self._edit(self.undoubled, group, cut - size + 1, front)

    cdef bint _edit(self, const string& word, Group& group, int cut, uint64_t front) noexcept nogil:
        """Propose the edits that a group of tags has for the word's last `cut` bytes.

        Returns whether it may have some for a longer ending.
        """
        cdef int edit, support = 0, stem = word.size() - cut
        cdef string_view old_front, new_front, new_ending
        cdef const int* affixes
        cdef string* draft
        group.key.resize(group.name_size)
        group.key.append(word.data() + stem, cut)
        cdef int row = self.tables.endings.find_hashed(
            hash_with(group, word, cut), group.key.data(), group.key.size()
        )
        if row < 0:
            return False
        cdef uint64_t kind, ending = hash_bytes(word.data() + stem, cut)
        for edit in range(self.tables.firsts.at[row], self.tables.firsts.at[row + 1]):
            affixes = self.tables.edits.at + 3 * edit
            kind = mix(mix(mix(ending, affixes[0]), affixes[1]), affixes[2])
            if self._has_made(kind, front):  # as a tag and its part of speech often do
                continue
            old_front = self.tables.affixes.view(affixes[0])
            if <int>old_front.size() > stem or not stands_at(word, 0, old_front):
                continue
            new_front = self.tables.affixes.view(affixes[1])
            new_ending, draft = self.tables.affixes.view(affixes[2]), self._draft()
            draft.clear()
            if new_front.size():
                draft.append(new_front.data(), new_front.size())
            draft.append(word.data() + old_front.size(), stem - old_front.size())
            draft.append(new_ending.data(), new_ending.size())
            while draft.size() and draft.back() == b" ":  # of a word that has a space in it
                draft.pop_back()
            if self.tables.inflections is not None and cut and not new_ending.size():
                if draft.size() > 1 and is_joint(draft.back()):  # as of `NATO-nak`
                    draft.pop_back()
            if self.tables.combines_edits:
                support = self.tables.support.at[edit] - (draft[0] == self.answer)
            if support or not self.tables.combines_edits:  # no edit vouches for its own lemma
                self._keep_draft(EditScript(kind, front, 0, support))
        return True

    cdef inline bint _has_made(self, uint64_t kind, uint64_t front) noexcept nogil:
        cdef bint has = False
        cdef size_t number
        for number in range(self.size):
            has |= (self.at[number].script.ending == kind) & (self.at[number].script.front == front)
        return has

    cdef int _edit_inside(self, int pos) except -1 nogil:
        """Change the last such letters in each option's stem, where that makes a known lemma
        and no regular edit does.
        """
        cdef size_t change_number, number, place, count = self.size
        cdef const Change* change
        cdef string* draft
        cdef EditScript script
        for number in range(1, count):
            if self.at[number].script.support >= REGULAR:
                if self.is_word(self.at[number].text, self.at[number].hash):
                    return 0
        self.late_bytes.clear()
        for number in range(count):
            self.late_bytes.push_back(bytes_near_end(self.at[number].text))
        for change_number in range(self.tables.insides.size()):
            change = &self.tables.insides[change_number]
            if change.pos != pos:
                continue
            for number in range(count):
                if (
                    change.old.size()
                    and not self.late_bytes[number] & bit_of(change.old[change.old.size() - 1])
                ):
                    continue
                if change.is_irregular and self.at[number].script.support >= REGULAR and number:
                    continue
                place = last_near_end(self.at[number].text, change.old)
                if place == self.at[number].text.size():
                    continue
                if not place and self.tables.inflections is not None:  # the front is not inside
                    continue
                draft = self._draft()
                draft[0] = self.at[number].text
                draft.replace(place, change.old.size(), change.new)
                if self._is_lemma(draft[0], pos):
                    script = self.at[number].script
                    script.inside = change_number + 1
                    self._keep_draft(script)

    cdef void propose_compounds(self, const string& plain, const string& cased) noexcept nogil:
        """A mark at each place that has a known lemma after it or a known head before."""
        cdef const char* text = plain.data()
        cdef Joint joint
        cdef size_t place, head, tail
        cdef string* draft
        if cased.size() != plain.size():
            return
        self._find_joints(plain)
        for joint in self.joints:
            place, head, tail = joint.place, 0, 0
            if self.tables.heads.find_hashed(joint.head, text, place) >= 0:
                head = 2
            elif self.tables.known.find_hashed(joint.head, text, place) >= 0:
                head = 1
            elif self.lexicon.forms.find_hashed(joint.head, text, place) >= 0:
                head = 1
            if self.tables.known.find_hashed(joint.tail, text + place, plain.size() - place) >= 0:
                tail = min(plain.size() - place, <size_t>6)
            if head or tail:
                draft = self._draft()
                draft[0] = cased
                draft.insert(place, self.tables.mark)
                self._keep_draft(
                    EditScript(mix(mix(mix(COMPOUND, head), tail), min(place, <size_t>5)), 0, 0, 0)
                )

    cdef void _find_joints(self, const string& plain) noexcept nogil:
        """Their look-ups are fetched ahead, so that the cache misses overlap."""
        cdef uint64_t so_far = start_hash(), head, tail
        cdef size_t place = 0
        self.joints.clear()
        while place <= LONGEST_HEAD and place + SHORTEST_PART <= plain.size():
            if place >= SHORTEST_PART and starts_letter(plain[place]):
                head, tail = end_hash(so_far), hash_bytes(
                    plain.data() + place, plain.size() - place
                )
                self.tables.heads.fetch(head)
                self.tables.known.fetch(head)
                self.lexicon.forms.fetch(head)
                self.tables.known.fetch(tail)
                self.joints.push_back(Joint(place, head, tail))
            so_far = go_on_hashing(so_far, plain.data() + place, 1)
            place += 1


cdef inline bint is_joint(char sign) noexcept nogil:
    return sign == b"-" or sign == b":" or sign == b"'"


cdef inline bint may_change(const Change& front, const string& word, int pos) noexcept nogil:
    if front.pos not in (pos, ANY_POS) or word.size() <= front.old.size():
        return False
    return word.compare(0, front.old.size(), front.old) == 0


cdef bint is_start(const string& start, Symbols texts) noexcept nogil:
    cdef int place = texts.place(start)
    return place < texts.size and texts.at(place).compare(0, start.size(), start) == 0


cdef size_t size_of_letters(const string& text, int count) noexcept nogil:
    """The bytes of so many, at its start."""
    cdef size_t end = 0
    while end < text.size() and (count or not starts_letter(text[end])):
        count -= starts_letter(text[end])
        end += 1
    return end


cdef Group group_of(int number) noexcept nogil:
    cdef Group group
    group.key = to_string(number)
    group.key.push_back(b" ")
    group.name_size = group.key.size()
    group.name_hash = go_on_hashing(start_hash(), group.key.data(), group.key.size())
    return group


cdef inline uint64_t hash_with(const Group& group, const string& word, int cut) noexcept nogil:
    """That of the group's key for the word's last `cut` bytes."""
    return end_hash(go_on_hashing(group.name_hash, word.data() + word.size() - cut, cut))


cdef inline bint stands_at(const string& word, size_t place, string_view part) noexcept nogil:
    cdef size_t at
    for at in range(part.size()):
        if word[place + at] != part[at]:
            return False
    return True


cdef inline uint64_t bit_of(char byte) noexcept nogil:
    return 1ULL << (byte & 63)


cdef inline uint64_t bytes_near_end(const string& word) noexcept nogil:
    """A bit for each byte that could end a change inside, to rule most changes out quickly."""
    cdef uint64_t bits = 0
    cdef size_t after
    for after in range(1, min(NEAR_END + 1, word.size())):
        bits |= bit_of(word[word.size() - 1 - after])
    return bits


cdef inline size_t last_near_end(const string& word, const string& old) noexcept nogil:
    """Where `old` last stands with a little after it; or the word's size."""
    cdef size_t after, place
    if word.size() > old.size():
        for after in range(1, min(NEAR_END, word.size() - old.size()) + 1):
            place = word.size() - old.size() - after
            if stands_at(word, place, string_view(old.data(), old.size())):
                return place
    return word.size()
