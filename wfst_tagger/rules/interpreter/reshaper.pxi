"""The rules that add, remove, split, merge, copy and move cohorts. Each is linear in its window.

A cohort that is taken out stays among the `departed` of the one before it, with its text.
"""

cdef size_t MOST_COHORTS = limits.GRAMMAR_WINDOW
cdef int FREELY = n.ALLOWLOOP | n.ALLOWCROSS
_PLACE_IN_TREE = re.compile(rb"([cd]|[0-9]{1,4})->([pm]|[0-9]{1,4})")


cdef void insert(Cohort* new, Cohort* beside, bint is_before) noexcept:
    """Next to a cohort, with nothing that has departed between them."""
    cdef Window* window = beside.window
    is_before = is_before and not is_window_start(beside)
    if not is_before:
        new.departed.insert(new.departed.end(), beside.departed.begin(), beside.departed.end())
        beside.departed.clear()
        new.enclosed.swap(beside.enclosed)
    window.cohorts.insert(window.cohorts.begin() + beside.position + (not is_before), new)
    renumber(window)


cdef void take_out(Cohort* cohort, bint is_kept) noexcept:
    """What followed it stays in its place; and, if it `is_kept` there, so does the cohort."""
    cdef Window* window = cohort.window
    cdef Cohort* before = window.cohorts[cohort.position - 1]
    cdef Cohort* last = before
    while last.enclosed.size():
        last = last.enclosed.back()
    if is_kept:
        last.departed.push_back(cohort)
    last.departed.insert(last.departed.end(), cohort.departed.begin(), cohort.departed.end())
    before.enclosed.insert(before.enclosed.end(), cohort.enclosed.begin(), cohort.enclosed.end())
    cohort.departed.clear()
    cohort.enclosed.clear()
    window.cohorts.erase(window.cohorts.begin() + cohort.position)
    renumber(window)


cdef void trace_all(Cohort* cohort, int number) noexcept:
    cdef Reading* reading
    for reading in cohort.readings:
        reading.trace.push_back(number)


