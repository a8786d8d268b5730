"""Windows, cohorts and readings, as rules change them. Each owns what it points down to."""

cdef enum Status:
    LIVE, REMOVED, DELAYED, IGNORED
    STATUSES


cdef enum:
    NO_RULE = -1
    NO_COHORT = -1
    RANK_STEP = 1000  # between readings that came in, which leaves room for their copies


cdef cppclass Reading:
    Analysis* analysis
    Reading* below  # its sub-reading
    int rank  # readings are written in this order
    int source  # the index of the reading that came in, of which this is a copy; or -1
    int removed_by  # a rule, or NO_RULE
    bint mapped, is_protected
    bint hidden  # it stands in for the readings of a cohort that has none
    bint active, in_target, passes  # under the rule in hand
    vector[int] trace

ctypedef vector[Reading*] Readings

cdef struct Relation:
    string name
    long target  # a cohort's `id`

cdef cppclass Links:
    long parent  # a cohort's `id`, or NO_COHORT
    vector[long] children  # in order
    vector[Relation] relations
    bint is_related  # so its `id` is written
    long stated_self, stated_parent, stated_id  # in the input's own numbers; 0 once they are read
    vector[Relation] stated_relations

cdef cppclass Cohort:
    long id  # in the order that cohorts were made
    Links* links  # NULL unless the grammar `has_links`
    Status status  # LIVE, or as REMCOHORT has left it
    vector[Cohort*] departed  # the cohorts that were taken out after it
    string lead  # Apertium's word-bound blank, where cohorts may move
    int form, position
    bint was_settled  # it has had only one reading, during the run in hand
    Window* window
    Reading* shared  # the tags on the word form's line, or NULL
    Readings readings, removed, delayed, ignored
    vector[Cohort*] enclosed  # a parenthesis that comes after it
    string tail  # of Apertium's surface form, after its tags
    vector[Passage] text  # all that follows it, up to the next cohort
    long line

ctypedef vector[Cohort*] Cohorts

cdef cppclass Window:
    vector[Cohort*] cohorts  # `>>>`, then the words
    Window* previous
    Window* next
    long number
    bint has_enclosures
    vector[Passage] closing  # text that ends the window


cdef inline Reading* new_reading(Analysis* analysis, int rank) except NULL:
    cdef Reading* reading = new Reading()
    reading.analysis, reading.rank = analysis, rank
    reading.source, reading.removed_by = -1, NO_RULE
    return reading


cdef inline Reading* copied(Reading* reading) except NULL:
    cdef Reading* copy = new Reading()
    copy[0] = reading[0]
    copy.rank += RANK_STEP // 10
    copy.in_target = copy.passes = copy.active = copy.is_protected = False
    if reading.below != NULL:
        copy.below = copied(reading.below)
    return copy


cdef inline int next_rank(Cohort* cohort) noexcept:
    return RANK_STEP * (cohort.readings.size() + 1)


cdef inline bint is_window_start(const Cohort* cohort) noexcept:
    return cohort.position == 0


cdef inline Readings* readings_of(Cohort* cohort, int status) noexcept:
    if status == LIVE or status == REMOVED:
        return &cohort.readings if status == LIVE else &cohort.removed
    return &cohort.delayed if status == DELAYED else &cohort.ignored


cdef inline void free_reading(Reading* reading) noexcept:
    cdef Reading* below
    while reading != NULL:
        below = reading.below
        del reading
        reading = below


cdef inline void free_cohort(Cohort* cohort) noexcept:
    cdef Reading* reading
    cdef Cohort* inner
    cdef int status
    for status in range(<int>STATUSES):
        for reading in readings_of(cohort, status)[0]:
            free_reading(reading)
    for inner in cohort.enclosed:
        free_cohort(inner)
    for inner in cohort.departed:
        free_cohort(inner)
    del cohort.links
    free_reading(cohort.shared)
    del cohort


cdef inline void free_window(Window* window) noexcept:
    cdef Cohort* cohort
    for cohort in window.cohorts:
        free_cohort(cohort)
    if window.previous != NULL:
        window.previous.next = window.next
    if window.next != NULL:
        window.next.previous = window.previous
    del window


cdef inline void renumber(Window* window) noexcept:
    cdef size_t at
    for at in range(window.cohorts.size()):
        window.cohorts[at].window, window.cohorts[at].position = window, at


cdef inline bint precedes(Cohort* one, Cohort* other) noexcept:
    if one.window != other.window:
        return one.window.number < other.window.number
    return one.position < other.position


cdef inline void sort_cohorts(vector[Cohort*]& cohorts) noexcept:
    """Into the text's order, each once."""
    stable_sort(cohorts.begin(), cohorts.end(), precedes)
    cohorts.erase(unique(cohorts.begin(), cohorts.end()), cohorts.end())


cdef inline bint is_among(Cohort* cohort, vector[Cohort*]& cohorts) noexcept:
    return find(cohorts.begin(), cohorts.end(), cohort) != cohorts.end()


cdef inline bint ranks_before(Reading* one, Reading* other) noexcept:
    return one.rank < other.rank


cdef inline void put_in_order(Readings& readings) noexcept:
    if readings.size() > 1:
        stable_sort(readings.begin(), readings.end(), ranks_before)


cdef inline Status status_after(int rule_flags) noexcept:
    """Where a rule puts the readings that it removes."""
    if rule_flags & n.DELAYED:
        return DELAYED
    return IGNORED if rule_flags & n.IGNORED else REMOVED
