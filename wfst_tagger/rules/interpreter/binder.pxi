"""Sets whose verdict depends on more than the reading: unification, captures and magic tags.

Such a set is evaluated member by member, in time linear in its size, and only for the readings
that the matcher cannot rule out.
"""

cdef struct Binding:
    int set  # a list under $$, or a set with &&
    int value  # the list's member, or one of the subsets

# A WITH whose block is running.
cdef struct Frame:
    Cohort* target
    Cohort* mark
    vector[Cohort*] contexts


cdef inline bint holds(Binder binder, int number, Analysis* analysis, Cohort* cohort) except -1:
    """Whether a set holds a reading of this cohort. It may bind and capture."""
    cdef int found = verdict(binder.words, number, analysis)
    if found == YES and binder.capturing and binder.tables.sets[number].traits & n.CAPTURES:
        found = MAYBE
    return binder.evaluate(number, analysis, cohort, False) if found == MAYBE else found == YES


cdef inline Reading* level_of(Reading* reading, int level) noexcept:
    """Sub-readings count from 1 below the reading, or from -1 at the deepest. NULL if none."""
    cdef Reading* below = reading
    if level < 0 and reading.below == NULL:
        return NULL
    if level < 0:
        while below != NULL:
            below, level = below.below, level + 1
    while level > 0 and reading != NULL:
        reading, level = reading.below, level - 1
    return reading


cdef enum:
    DEEPEST_SET = 64  # of SET: tags within one another


