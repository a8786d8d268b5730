"""The rules that set parents and relations, and the search for the cohort after their TO."""

cdef struct Partner:
    Cohort* cohort  # NULL if the first test finds none
    bint passes  # the other tests
    bint is_last  # a barrier stood there


cdef inline string tag_for(const string& name, long target) noexcept:
    return string(b"R:").append(name).append(b":").append(to_string(target))


cdef void show_id(Cohort* cohort) noexcept:
    cdef Reading* reading
    cohort.links.is_related = True
    for reading in cohort.readings:
        reading.hidden = False


@cython.final
cdef class Linker:
    cdef Tables tables
    cdef Binder binder
    cdef Contexts contexts
    cdef Editor editor
    cdef Graph graph

    def __init__(self, Contexts contexts not None, Editor editor not None):
        self.contexts, self.editor, self.binder = contexts, editor, contexts.binder
        self.tables, self.graph = contexts.tables, contexts.binder.graph

    cdef Partner partner(self, const Rule* rule, const Test* finder, Cohort* start) except *:
        """The cohort at which `finder` ends, or that it marks with A."""
        cdef int at
        self.binder.attached = NULL
        self.contexts.met_barrier = False
        if not self.contexts.holds_at(finder, start, NULL) or self.contexts.reached == NULL:
            return Partner(NULL, False, True)
        cdef Cohort* found = self.binder.attached if self.binder.attached else self.contexts.reached
        cdef Partner partner = Partner(found, found.status == LIVE, self.contexts.met_barrier)
        for at in range(rule.partners.first + 1, rule.partners.end):
            self.binder.mark = found
            if not self.contexts.holds_at(self.tables.tests + self.tables.pool[at], found, NULL):
                partner.passes = False
                break
        return partner

    cdef bint link(self, int number, Cohort* cohort) except -1:
        """If a partner will not do, the search goes on from it. Returns whether a link changed."""
        cdef const Rule* rule = self.tables.rules + number
        cdef Test finder = self.tables.tests[self.tables.pool[rule.partners.first]]
        cdef vector[Cohort*] tried = Cohorts(1, cohort)
        cdef vector[Binding] bindings = self.binder.bindings
        cdef Partner partner
        cdef Cohort* one
        cdef Cohort* other
        cdef bint changed
        while True:
            partner = self.partner(rule, &finder, tried.back())
            one, other = cohort, partner.cohort
            if (rule.flags & n.REVERSE != 0) != (rule.operation == n.SETCHILD):
                one, other = other, one
            if partner.passes and rule.operation >= n.ADDRELATION:
                self.graph.shows_relations = True
                changed = self._relate(rule, rule.writes, one, other)
                if rule.operation >= n.ADDRELATIONS:
                    changed |= self._relate(rule, rule.takes, other, one)
                return changed
            self.graph.shows_parents |= partner.passes
            if partner.passes and self.graph.attach(other, one, rule.flags):
                return True
            if partner.is_last or rule.flags & n.NEAREST or is_among(partner.cohort, tried):
                return False
            tried.push_back(partner.cohort)
            self.binder.bindings = bindings
            finder.offset = max(-1, min(finder.offset, 1))

    cdef int switch_parent(self, int number, Cohort* child) except -1:
        """A child takes its parent's place, with that parent and the chosen siblings below it."""
        cdef int chosen = self.tables.rules[number].beside
        cdef Cohort* parent = self.graph.parent(child)
        cdef vector[Cohort*] below = Cohorts(1, parent)
        cdef Cohort* other
        if parent == NULL:
            return 0
        cdef Cohort* grandparent = self.graph.parent(parent)
        for other in self.graph.children(parent):
            if other != child and chosen != n.NOTHING and self.contexts.cohort_has(chosen, other):
                below.push_back(other)
        self.graph.detach(child)
        if grandparent != NULL:
            self.graph.attach(grandparent, child, 0)
        for other in below:
            self.graph.attach(child, other, 0)

    cdef bint _relate(self, const Rule* rule, int names, Cohort* cohort, Cohort* other) except -1:
        """A relation is also a tag, such as `R:name:2`, which rules see."""
        cdef bint removes = rule.operation in (n.REMRELATION, n.REMRELATIONS), changed = False
        cdef bint replaces = rule.operation in (n.SETRELATION, n.SETRELATIONS), is_lost
        cdef vector[Relation] relations
        cdef Relation old
        cdef Reading* reading
        cdef string name
        cdef int tag
        for tag in self.editor.tags_to_write(names):
            name, relations = self.binder.words.tags[tag].text, cohort.links.relations
            for old in relations:
                is_lost = removes if old.target == other.id else replaces
                if is_lost and old.name == name:
                    changed |= self.graph.unrelate(cohort, name, old.target)
                    for reading in cohort.readings:
                        self.editor.drop(reading, self.binder.words.tag(tag_for(name, old.target)))
            if not removes:
                show_id(cohort)
                show_id(other)
                if self.graph.relate(cohort, name, other.id):
                    self.editor.add_tag(cohort, self.binder.words.tag(tag_for(name, other.id)))
                    changed = True
        return changed
