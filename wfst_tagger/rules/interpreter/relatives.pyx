"""The cohorts that a test of dependencies or relations looks at, in the order that it does."""

from libcpp.algorithm cimport reverse

from wfst_tagger.rules.interpreter cimport tables as t
from wfst_tagger.rules.interpreter.window cimport Relation, is_among, precedes, sort_cohorts
from wfst_tagger.rules.sets cimport matcher as s

cdef enum:
    SIDED = t.LEFT | t.RIGHT | t.LEFTMOST | t.RIGHTMOST


cdef inline bint reaches(const Test* test, Cohort* start, Cohort* other) noexcept:
    """Whether a test may look into the other's window."""
    if other.window == start.window or test.flags & t.SPANS_BOTH:
        return True
    return test.flags & (t.SPANS_LEFT if precedes(other, start) else t.SPANS_RIGHT)


cdef vector[Cohort*] by_side(const Test* test, Cohort* start, vector[Cohort*]& cohorts) noexcept:
    """Those on the side that the test names, with the start if it asks for that; from the left."""
    cdef vector[Cohort*] kept
    cdef Cohort* other
    for other in cohorts:
        if not test.follows & (t.RIGHT if precedes(other, start) else t.LEFT):
            kept.push_back(other)
    if test.flags & t.SELF:
        kept.push_back(start)
    sort_cohorts(kept)
    return kept


cdef vector[Cohort*] line(Graph graph, const Test* test, Cohort* cohort) noexcept:
    """Ancestors from the nearest, for `p`; and for `pp` and `cc`, in the text's order."""
    cdef vector[Cohort*] found
    cdef Cohort* other = graph.parent(cohort)
    cdef size_t at = 0
    if test.follows & t.TO_PARENT:
        while other != NULL and other != cohort and not is_among(other, found):
            if not reaches(test, cohort, other):
                break
            found.push_back(other)
            other = graph.parent(other)
        if not test.follows & t.LINEAGE:
            return found
    else:
        while at <= found.size():
            for other in graph.children(found[at - 1] if at else cohort):
                if reaches(test, cohort, other) and not is_among(other, found):
                    found.push_back(other)
            at += 1
    found = by_side(test, cohort, found)
    if test.follows & t.RIGHTMOST:
        reverse(found.begin(), found.end())
    return found


cdef vector[Cohort*] kin(Graph graph, const Test* test, Cohort* cohort) noexcept:
    """Children or siblings."""
    cdef Cohort* parent = cohort if test.follows & t.TO_CHILD else graph.parent(cohort)
    cdef vector[Cohort*] found
    cdef Cohort* other
    if parent == NULL:
        return found
    for other in graph.children(parent):
        if other != cohort and reaches(test, cohort, other):
            found.push_back(other)
    if test.follows & SIDED:
        found = by_side(test, cohort, found)
    if test.follows & t.RIGHTMOST:
        reverse(found.begin(), found.end())
    return found


cdef vector[Cohort*] related(Binder binder, const Test* test, Cohort* cohort) except *:
    """Those to which a relation leads whose name matches."""
    cdef vector[Cohort*] found
    cdef Relation relation
    cdef Cohort* other
    if cohort.links == NULL or cohort.links.relations.empty():
        return found
    cdef bint takes_any = binder.tables.kinds[test.relation] == s.ANY
    wanted = binder.expanded(test.relation)
    for relation in cohort.links.relations:
        other = binder.graph.find(relation.target)
        if other != NULL and (takes_any or binder.matches(wanted, relation.name.decode())):
            found.push_back(other)
    found = by_side(test, cohort, found)
    if test.follows & (t.LEFTMOST | t.RIGHTMOST) and found.size():
        other = found[0] if test.follows & t.LEFTMOST else found.back()
        found.assign(1, other)
    return found