@cython.final
cdef class Binder:
    cdef Tables tables
    cdef Vocabulary words
    cdef Graph graph
    cdef object variables
    cdef vector[Binding] bindings  # the latest counts
    cdef int same[3]  # the lemma, the form and the secondary tag that $$ has met
    cdef list captures
    cdef bint capturing  # the rule in hand has a use for captures
    cdef Analysis* basic  # of the reading that the rule is tried on
    cdef Cohort* target
    cdef Cohort* mark
    cdef Cohort* attached
    cdef Cohort* left  # the parentheses that were opened last
    cdef Cohort* right
    cdef vector[Frame] frames
    cdef int depth

    def __init__(self, Vocabulary words not None):
        self.words, self.tables, self.captures = words, words.tables, []
        self.graph = Graph(self.tables)
        self.variables = Variables(self.tables.mapping_prefix.decode())

    cdef int begin(self, Cohort* cohort, Analysis* analysis) except -1:
        """Start on a reading, with nothing bound or captured."""
        self.bindings.clear()
        self.same[0] = self.same[1] = self.same[2] = -1
        self.basic, self.mark = analysis, cohort
        self.target = NULL
        if self.frames.size():
            self.mark = self.frames.back().mark
        if self.capturing:
            self.captures = []

    cdef Analysis* at_level(self, Reading* reading, int level) except? NULL:
        """The tags of a sub-reading, or NULL; under `*`, those of all levels together."""
        cdef vector[int] tags
        cdef int lemma = reading.analysis.lemma
        if level != n.ANY_LEVEL:
            reading = level_of(reading, level)
            return reading.analysis if reading != NULL else NULL
        if reading.below == NULL:
            return reading.analysis
        while reading != NULL:
            tags.insert(tags.end(), reading.analysis.tags.begin(), reading.analysis.tags.end())
            reading = reading.below
        return self.words.analysis(tags, lemma)

    cdef bint evaluate(
        self, int number, Analysis* analysis, Cohort* cohort, bint unifying
    ) except -1:
        cdef const Set* asked = self.tables.sets + number
        cdef int found
        if asked.traits & n.HOLDS_ALL:
            return True
        if not unifying and not asked.traits & n.UNIFIES:
            found = verdict(self.words, number, analysis)
            if found != MAYBE and not (self.capturing and asked.traits & n.CAPTURES):
                return found == YES
        if asked.kind == n.LIST:
            return self._list(number, analysis, cohort, unifying)
        if asked.kind == n.SAME_SUBSET:
            return self._subsets(number, analysis, cohort, unifying)
        return self._expression(number, analysis, cohort, unifying or asked.kind == n.SAME_MEMBER)

    cdef int bound(self, int number) noexcept:
        cdef int at
        for at in range(<int>self.bindings.size() - 1, -1, -1):
            if self.bindings[at].set == number:
                return self.bindings[at].value
        return n.NOTHING

    cdef bint _list(self, int number, Analysis* analysis, Cohort* cohort, bint unifying) except -1:
        cdef const int* pool = self.tables.pool
        cdef Run members = self.tables.sets[number].parts
        cdef int at, member, wanted = self.bound(number) if unifying else n.NOTHING
        if verdict(self.words, number, analysis) == NO:
            return False
        for member in range(members.first, members.end, 2):
            if wanted != n.NOTHING and member != wanted:
                continue
            for at in range(pool[member], pool[member + 1]):
                if not self._atom(pool[at], analysis, cohort, unifying):
                    break
            else:
                if unifying and wanted == n.NOTHING:
                    self.bindings.push_back(Binding(number, member))
                return True
        return False

    cdef bint _expression(
        self, int number, Analysis* analysis, Cohort* cohort, bint unifying
    ) except -1:
        cdef const Set* asked = self.tables.sets + number
        cdef const int* operands = self.tables.pool + asked.parts.first
        cdef const int* operators = self.tables.pool + asked.keys.first
        cdef int at, before = b"|", count = asked.parts.end - asked.parts.first, value = n.NOTHING
        cdef bint found = False, fails_fast = False
        for at in range(count):
            if before == b"^":
                if self.evaluate(operands[at], analysis, cohort, unifying):
                    found, fails_fast = False, True
            elif before == b"|" or found:
                found = self.evaluate(operands[at], analysis, cohort, unifying) != (before == b"-")
            before = operators[at]
            if before == b"|" and (found or fails_fast):
                break
        if not unifying:
            return found
        for at in range(count):  # once one list is bound, so are its fellows
            value = self.bound(operands[at]) if value == n.NOTHING else value
        for at in range(count):
            if value != n.NOTHING and self.bound(operands[at]) != value:
                self.bindings.push_back(Binding(operands[at], value))
        return found

    cdef bint _subsets(
        self, int number, Analysis* analysis, Cohort* cohort, bint unifying
    ) except -1:
        """The first reading binds all the subsets that hold it. Later ones need one of those."""
        cdef const int* pool = self.tables.pool
        cdef const Set* whole = self.tables.sets + pool[self.tables.sets[number].parts.first]
        cdef bint found = False
        cdef int at
        if self.bound(number) != n.NOTHING:
            for at in range(<int>self.bindings.size()):
                if self.bindings[at].set == number:
                    found |= self.evaluate(self.bindings[at].value, analysis, cohort, unifying)
        elif whole.kind != n.LIST:
            for at in range(whole.parts.first, whole.parts.end):
                if self.evaluate(pool[at], analysis, cohort, unifying):
                    self.bindings.push_back(Binding(number, pool[at]))
                    found = True
        return found

    cdef bint _atom(self, int atom, Analysis* analysis, Cohort* cohort, bint unifying) except -1:
        cdef int kind = self.tables.kinds[atom]
        cdef int found = self.words.matcher.atom_verdict(atom, analysis.reading_class)
        if found == NO:
            return False
        if found == YES:
            if unifying and n.ANY_LEMMA <= kind <= n.ANY_SECONDARY:
                return self._same(kind, analysis, cohort)
            if not self.capturing or kind != n.PATTERN and kind != n.LINE:
                return True
        if kind == n.LEFT or kind == n.RIGHT:
            return cohort == (self.left if kind == n.LEFT else self.right)
        if kind == n.ENCLOSING:
            return not cohort.enclosed.empty()
        if kind == n.TARGET or kind == n.MARK:
            return cohort == (self.target if kind == n.TARGET else self.mark)
        if kind == n.ATTACHED:
            return cohort == self.attached
        if kind == n.SAME_BASIC:
            return self.basic != NULL and self.words.plain(analysis) == self.words.plain(self.basic)
        if kind == n.CONTEXT:
            return cohort == self.context_named(atom)
        if kind == n.VARIABLE or kind == n.LOCAL_VARIABLE:
            window = cohort.window.cohorts[0].id if kind == n.LOCAL_VARIABLE else None
            return self.variables.holds(self.tables.atoms[atom], window, self.matches)
        if kind == n.META:
            text = b"".join([passage.text for passage in cohort.text]).decode("utf-8", "replace")
            return bool(text) and self._captured(self.tables.atoms[atom], [text], cohort)
        if kind == n.EXTREME and (found := self._is_extreme(atom, analysis, cohort)) != MAYBE:
            return found == YES
        written = self.expanded(atom)
        if kind_of(written) != n.SET:
            return self._captured(written, self.words.texts(analysis.tags), cohort)
        if self.depth > DEEPEST_SET or text_of(written) not in self.tables.names:
            raise TaggerError(f"the set {text_of(written)} holds itself, or is not defined")
        self.depth += 1
        try:
            return self.evaluate(self.tables.names[text_of(written)], analysis, cohort, False)
        finally:
            self.depth -= 1

    cdef int _is_extreme(self, int atom, Analysis* analysis, Cohort* cohort) except -1:
        """The verdict on <W=MIN> or <W=MAX>; MAYBE where a range of numbers is involved."""
        cdef int wanted = self.words.tag(self.tables.atoms.at(atom).substr(1)), tag
        cdef int measure = self.words.measure(wanted)
        cdef double sign = 1 if self.words.tags[wanted].value > 0 else -1, best = -INFINITY
        cdef Reading* reading
        for reading in cohort.readings:
            for tag in reading.analysis.tags:
                if measure == RANGE or self.words.measure(tag) == RANGE:
                    return MAYBE
                if self.words.measure(tag) == measure:
                    best = max(best, sign * self.words.tags[tag].value)
        for tag in analysis.tags:
            if self.words.measure(tag) == measure and sign * self.words.tags[tag].value == best:
                return YES
        return NO

    cdef Cohort* context_named(self, int atom) noexcept:
        """The cohort that `_C1_` or its like stands for; NULL for any other atom."""
        if self.tables.kinds[atom] != n.CONTEXT or self.frames.empty():
            return NULL
        cdef vector[Cohort*]* contexts = &self.frames.back().contexts
        cdef size_t number = self.tables.atoms.at(atom)[3] - ord("1")
        return contexts[0][number] if number < contexts.size() else NULL

    cdef bint _same(self, int kind, Analysis* analysis, Cohort* cohort) noexcept:
        """Under $$, a pattern that takes anything must go on meeting the same text."""
        cdef int* same = &self.same[kind - n.ANY_LEMMA]
        cdef int tag, met = analysis.lemma if kind == n.ANY_LEMMA else cohort.form
        if kind == n.ANY_SECONDARY:
            met = -1
            for tag in analysis.tags:
                if self.words.tags[tag].is_secondary and (met < 0 or tag == same[0]):
                    met = tag
        same[0] = met if same[0] < 0 else same[0]
        return same[0] == met

    cdef bint _captured(self, atom, list tags, Cohort* cohort) except -1:
        cdef Reading* reading
        rivals = []
        if kind_of(atom) == n.EXTREME:
            for reading in cohort.readings:
                rivals += self.words.texts(reading.analysis.tags)
        found = matching.match(atom, tags, rivals)
        if found and self.capturing:
            self.captures += found
        return found is not None

    cdef object expanded(self, int atom):
        written = self.tables.atoms[atom]
        if self.tables.kinds[atom] != n.VARIABLE_STRING:
            return written
        return matching.expanded(written, self.captures, self.tables.names, self.texts_in)

    def matches(self, str atom, str text):
        """Whether a name or a value, which is of no cohort, matches. It may capture."""
        return kind_of(atom) != n.EXTREME and self._captured(atom, [text], NULL)

    def texts_in(self, int number):
        cdef vector[int] atoms
        self.tags_in(number, atoms, False)
        return [text_of(self.tables.atoms[atom]) for atom in atoms]

    cdef int tags_in(self, int number, vector[int]& atoms, bint unifying) except -1:
        """Add the tags that a set stands for when a rule writes it. Members that start alike
        share their start, and a tag is not added twice running.
        """
        cdef const Set* asked = self.tables.sets + number
        cdef const int* pool = self.tables.pool
        cdef int at, member, other
        cdef Binding binding
        if asked.kind == n.SAME_SUBSET:
            for binding in self.bindings:
                if binding.set == number:
                    self.tags_in(binding.value, atoms, False)
        elif asked.kind != n.LIST:
            for at in range(asked.parts.first, asked.parts.end):
                self.tags_in(pool[at], atoms, unifying or asked.kind == n.SAME_MEMBER)
        if asked.kind != n.LIST:
            return 0
        for member in range(asked.parts.first, asked.parts.end, 2):
            if unifying and member != self.bound(number):
                continue
            at = pool[member]
            if not unifying and member > asked.parts.first:
                for other in range(pool[member - 2], pool[member - 1]):
                    if at == pool[member + 1] or pool[other] != pool[at]:
                        break
                    at += 1
            for at in range(at, pool[member + 1]):
                if atoms.empty() or atoms.back() != pool[at]:
                    atoms.push_back(pool[at])

    cdef int tag_to_write(self, int atom) except -1:
        if self.tables.kinds[atom] == n.PLAIN:
            return self.words.tag(self.tables.atoms.at(atom))
        return self.words.tag(text_of(self.expanded(atom)).encode())

    cdef int tag_matching(self, int atom, Analysis* analysis, Cohort* cohort) except -2:
        """The reading's tag that an atom stands for, or -1."""
        cdef int tag, kind = self.tables.kinds[atom]
        if kind == n.ANY_LEMMA or kind == n.ANY_FORM:
            return analysis.lemma if kind == n.ANY_LEMMA else cohort.form
        if kind == n.ANY_SECONDARY:
            for tag in analysis.tags:
                if self.words.tags[tag].is_secondary:
                    return tag
        if kind == n.PLAIN:
            for tag in analysis.tags:
                if self.words.tags[tag].atoms.size() and self.words.tags[tag].atoms[0] == atom:
                    return tag
            return -1
        written, texts = self.expanded(atom), self.words.texts(analysis.tags)
        for text in sorted(texts, key=matching.precedence):
            if self._captured(written, [text], cohort):
                return analysis.tags[texts.index(text)]
        return -1
