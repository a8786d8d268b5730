"""What CG-3 contexts mean on cohorts that have all their readings, as vislcg3 runs them.

A test costs a verdict for each reading of each cohort that it visits, and its link at each match.
"""

# One look at one cohort.
cdef struct Visit:
    const Test* test  # NULL for a barrier
    int flags
    Cohort* origin  # which a scan may not pass
    bint matched  # some reading is in the set
    bint has_linked, link_holds

cdef struct Result:
    Cohort* cohort  # NULL if it was the origin, or there was none
    bint holds, stops
    bint is_barred

cdef enum:
    SCANS = p.SCAN | p.SCAN_ALL
    LEFTWARDS = p.SPANS_LEFT | p.SPANS_BOTH
    RIGHTWARDS = p.SPANS_RIGHT | p.SPANS_BOTH
    # With none of these, only the verdicts on a cohort's live readings matter.
    UNUSUAL = p.REMOVED | p.DELAYED | p.IGNORED | p.ACTIVE | p.INACTIVE | p.ATTACHES
    DEEPEST_LINK = 2000  # of links and templates; a template may use itself


cdef inline Cohort* beside(Cohort* cohort, int step, int flags) noexcept:
    cdef Window* window = cohort.window
    if 0 <= cohort.position + step < <int>window.cohorts.size():
        return window.cohorts[cohort.position + step]
    if step < 0:
        return window.previous.cohorts.back() if flags & LEFTWARDS and window.previous else NULL
    if not flags & RIGHTWARDS or window.next == NULL:
        return NULL
    window = window.next
    while window.cohorts.size() == 1 and window.next != NULL:  # rules have emptied it
        window = window.next
    return window.cohorts[0]


cdef inline Cohort* first_of(const Test* test, Cohort* start) noexcept:
    """Where a test's position is. Any step out of a window ends at the edge of the next."""
    cdef Window* window = start.window
    if not test.flags & p.ABSOLUTE:
        return beside(start, test.offset, test.flags)
    if test.flags & p.SPANS_LEFT and window.previous != NULL:
        window = window.previous
    elif test.flags & (p.SPANS_LEFT | p.SPANS_RIGHT):
        window = window.next if test.flags & p.SPANS_RIGHT else NULL
    if window == NULL:
        return NULL
    cdef int size = window.cohorts.size() if test.offset < 0 else 0
    return beside(window.cohorts[0], size + test.offset, test.flags)


