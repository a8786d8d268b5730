"""The class of each reading in a lattice, found when its word is first met."""

cdef enum:
    WINDOW_START = 0  # the class of the `>>>` that stands before the first word

# A set that is asked of a sub-reading.
cdef struct Query:
    int set, level

# Readings that no rule can tell apart, sub-readings and all.
cdef struct Stack:
    ReadingClass* top
    vector[ReadingClass*] below
    vector[int] rules  # whose targets may hold it
    bint has_rules
    int at_end  # the same with `<<<`, or 0


@cython.final
cdef class ReadingClasses:
    """`label_map` gives a tag each foreign sub-label whose own sub-labels it has."""

    cdef Matcher matcher
    cdef const Set* sets
    cdef const int* pool
    cdef int set_count
    cdef vector[Query] queries  # their numbers follow those of the sets
    cdef vector[char] unifies  # for each set and query
    cdef vector[int] binding_of  # a variable's "is bound", followed by a condition for each value
    cdef int bindings
    cdef vector[Stack] classes
    cdef LatticeBuilder builder
    cdef object label_map
    cdef bint reads_lemmas, left_to_right
    cdef Interner spellings  # the sets of atoms that a form and its lemma have
    cdef dict atoms_of_tags
    cdef unordered_map[uint64_t, int] numbers  # the class of each spelling and tag

    def __init__(self, object program, object label_map, LatticeBuilder builder not None):
        from wfst_tagger.rules.sets.compiler import SetCompiler  # only a grammar needs these
        from wfst_tagger.rules.syntax.tags import may_be_lemma

        cdef CompiledSets compiled = CompiledSets(SetCompiler(program.atoms, program.sets).arrays())
        cdef vector[vector[int]] window_start = [[START_ATOM]]
        cdef int number
        self.matcher, self.builder, self.label_map = Matcher(compiled), builder, label_map
        self.sets, self.pool, self.set_count = compiled.sets, compiled.pool, compiled.set_count
        self.reads_lemmas = any(map(may_be_lemma, program.atoms))
        self.left_to_right, self.atoms_of_tags = program.left_to_right, {}
        for number, written in enumerate(program.sets):
            self.unifies.push_back(self.sets[number].traits & UNIFIES != 0)
            self.binding_of.push_back(self.bindings)
            if self.sets[number].kind >= SAME_MEMBER:
                self.bindings += 1 + len(program.sets[written.operands[0]].operands)
        self._add(window_start)

    cdef int query(self, int number, int level) except -1:
        """The number under which `holds` asks a set of one level of a reading."""
        if not 0 <= number < self.set_count:
            raise ValueError("a grammar names a set that is out of range")
        if not level:
            return number
        self.queries.push_back(Query(number, level))
        self.unifies.push_back(False)
        return self.unifies.size() - 1

    cdef int classify(self, Cohort& word) except -1 with gil:
        """Set the class of each reading. A given reading is seen in its own tags."""
        cdef vector[int] of_form, of_spelling
        cdef vector[vector[int]] levels
        cdef Reading* reading
        cdef string lemma, previous_lemma
        cdef uint64_t spelling = 0, key
        cdef size_t at, level
        cdef int tag
        cdef string form = word.written if word.written.size() else word.form
        self.matcher.find_atoms(b'"<' + form + b'>"', of_form)
        for at in range(word.readings.size()):
            reading = &word.readings[at]
            tag = word.analyses[reading.analysis].given_tag if word.given else reading.written_tag
            lemma.clear()
            if self.reads_lemmas:  # the lemmas of parts come with their tags
                if not word.given or type(self.builder.tags.given[tag].sub_readings) is not Parts:
                    lemma = b'"' + self.builder.lemmas.of(word, reading[0])[0] + b'"'
            if at == 0 or lemma != previous_lemma:
                of_spelling, previous_lemma = of_form, lemma
                if lemma.size():
                    self.matcher.find_atoms(lemma, of_spelling)
                spelling = interned(
                    self.spellings, <char*>of_spelling.data(), of_spelling.size() * sizeof(int)
                )
            key = (spelling << 1 | word.given) << 32 | tag
            if not self.numbers.count(key):
                levels = self._atoms_by_level(tag, word.given)
                levels[0].insert(levels[0].end(), of_spelling.begin(), of_spelling.end())
                for level in range(1, levels.size()):
                    levels[level].insert(levels[level].end(), of_form.begin(), of_form.end())
                self.numbers[key] = self._add(levels)
            reading.class_id = self.numbers[key]

    cdef list _atoms_by_level(self, int tag, bint is_given):
        if (tag, is_given) not in self.atoms_of_tags:
            if is_given:
                levels = levels_of(self.builder.tags.given[tag], self.left_to_right)
                pairs = [(level.lemma, Tag(xpos="|".join(level.labels))) for level in levels]
            else:
                pairs = [("", self.builder.tags.written[tag])]
            found = self.atoms_of_tags[tag, is_given] = []
            for lemma, whole in pairs:
                texts = [f'"{lemma}"'] if lemma else []
                texts += labels_for_rules(whole, self.label_map)
                found.append([atom for text in texts for atom in self.matcher.atoms_of(text)])
        return self.atoms_of_tags[tag, is_given]

    cdef int _add(self, vector[vector[int]]& levels) noexcept nogil:
        cdef size_t level
        self.classes.resize(self.classes.size() + 1)
        cdef Stack* added = &self.classes.back()
        added.top = self.matcher.class_of(levels[0])
        for level in range(1, levels.size()):
            added.below.push_back(self.matcher.class_of(levels[level]))
        return self.classes.size() - 1

    cdef int last(self, int class_id) noexcept nogil:
        cdef vector[vector[int]] levels
        cdef ReadingClass* level
        cdef size_t at
        cdef int at_end = self.classes[class_id].at_end
        if not at_end:
            levels.push_back(self.classes[class_id].top.atoms)
            for level in self.classes[class_id].below:
                levels.push_back(level.atoms)
            for at in range(levels.size()):
                levels[at].push_back(END_ATOM)
            at_end = self._add(levels)
            self.classes[class_id].at_end = at_end
        return at_end

    cdef bint holds_below(self, int number, int class_id) noexcept nogil:
        """Sub-readings count from 1 below the reading, or from -1 at the deepest."""
        cdef Query query = self.queries[number - self.set_count]
        cdef Stack* stack = &self.classes[class_id]
        cdef int depth = query.level + (-1 if query.level > 0 else <int>stack.below.size())
        cdef ReadingClass* level
        cdef vector[int] atoms
        if query.level == ANY_LEVEL:
            atoms = stack.top.atoms
            for level in stack.below:
                atoms.insert(atoms.end(), level.atoms.begin(), level.atoms.end())
            return verdict_on(self.matcher, query.set, self.matcher.class_of(atoms)) != NO
        if not 0 <= depth < <int>stack.below.size():
            return False
        return verdict_on(self.matcher, query.set, stack.below[depth]) != NO


cdef inline bint holds(ReadingClasses classes, int number, int class_id) noexcept nogil:
    """Whether a set or a query holds a class of reading; if it unifies, whether it might."""
    if number >= classes.set_count:
        return classes.holds_below(number, class_id)
    return verdict_on(classes.matcher, number, classes.classes[class_id].top) != NO
