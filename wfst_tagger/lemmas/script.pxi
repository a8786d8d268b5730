"""Which signs a lemma may have side by side. A check is linear in its letters."""

cdef enum:
    LETTER, EDGE  # kinds of sign; training names the others
    MOST_KINDS = 31

cdef struct Sign:
    int kind
    int partner  # its final form, or the other form of a final one; or itself


@cython.final
cdef class Script:
    cdef unordered_map[int, Sign] signs
    cdef vector[int] followers  # of each kind: a bit for each kind that may follow it
    cdef unordered_map[int, int] unstressed  # of each stressed letter, if a word has only one

    def __init__(self, object arrays):
        cdef Ints signs = ints(arrays, "signs", -1, 0, 0x110000)
        cdef Ints followers = ints(arrays, "followers", -1, 0, 2**31 - 1)
        cdef Ints stresses = ints(arrays, "stresses", -1, 0, 0x110000)
        cdef int at
        for at in range(0, stresses.size - 1, 2):
            self.unstressed[stresses.at[at]] = stresses.at[at + 1]
        self.followers.assign(followers.at, followers.at + followers.size)
        if not EDGE < followers.size <= MOST_KINDS:
            raise ValueError("the array followers has the wrong size")
        for at in range(0, signs.size - 2, 3):
            if signs.at[at + 1] >= followers.size:
                raise ValueError("the array signs holds an index that is out of range")
            self.signs[signs.at[at]] = Sign(signs.at[at + 1], signs.at[at + 2])

    cdef inline Sign _sign(self, const vector[int]& letters, int at) noexcept nogil:
        if not 0 <= at < <int>letters.size():
            return Sign(EDGE, 0)
        cdef unordered_map[int, Sign].iterator found = self.signs.find(letters[at])
        if found != self.signs.end():
            return dereference(found).second
        cdef bint is_joiner = letters[at] in (0x200C, 0x200D)
        return Sign(LETTER if is_joiner or is_alphanumeric(letters[at]) else EDGE, letters[at])

    cdef bint _may_meet(
        self, const vector[int]& letters, int at, const vector[int]& form
    ) noexcept nogil:
        """This sign and the one before it. What the word itself has is always allowed."""
        cdef int before = letters[at - 1] if at else 0, place
        cdef int sign = letters[at] if at < <int>letters.size() else 0
        if self.followers[self._sign(letters, at - 1).kind] >> self._sign(letters, at).kind & 1:
            return True
        for place in range(<int>form.size() + 1):
            if before == (form[place - 1] if place else 0):
                if sign == (form[place] if place < <int>form.size() else 0):
                    return True
        return False

    cdef void _stress_once(self, vector[int]& letters, const vector[int]& form) noexcept nogil:
        """An ending that brings a stress takes the stem's. Of the word's own two, the second is
        a clitic's.
        """
        cdef int at, earlier = -1
        for at in range(<int>letters.size()):
            if not is_alphanumeric(letters[at]):
                earlier = -1
            elif self.unstressed.count(letters[at]):
                if earlier < 0:
                    earlier = at
                elif at < <int>form.size() and form[at] == letters[at]:
                    letters[at] = self.unstressed[letters[at]]
                else:
                    letters[earlier], earlier = self.unstressed[letters[earlier]], at

    cdef bint mend(self, vector[int]& letters, const vector[int]& form) noexcept nogil:
        """Give each letter the form that its place asks for. Whether all is then in order."""
        cdef int at
        if self.unstressed.size():
            self._stress_once(letters, form)
        for at in range(1, <int>letters.size() + 1):
            if not self._may_meet(letters, at, form):
                letters[at - 1] = self._sign(letters, at - 1).partner
                if not self._may_meet(letters, at, form):  # then it was not the fault of that
                    letters[at - 1] = self._sign(letters, at - 1).partner
        for at in range(<int>letters.size() + 1):
            if not self._may_meet(letters, at, form):
                return False
        return True