@cython.final
cdef class Contexts:
    cdef Tables tables
    cdef Binder binder
    cdef bint keeps_bindings  # even those of a reading whose link fails
    cdef Cohort* reached  # the last cohort that a test looked at
    cdef Cohort* chosen  # the one that a test marked with `w`
    cdef vector[int] waiting  # the links that follow the templates in hand
    cdef Cohort* leftmost  # of the cohorts that the templates' tests started at
    cdef Cohort* rightmost
    cdef int templates, depth
    cdef unsigned work
    cdef bint met_barrier
    cdef vector[Cohort*] searched  # by a deep test, which may meet a loop

    def __init__(self, Binder binder not None):
        self.binder, self.tables = binder, binder.tables

    cdef bint passes(self, int number, Cohort* cohort) except -1:
        """Whether one of a rule's contexts holds, with all its links."""
        cdef const Test* test = self.tables.tests + number
        return self.holds_at(test, cohort, cohort if test.flags & p.KEEPS_ORIGIN else NULL)

    cdef bint holds_at(self, const Test* test, Cohort* cohort, Cohort* origin) except -1:
        self.waiting.clear()
        self.templates = self.depth = 0
        self.leftmost = self.rightmost = self.reached = self.chosen = NULL
        return self._test(test, cohort, origin) != NULL

    cdef bint cohort_has(self, int number, Cohort* cohort) except -1:
        cdef Visit visit = Visit(NULL, 0, NULL, False, True, True)
        if cohort.shared != NULL and holds(self.binder, number, cohort.shared.analysis, cohort):
            return True
        return self._has(number, cohort, &visit, False)

    cdef Cohort* _test(self, const Test* test, Cohort* start, Cohort* origin) except? NULL:
        """The cohort at which the test holds, or NULL."""
        cdef Result result = Result(NULL, False, False, False)
        cdef Cohort* anchor = self._jump(test.jump) if test.jump else start
        cdef Cohort* first
        cdef int at
        self.depth += 1
        if self.depth > DEEPEST_LINK:
            raise TaggerError("a template uses itself without end")
        if anchor != NULL and test.target == n.NOTHING:
            for at in range(test.alternatives.first, test.alternatives.end):
                first = self._template(test, self.tables.pool[at], anchor, origin)
                if first != NULL:
                    result = Result(first, True, True, False)
                    break
        elif anchor != NULL:
            first = first_of(test, anchor)
            if first != NULL:
                origin = origin if not test.flags & p.PASSES_ORIGIN else NULL
                result = self._look(test, anchor, first, origin)
        self.depth -= 1
        if result.cohort == NULL:
            result.holds = test.flags & p.NOT and test.link == n.NOTHING
        if result.holds == (test.flags & p.NEGATE != 0):
            return NULL
        return result.cohort if result.cohort != NULL else start.window.cohorts[0]

    cdef Cohort* _jump(self, int jump) noexcept:
        if jump == p.MARK or jump == p.ATTACHED:
            return self.binder.mark if jump == p.MARK else self.binder.attached
        if self.binder.frames.empty() or jump > <int>self.binder.frames.back().contexts.size():
            return NULL
        if jump == p.TARGET:
            return self.binder.frames[0].target
        return self.binder.frames.back().contexts[jump - 1]

    cdef Cohort* _template(
        self, const Test* test, int number, Cohort* start, Cohort* origin
    ) except? NULL:
        """One alternative of a test. The test's own link follows the alternative's last."""
        cdef Test placed = self.tables.tests[number]
        cdef Cohort* leftmost = self.leftmost
        cdef Cohort* rightmost = self.rightmost
        cdef bint places = test.flags & p.PLACES_TEMPLATE
        if places:
            placed.flags, placed.offset = test.flags & ~(p.NOT | p.NEGATE), test.offset
            placed.jump, placed.follows = 0, test.follows
            if test.relation != n.NOTHING:
                placed.relation = test.relation
            if test.offset and not test.flags & (SCANS | p.ABSOLUTE):
                placed.flags |= p.SCAN_ALL
            if test.barrier != n.NOTHING:
                placed.barrier = test.barrier
            if test.careful_barrier != n.NOTHING:
                placed.careful_barrier = test.careful_barrier
        if test.link != n.NOTHING:
            self.waiting.push_back(test.link)
        self.templates += 1
        self.reached = NULL
        cdef Cohort* found = self._test(&placed, start, origin)
        if test.link != n.NOTHING:
            self.waiting.pop_back()
        if places and test.offset and found != NULL and self.reached != NULL:
            found = found if self._stands_at(test, start, found) else NULL
        if found == NULL:
            self.leftmost, self.rightmost = leftmost, rightmost
            self.templates -= 1
        return found

    cdef bint _stands_at(self, const Test* test, Cohort* start, Cohort* found) noexcept:
        """Whether a template's near edge is at the position that it was given."""
        cdef Cohort* low = found
        cdef Cohort* high = found
        cdef Cohort* cohort
        cdef Cohort* visited[3]
        visited[:] = [self.reached, self.leftmost, self.rightmost]
        for cohort in visited:
            if cohort != NULL:
                low = cohort if precedes(cohort, low) else low
                high = cohort if precedes(high, cohort) else high
        cdef int distance = (low if test.offset > 0 else high).position - start.position
        if not test.flags & (LEFTWARDS | RIGHTWARDS) and self.reached.window != start.window:
            return False
        if not test.flags & p.PASSES_ORIGIN and distance * <long>test.offset < 0:
            return False
        return test.flags & (SCANS | p.ABSOLUTE) or distance == test.offset

    cdef Result _look(self, const Test* test, Cohort* start, Cohort* first, Cohort* origin):
        """The result is that of the last cohort visited."""
        cdef Result result = Result(NULL, False, False, False)
        cdef Cohort* cohort = first
        cdef Binder binder = self.binder
        self.reached = first
        if self.templates:
            if self.leftmost == NULL or precedes(first, self.leftmost):
                self.leftmost = first
            if self.rightmost == NULL or precedes(self.rightmost, first):
                self.rightmost = first
        if test.follows & (p.PARENT | p.LINEAGE):
            return self._along_line(test, first, origin)
        if test.follows & (p.CHILD | p.SIBLING | p.RELATION):
            if test.follows & p.RELATION:
                cohort = self._among_related(test, first, origin)
            else:
                searched = self.searched.size()
                cohort = self._among_kin(test, first, origin, searched)
                self.searched.resize(searched)
            result.holds = (cohort != NULL) != (test.flags & p.NONE != 0)
            result.cohort = cohort if cohort != NULL else first
            return result
        if test.flags & (p.LEFT_PARENTHESIS | p.RIGHT_PARENTHESIS):
            if binder.left != NULL and binder.left.window == first.window:
                if binder.left.position <= first.position <= binder.right.position:
                    cohort = binder.left if test.flags & p.LEFT_PARENTHESIS else binder.right
                    result = self._visit(test, cohort, origin, False)
            return Result(first, result.holds, True, False)
        if test.flags & p.BAG:
            return self._in_bag(test, start, origin)
        if test.offset == 0 and test.flags & SCANS:
            return self._scan_both_ways(test, first, origin)
        if test.flags & p.SELF:
            result = self._visit(test, start, origin, True)
        while cohort != NULL and not result.stops:
            result = self._visit(test, cohort, origin, False)
            if test.flags & (p.NONE if result.holds else p.ALL):
                result.cohort = NULL
                break
            if not result.stops:
                cohort = beside(cohort, 1 if test.offset > 0 else -1, test.flags)
        if test.flags & p.NONE and not result.holds:
            return Result(first, True, True, False)
        return result

    cdef Result _scan_both_ways(self, const Test* test, Cohort* first, Cohort* origin):
        """`0*`: left and right in turn, outwards. Under NOT, a stop on one side ends both."""
        cdef Result result = Result(NULL, False, False, False)
        cdef Cohort* going[2]
        cdef int side
        if test.flags & p.SELF:
            result = self._visit(test, first, origin, True)
            if result.stops and result.holds:
                return result
        for side in range(2):
            going[side] = beside(first, 2 * side - 1, 0)
            if going[side] == NULL and test.flags & p.NOT and not side:
                return Result(NULL, False, True, False)
        cdef bint has_right = going[1] != NULL, is_first = True
        while going[0] != NULL or going[1] != NULL or is_first:
            for side in range(2):
                if going[side] != NULL:
                    result = self._visit(test, going[side], origin, False)
                elif is_first and side and not has_right:
                    result = Result(NULL, False, True, False)
                else:
                    continue
                if result.stops and (result.holds or test.flags & p.NOT):
                    return result
                if going[side] != NULL:
                    going[side] = beside(going[side], 2 * side - 1, test.flags)
                going[side] = going[side] if not result.stops else NULL
            is_first = False
        return result

    cdef Result _along_line(self, const Test* test, Cohort* first, Cohort* origin):
        """`p`, `pp` and `cc`: like a scan, over ancestors or descendants."""
        cdef Result result = Result(NULL, False, False, False)
        cdef bint is_sided = test.follows & (p.LEFT | p.RIGHT | p.LEFTMOST | p.RIGHTMOST)
        cdef Cohort* before = first
        cdef Cohort* cohort
        if test.flags & p.SELF and not (is_sided and test.follows & p.LINEAGE):
            result = self._visit(test, first, origin, True)
        for cohort in lineage(self.binder.graph, test, first):
            if result.stops:
                break
            if test.follows & (p.LEFT if precedes(before, cohort) else p.RIGHT):
                result = Result(NULL, False, True, False)
                break
            result, before = self._visit(test, cohort, origin, False), cohort
            if test.flags & (p.NONE if result.holds else p.ALL):
                result.cohort = NULL
                break
        if test.flags & p.NONE and not result.holds:
            return Result(first, True, True, False)
        return result

    cdef Cohort* _among_kin(
        self, const Test* test, Cohort* cohort, Cohort* origin, size_t searched_from
    ) except? NULL:
        """`c` and `s`: the first that passes. A deep test goes on from each that does not."""
        cdef Result result
        cdef Cohort* other
        cdef Cohort* found = NULL
        if find(self.searched.begin() + searched_from, self.searched.end(), cohort) != (
            self.searched.end()
        ):
            return NULL
        self.searched.push_back(cohort)
        if test.flags & p.SELF and not test.follows & (p.LEFT | p.RIGHT | p.LEFTMOST | p.RIGHTMOST):
            result = self._visit(test, cohort, origin, True)
            if result.holds or result.is_barred:
                return result.cohort if result.holds else NULL
        for other in kin(self.binder.graph, test, cohort):
            result = self._visit(test, other, origin, False)
            found = other if result.holds else NULL
            if found == NULL and test.follows & p.DEEP and not test.flags & p.ALL:
                if not result.is_barred:
                    found = self._among_kin(test, other, origin, searched_from)
            if (found == NULL) == (test.flags & p.ALL != 0):
                break
        return found

    cdef Cohort* _among_related(
        self, const Test* test, Cohort* cohort, Cohort* origin
    ) except? NULL:
        cdef Py_ssize_t captured = len(self.binder.captures)
        cdef Cohort* other
        cdef Cohort* found = NULL
        for other in related(self.binder, test, cohort):
            found = other if self._visit(test, other, origin, False).holds else NULL
            if (found == NULL) == (test.flags & p.ALL != 0):
                break
        if found == NULL:
            del self.binder.captures[captured:]
        return found

    cdef Result _in_bag(self, const Test* test, Cohort* start, Cohort* origin):
        """`B`: a window as one reading, which has every tag that any of its readings has had."""
        cdef Window* window = start.window
        cdef vector[int] tags
        cdef Cohort* cohort
        cdef Reading* reading
        cdef bint found = False
        cdef int status
        while test.flags & LEFTWARDS and window.previous != NULL:
            window = window.previous
        while window != NULL and not found:
            tags.clear()
            for cohort in window.cohorts:
                for status in range(<int>STATUSES):
                    for reading in readings_of(cohort, status)[0]:
                        tags.insert(
                            tags.end(), reading.analysis.tags.begin(), reading.analysis.tags.end()
                        )
            found = holds(self.binder, test.target, self.binder.words.analysis(tags, -1), start)
            window = window.next if window != start.window or test.flags & RIGHTWARDS else NULL
        if found == (test.flags & p.NOT != 0):
            return Result(start, False, True, False)
        if test.link != n.NOTHING:
            start = self._test(self.tables.tests + test.link, start, origin)
        return Result(start, True, True, False)

    cdef Result _visit(self, const Test* test, Cohort* cohort, Cohort* origin, bint is_self):
        cdef Visit visit = Visit(test, test.flags, origin, False, False, False)
        cdef Result result = Result(cohort, False, False, False)
        cdef Binder binder = self.binder
        cdef Py_ssize_t captured = len(binder.captures)
        cdef Reading* reading
        self.work += 1
        if self.work & 0xFFFFF == 0:
            PyErr_CheckSignals()
        if test.flags & (p.MARKS | p.ATTACHES | p.WITH):
            binder.mark = cohort if test.flags & p.MARKS else binder.mark
            self.chosen = cohort if test.flags & p.WITH else self.chosen
            if test.flags & p.ATTACHES and binder.attached != cohort:
                for reading in cohort.readings:
                    reading.in_target = reading.passes = False
        self.reached = cohort
        result.holds = self._has(test.target, cohort, &visit, test.flags & p.CAREFUL)
        if test.flags & p.CAREFUL and test.flags & p.SCAN and not visit.matched:
            visit.has_linked = True
            self._has(test.target, cohort, &visit, False)
        if test.flags & p.ATTACHES and result.holds:
            binder.attached = cohort
        if origin == cohort and cohort.position and (test.offset or test.flags & SCANS):
            result.stops = True
            result.cohort = NULL
        if test.flags & SCANS:
            result.stops |= visit.matched and test.flags & p.SCAN != 0
        elif not test.follows & (p.DEEP | p.LINEAGE):
            result.stops |= result.holds or not is_self
        if test.barrier != n.NOTHING or test.careful_barrier != n.NOTHING:
            if result.cohort != NULL and self._bars(test, cohort):
                self.met_barrier = True
                if test.flags & p.SELF and test.flags & p.NO_BARRIER and (
                    test.flags & SCANS or test.follows & (p.DEEP | p.LINEAGE)
                ):
                    visit.matched = False  # nothing but a first match stops this scan here
                else:
                    result.stops = result.is_barred = True
        result.stops |= visit.matched and result.holds
        if not result.holds and len(binder.captures) > captured:
            del binder.captures[captured:]
        return result

    cdef bint _bars(self, const Test* test, Cohort* cohort) except -1:
        """Whether a barrier stands here. NOT turns barriers round too."""
        cdef Visit visit = Visit(NULL, test.flags, NULL, False, False, False)
        cdef bint found = False
        if test.barrier != n.NOTHING:
            found = self._has(test.barrier, cohort, &visit, False)
        if test.careful_barrier != n.NOTHING:
            visit = Visit(NULL, test.flags, NULL, False, False, False)
            found |= self._has(test.careful_barrier, cohort, &visit, True)
        return found

    cdef bint _has(self, int number, Cohort* cohort, Visit* visit, bint careful) except -1:
        """Whether some reading is in the set, or all if `careful`, and the link then holds.

        Under NOT none may be; but a careful test then looks at the first reading alone.
        """
        cdef const Test* test = visit.test
        cdef int status, level = test.level if test != NULL else 0
        cdef bint found = False, is_plain = not level and not visit.flags & UNUSUAL
        cdef Reading* reading
        cdef Analysis* analysis
        if cohort.shared != NULL and test != NULL and not careful:
            found = self._reading_has(number, cohort.shared.analysis, NULL, cohort, visit)
            if found and visit.has_linked:
                return True
        for status in range(<int>STATUSES):
            if status != LIVE and is_plain:
                break
            if status != LIVE and not visit.flags & p.REMOVED << (status - 1):
                continue
            for reading in readings_of(cohort, status)[0]:
                analysis = reading.analysis
                if not is_plain:
                    analysis = self.binder.at_level(reading, level)
                    if analysis == NULL or visit.flags & (
                        p.INACTIVE if reading.active else p.ACTIVE
                    ):
                        continue
                if verdict(self.binder.words, number, analysis) == NO:
                    found = found and not careful
                else:
                    found = self._reading_has(number, analysis, reading, cohort, visit) or (
                        found and not careful
                    )
                if careful and not found:
                    break
                if found and not careful:
                    if test == NULL or test.link == n.NOTHING or visit.has_linked:
                        return True
            if careful and not found:
                break
        if visit.flags & p.NOT and not visit.matched:
            return self._link_holds(number, cohort, visit)
        return found

    cdef bint _reading_has(
        self, int number, Analysis* analysis, Reading* reading, Cohort* cohort, Visit* visit
    ) except -1:
        """What a reading binds and captures is undone unless it and the link hold."""
        cdef Binder binder = self.binder
        cdef size_t bound = binder.bindings.size()
        cdef Py_ssize_t captured = len(binder.captures)
        cdef bint attaches = visit.flags & p.ATTACHES and reading != NULL
        cdef bint found = holds(binder, number, analysis, cohort)
        visit.matched |= found
        if attaches and found:
            reading.in_target = True
        found = found and not visit.flags & p.NOT
        if found and visit.test != NULL:
            found = self._link_holds(number, cohort, visit)
            if attaches:
                reading.passes = found
        if not found:
            if not self.keeps_bindings and self.tables.sets[number].traits & n.UNIFIES:
                binder.bindings.resize(bound)
            if len(binder.captures) > captured:
                del binder.captures[captured:]
        return found

    cdef bint _link_holds(self, int number, Cohort* cohort, Visit* visit) except -1:
        """A link is run once for a cohort, unless each reading may have bound something else."""
        cdef int link = visit.test.link if visit.test != NULL else n.NOTHING
        cdef bint was_waiting = link == n.NOTHING and self.waiting.size()
        cdef Cohort* leftmost = self.leftmost if was_waiting else NULL
        cdef Cohort* rightmost = self.rightmost if was_waiting else NULL
        cdef const Test* test
        if was_waiting:
            link = self.waiting.back()
            self.waiting.pop_back()
        if link == n.NOTHING:
            return True
        if not visit.has_linked:
            test = self.tables.tests + link
            visit.link_holds = NULL != self._test(
                test, cohort, cohort if test.flags & p.KEEPS_ORIGIN else visit.origin
            )
            visit.has_linked = not self.tables.sets[number].traits & n.UNIFIES
        if was_waiting:
            self.waiting.push_back(link)
        if not visit.link_holds:
            self.leftmost, self.rightmost = leftmost, rightmost
        return visit.link_holds
