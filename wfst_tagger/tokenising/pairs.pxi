"""Which quotation marks and brackets open, which close, and which of them are pairs.

Languages turn their quotation marks either way, so the spaces beside one decide. Only where
they do not is the passage asked how it turns them. A token costs O(1), and a pair O(its tokens).
"""

cdef str QUOTATION_MARKS = "\"'«»‹›"  # in plain typography
cdef int LONGEST_PAIR = 150  # tokens; an opening mark is then taken to have lost its partner

cdef enum Role:
    NO_MARK, OPENS, CLOSES

cdef struct Pair:
    int opener, closer  # tokens; both are -1 for no pair


@cython.final
cdef class Pairs:
    cdef vector[int] roles
    cdef vector[char] are_sure  # whether each role is known without counting marks
    cdef vector[Pair] around  # of each token, the innermost pair that is open just before it
    cdef vector[int] waiting, families  # the marks that are open, and what each one is
    cdef int reversed  # -1 until it is asked

    def __init__(self, Tokens tokens not None):
        cdef int at, kind
        self.reversed = -1
        self.roles.assign(tokens.size, NO_MARK)
        self.are_sure.assign(tokens.size, False)
        self.around.assign(tokens.size, Pair(-1, -1))
        for at in range(tokens.size):
            kind = tokens.first_kind(at)
            if tokens.length(at) == 1 and not is_wordlike(kind) and <Py_UCS4>kind not in ",.":
                self._add(tokens, at, kind)

    cdef inline bint surely(self, int at, Role role) noexcept:
        return self.roles[at] == role and self.are_sure[at]

    cdef int _add(self, Tokens tokens, int at, int kind) except -1:
        cdef int family, role, depth, opener
        family, role = paired_mark(kind)
        if not family:
            return 0
        depth = self.waiting.size() - 1
        while depth >= 0 and at - self.waiting[depth] <= LONGEST_PAIR:
            if self.families[depth] == family:
                break
            depth -= 1
        cdef bint is_awaited = depth >= 0 and at - self.waiting[depth] <= LONGEST_PAIR
        self.are_sure[at] = True
        if <Py_UCS4>kind in QUOTATION_MARKS:
            if not role and is_awaited and self._role_by_spaces(tokens, at) == OPENS:
                self._forget(depth)  # straight marks do not nest, so that one has lost its partner
            if self._role_by_spaces(tokens, at):
                role = self._role_by_spaces(tokens, at)
            elif is_awaited and (not role or tokens.first_kind(self.waiting[depth]) != kind):
                role, self.are_sure[at] = CLOSES, self.are_sure[self.waiting[depth]]
            elif not role:
                role, self.are_sure[at] = OPENS, False
            if tokens.passage.typed is not None and not self._role_by_spaces(tokens, at):
                opener = self.waiting[depth] if is_awaited else -1
                role = self._role_by_turn(tokens, at, role, opener)
        self.roles[at] = role
        if role == OPENS:
            self.waiting.push_back(at)
            self.families.push_back(family)
        elif is_awaited:
            self._close(depth, at)

    cdef int _role_by_spaces(self, Tokens tokens, int at) noexcept:
        cdef int after = tokens.kinds[tokens.stops[at]]
        if tokens.is_spaced(at) or self.roles[at - 1] == OPENS:
            return OPENS if is_wordlike(after) else CLOSES if after == ord(",") else NO_MARK
        return NO_MARK if is_wordlike(after) else CLOSES

    cdef int _role_by_turn(self, Tokens tokens, int at, int role, int opener) except -1:
        """Of a mark with a space to either side, which would otherwise have this `role`."""
        cdef int sign = tokens.passage.typed_sign(tokens.starts[at])
        if sign == ord("»") and opener < 0 and (not at or self._are_reversed(tokens)):
            return OPENS
        if sign == ord("„") or (sign == ord("“") and opener < 0):
            self.are_sure[at] = True
            return OPENS
        if sign == ord("”") and at and opener < 0:
            self.are_sure[at] = "“" in tokens.passage.typed  # or else it may be Swedish
            return CLOSES if self.are_sure[at] else role
        if opener >= 0 and sign != tokens.passage.typed_sign(tokens.starts[opener]):
            self.are_sure[at] = True
        return role

    cdef bint _are_reversed(self, Tokens tokens) except -1:
        """Whether the passage has its guillemets »as German does«, or »as Finnish does»."""
        if self.reversed < 0:
            marks = re.sub("[^«»]+", "", tokens.passage.text)
            self.reversed = not marks.replace("»«", "") or not marks.replace("»»", "")
        return self.reversed

    cdef void _close(self, int depth, int closer) noexcept:
        cdef int at, opener = self.waiting[depth]
        self.are_sure[opener] |= self.are_sure[closer]
        for at in range(opener + 1, closer + 1):
            if self.around[at].opener < 0:
                self.around[at] = Pair(opener, closer)
        self._forget(depth)

    cdef void _forget(self, int depth) noexcept:
        self.waiting.resize(depth)
        self.families.resize(depth)


@lru_cache(maxsize=1 << 10)
def paired_mark(int kind):
    """A number that a mark shares with its partner, or 0; and the `Role` that Unicode gives it."""
    sign = chr(kind)
    role = {"Ps": OPENS, "Pi": OPENS, "Pe": CLOSES, "Pf": CLOSES}.get(unicode_category(sign))
    if role is None:
        return kind if sign in QUOTATION_MARKS else 0, NO_MARK
    name = re.sub("LEFT|RIGHT", "", unicode_name(sign, ""))
    return zlib.crc32(name.encode()) >> 1, role
