"""The cohorts that a test of dependencies or relations looks at, in the order that it does."""

cdef enum:
    SIDED = p.LEFT | p.RIGHT | p.LEFTMOST | p.RIGHTMOST


cdef inline bint reaches(const Test* test, Cohort* start, Cohort* other) noexcept:
    """Whether a test may look into the other's window."""
    if other.window == start.window or test.flags & p.SPANS_BOTH:
        return True
    return test.flags & (p.SPANS_LEFT if precedes(other, start) else p.SPANS_RIGHT)


cdef vector[Cohort*] by_side(const Test* test, Cohort* start, vector[Cohort*]& cohorts) noexcept:
    """Those on the side that the test names, with the start if it asks for that; from the left."""
    cdef vector[Cohort*] kept
    cdef Cohort* other
    for other in cohorts:
        if not test.follows & (p.RIGHT if precedes(other, start) else p.LEFT):
            kept.push_back(other)
    if test.flags & p.SELF:
        kept.push_back(start)
    sort_cohorts(kept)
    return kept


cdef vector[Cohort*] lineage(Graph graph, const Test* test, Cohort* cohort) noexcept:
    """Ancestors from the nearest, for `p`; and for `pp` and `cc`, in the text's order."""
    cdef vector[Cohort*] found
    cdef Cohort* other = graph.parent(cohort)
    cdef size_t at = 0
    if test.follows & p.PARENT:
        while other != NULL and other != cohort and not is_among(other, found):
            if not reaches(test, cohort, other):
                break
            found.push_back(other)
            other = graph.parent(other)
        if not test.follows & p.LINEAGE:
            return found
    else:
        while at <= found.size():
            for other in graph.children(found[at - 1] if at else cohort):
                if reaches(test, cohort, other) and not is_among(other, found):
                    found.push_back(other)
            at += 1
    found = by_side(test, cohort, found)
    if test.follows & p.RIGHTMOST:
        reverse(found.begin(), found.end())
    return found


cdef vector[Cohort*] kin(Graph graph, const Test* test, Cohort* cohort) noexcept:
    """Children or siblings."""
    cdef Cohort* parent = cohort if test.follows & p.CHILD else graph.parent(cohort)
    cdef vector[Cohort*] found
    cdef Cohort* other
    if parent == NULL:
        return found
    for other in graph.children(parent):
        if other != cohort and reaches(test, cohort, other):
            found.push_back(other)
    if test.follows & SIDED:
        found = by_side(test, cohort, found)
    if test.follows & p.RIGHTMOST:
        reverse(found.begin(), found.end())
    return found


cdef vector[Cohort*] related(Binder binder, const Test* test, Cohort* cohort) except *:
    """Those to which a relation leads whose name matches."""
    cdef vector[Cohort*] found
    cdef Relation relation
    cdef Cohort* other
    if cohort.links == NULL or cohort.links.relations.empty():
        return found
    cdef bint takes_any = binder.tables.kinds[test.relation] == n.ANY
    wanted = binder.expanded(test.relation)
    for relation in cohort.links.relations:
        other = binder.graph.find(relation.target)
        if other != NULL and (takes_any or binder.matches(wanted, relation.name.decode())):
            found.push_back(other)
    found = by_side(test, cohort, found)
    if test.follows & (p.LEFTMOST | p.RIGHTMOST) and found.size():
        other = found[0] if test.follows & p.LEFTMOST else found.back()
        found.assign(1, other)
    return found