@cython.final
cdef class Reshaper:
    cdef Tables tables
    cdef Binder binder
    cdef Contexts contexts
    cdef Editor editor
    cdef Graph graph

    def __init__(self, Contexts contexts not None, Editor editor not None):
        self.contexts, self.editor, self.binder = contexts, editor, contexts.binder
        self.tables, self.graph = contexts.tables, contexts.binder.graph

    cdef Cohort* add(self, int number, Cohort* cohort) except NULL:
        cdef const Rule* rule = self.tables.rules + number
        cdef Cohort* new = self._made(number, cohort)[0]
        self._put(new, cohort, rule.beside, rule.flags & n.BEFORE)
        if self.tables.attaches_added and rule.operation == n.ADDCOHORT:
            self.graph.attach(cohort, new, 0)
        self._mark_end(new.window)
        return new

    cdef int remove(self, int number, Cohort* cohort) except -1:
        cdef const Rule* rule = self.tables.rules + number
        cdef Cohort* other
        if rule.flags & n.IGNORED:
            for other in self._with_children(cohort, rule.beside):
                self._depart(number, other, is_ignored=True)
        else:
            self._depart(number, cohort, is_ignored=False)
        return self._mark_end(cohort.window)

    cdef Cohort* split(self, int number, Cohort* cohort) except NULL:
        """Returns the last part.

        The parts make a chain, unless tags such as `c->p` say who takes the cohort's children
        (c), who its parent (p), and whose child each is. `R:*` marks who takes its relations.
        """
        cdef vector[Cohort*] parts = self._made(number, cohort)
        cdef Cohort* parent = self.graph.parent(cohort)
        cdef Cohort* source = NULL
        cdef Cohort* other
        cdef Reading* reading
        cdef size_t at, count = parts.size()
        cdef int tag
        for at in range(count):
            self._put(parts[at], parts[at - 1] if at else cohort, n.NOTHING, False)
        parts.back().text.swap(cohort.text)
        parts[0].lead.swap(cohort.lead)
        for at in range(count):
            own, above = b"c" if at + 1 == count else b"", str(at).encode() if at else b"p"
            for reading in parts[at].readings:
                for tag in vector[int](reading.analysis.tags):
                    text = <bytes>self.binder.words.tags[tag].text
                    if found := _PLACE_IN_TREE.fullmatch(text):
                        own, above = found.groups()
                    if text == b"R:*" or found and own.isalpha() and source == NULL:
                        source = parts[at]
                    if text == b"R:*" or found:
                        self.editor.drop(reading, tag)
            if own.isalpha():
                for other in self.graph.children(cohort):
                    self.graph.attach(parts[at], other, FREELY)
            if above.isdigit() and 0 < int(above) <= count:
                self.graph.attach(parts[int(above) - 1], parts[at], FREELY)
            elif parent != NULL:
                self.graph.attach(parent, parts[at], FREELY)
        if cohort.links.is_related:
            source = source if source != NULL else parts.back()
            source.links.relations.swap(cohort.links.relations)
            source.links.is_related = True
            self.graph.redirect(cohort.id, source)
        self._depart(number, cohort, is_ignored=False)
        return parts.back()

    cdef Cohort* merge(self, int number, Cohort* target, Cohort* cohort) except? NULL:
        """The new cohort; or NULL if a context that names a part fails."""
        cdef const Rule* rule = self.tables.rules + number
        cdef vector[Cohort*] parts = Cohorts(1, cohort)
        cdef Cohort* place = cohort
        cdef Cohort* part
        cdef int at
        for at in range(rule.partners.first, rule.partners.end):
            self.binder.attached = NULL
            self.binder.mark = cohort
            if not self.contexts.holds_at(self.tables.tests + self.tables.pool[at], cohort, NULL):
                return NULL
            if self.contexts.reached == NULL:
                return NULL
            place = self.binder.attached if self.binder.attached != NULL else place
            part = self.contexts.chosen
            if part == NULL and self.binder.attached == NULL:
                part = self.contexts.reached
            if part != NULL and part.status == LIVE and not is_window_start(part):
                parts.push_back(part)
        sort_cohorts(parts)
        cdef Cohort* merged = self.add(number, place)
        if not rule.flags & n.DETACH:
            self._inherit(merged, target, place, parts)
        spaces = (<bytes>self.binder.words.tags[merged.form].text).count(b" ")
        merged.lead.swap(parts[0].lead)
        for part in parts:
            for at in range(<int>part.text.size()):  # the new form has these spaces now
                text = <bytes>part.text[at].text
                part.text[at].text = text.replace(b" ", b"", spaces)
                spaces = max(spaces - text.count(b" "), 0)
            self._depart(number, part, is_ignored=False)
        self._mark_end(merged.window)
        return merged

    cdef void _inherit(
        self, Cohort* merged, Cohort* target, Cohort* place, vector[Cohort*]& parts
    ) noexcept:
        """The target's parent or, in a tree, the nearest other word; and all that the parts had."""
        cdef Cohort* parent = self.graph.parent(target)
        cdef vector[Cohort*]* cohorts = &place.window.cohorts
        cdef Cohort* part
        cdef Cohort* child
        cdef Relation relation
        cdef int step, at
        if parent == NULL and self.graph.shows_parents:
            for step in range(2 * <int>cohorts.size()):
                at = place.position + ((step + 1) // 2 if step % 2 else -step // 2)
                at += at > place.position  # past the merged cohort
                if 0 <= at < <int>cohorts.size() and not is_among(cohorts[0][at], parts):
                    parent = cohorts[0][at]
                    break
        if parent != NULL:
            self.graph.attach(parent, merged, 0)
        for part in parts:
            merged.links.is_related |= part.links.is_related
            for relation in part.links.relations:
                self.graph.relate(merged, relation.name, relation.target)
        for part in parts:
            for child in self.graph.children(part):
                if child != merged:
                    self.graph.attach(merged, child, 0)
            self.graph.redirect(part.id, merged)

    cdef int copy(self, int number, Cohort* cohort, Cohort* partner) except -1:
        cdef const Rule* rule = self.tables.rules + number
        cdef int tag, children = rule.partner_children
        cdef vector[int] tags, added = self.editor.tags_to_write(rule.writes)
        cdef Reading* reading
        cdef Reading* level
        cdef Reading* above
        if rule.flags & n.REVERSE:
            cohort, partner, children = partner, cohort, rule.beside
        cdef Cohort* new = self.graph.new_cohort(cohort.form, partner.window)
        new.line = cohort.line
        cdef vector[Cohort*] edges = self._with_children(partner, children)
        self._put(new, partner, children, rule.flags & n.BEFORE)
        self.graph.attach(edges[0] if rule.flags & n.BEFORE else edges.back(), new, 0)
        for reading in cohort.readings:
            above = NULL
            while reading != NULL:
                tags = reading.analysis.tags
                tags.insert(tags.end(), added.begin(), added.end())
                level = self.editor.add_reading(number, new, tags)
                if rule.takes != n.NOTHING:
                    for tag in self.editor.matching_tags(rule.takes, new, level):
                        self.editor.drop(level, tag)
                if above != NULL:
                    above.below = level
                    new.readings.pop_back()
                above, reading = level, reading.below
        new.shared = copied(cohort.shared) if cohort.shared != NULL else NULL

    cdef bint move(self, int number, Cohort* cohort, Cohort* partner) except -1:
        """MOVE or SWITCH. Returns whether the order has changed."""
        cdef const Rule* rule = self.tables.rules + number
        cdef Window* window = cohort.window
        cdef vector[Cohort*] before = window.cohorts, moved, edges
        cdef Cohort* other
        if rule.flags & n.REVERSE:
            cohort, partner = partner, cohort
        if is_window_start(cohort) or rule.operation == n.SWITCH and is_window_start(partner):
            return False
        if rule.operation == n.SWITCH:
            window.cohorts[cohort.position], window.cohorts[partner.position] = partner, cohort
            cohort.departed.swap(partner.departed)
            renumber(window)
            trace_all(cohort, number)
            trace_all(partner, number)
            return True
        cdef vector[Cohort*] going = self._with_children(cohort, rule.beside)
        cdef vector[Cohort*] staying = self._with_children(partner, rule.partner_children)
        cdef bint is_below = self.graph.descends(cohort, partner)
        for other in going:
            if is_below or not is_among(other, staying):
                moved.push_back(other)
        for other in staying:
            if not is_among(other, moved):
                edges.push_back(other)
        if moved.empty() or edges.empty():
            return False
        for other in moved:
            take_out(other, is_kept=False)
        cdef bint is_before = rule.flags & n.BEFORE
        partner = edges[0] if is_before else edges.back()
        for other in moved:
            insert(other, partner, is_before)
            partner, is_before = other, False
        if window.cohorts == before:
            return False
        for other in moved:
            trace_all(other, number)
        return True

    cdef void restore_ignored(self, Window* window) noexcept:
        cdef vector[Cohort*] cohorts, departed
        cdef Cohort* cohort
        cdef Cohort* other
        for cohort in window.cohorts:
            cohorts.push_back(cohort)
            departed.clear()
            departed.swap(cohort.departed)
            for other in departed:
                if other.status == IGNORED:
                    other.status, self.graph.by_id[other.id] = LIVE, other
                    cohorts.push_back(other)
                else:
                    cohorts.back().departed.push_back(other)
        window.cohorts.swap(cohorts)
        renumber(window)

    cdef vector[Cohort*] _made(self, int number, Cohort* model) except *:
        """The cohorts that a rule spells out: a form starts one, and a lemma starts a reading.

        `*` stands for the tags of the first reading of `model`.
        """
        cdef const Rule* rule = self.tables.rules + number
        cdef vector[Cohort*] made
        cdef vector[vector[int]] lines  # each is a form, or a reading
        cdef vector[int] atoms, tags
        cdef Tag* tag
        cdef int atom, other
        self.binder.tags_in(rule.writes, atoms, False)
        for atom in atoms:
            other = self.binder.tag_to_write(atom)
            tag = &self.binder.words.tags[other]
            if tag.is_form or tag.is_lemma and lines.size():
                lines.push_back(vector[int](1, other))
            elif lines.empty() or self.binder.words.tags[lines.back()[0]].is_form:
                raise TaggerError(
                    "a new cohort needs a word form, and then a lemma, before its tags"
                )
            elif self.tables.kinds[atom] != n.ANY:
                lines[lines.size() - 1].push_back(other)
            else:
                for other in model.readings[0].analysis.tags:
                    tag = &self.binder.words.tags[other]
                    if not (tag.is_form or tag.is_lemma or tag.is_dependency or tag.is_mapping):
                        lines[lines.size() - 1].push_back(other)
                if model.readings[0].analysis.mapping >= 0:
                    lines[lines.size() - 1].push_back(model.readings[0].analysis.mapping)
        if lines.empty():
            raise TaggerError("a new cohort needs a word form")
        for tags in lines:
            if not self.binder.words.tags[tags[0]].is_form:
                tags.insert(tags.begin(), made.back().form)
                self.editor.add_reading(number, made.back(), tags)
            elif made.empty() or rule.operation == n.SPLITCOHORT:
                made.push_back(self.graph.new_cohort(tags[0], model.window))
        for cohort in made:
            cohort.line = model.line
            self.editor.fill(cohort)
        return made

    cdef vector[Cohort*] _with_children(self, Cohort* head, int children) except *:
        """A cohort, and those of its children that are in a set, with all that is below them."""
        cdef vector[Cohort*] found = Cohorts(1, head)
        cdef Cohort* child
        cdef Cohort* other
        if children == n.NOTHING:
            return found
        for child in self.graph.children(head):
            if self.contexts.cohort_has(children, child):
                for other in head.window.cohorts:
                    if not is_window_start(other) and self.graph.descends(other, child):
                        found.push_back(other)
        sort_cohorts(found)
        return found

    cdef int _put(self, Cohort* new, Cohort* beside, int children, bint is_before) except -1:
        cdef vector[Cohort*] edges = self._with_children(beside, children)
        insert(new, edges[0] if is_before else edges.back(), is_before)
        if new.window.cohorts.size() > MOST_COHORTS:
            raise TaggerError(f"a window has got over {MOST_COHORTS:,} words; does it loop?")

    cdef void _depart(self, int number, Cohort* cohort, bint is_ignored) noexcept:
        """The children of one that is removed go to its parent, or to the root."""
        cdef Cohort* parent = self.graph.parent(cohort)
        cdef Cohort* child
        trace_all(cohort, number)
        if not is_ignored:
            for child in self.graph.children(cohort):
                self.graph.attach(parent if parent else cohort.window.cohorts[0], child, FREELY)
            self.graph.detach(cohort)
        cohort.status = IGNORED if is_ignored else REMOVED
        self.graph.forget(cohort)
        take_out(cohort, is_kept=True)

    cdef int _mark_end(self, Window* window) except -1:
        """Leave `<<<` on the last cohort, and take it from the one before."""
        cdef size_t count = window.cohorts.size(), at
        cdef Reading* reading
        for at in range(max(count, <size_t>3) - 2, count):
            for reading in window.cohorts[at].readings:
                self.editor.drop(reading, self.binder.words.end_tag)
        return self.editor.close(window.cohorts.back()) if count > 1 else 0
