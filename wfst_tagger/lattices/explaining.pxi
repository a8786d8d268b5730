# Why a reading is in a lattice, and what its features cost.


def origin(LatticeBuilder builder not None, size_t slot, size_t rank):
    """Where a word's reading comes from: `lexicon`, `offer` (an analysis) or `guesser`."""
    cdef Cohort* word = builder.words.at(slot)
    cdef Reading* reading = &word.readings.at(rank)
    if reading.entry >= 0:
        return "lexicon"
    return "offer" if reading.analysis >= 0 else "guesser"


def feature_costs(LatticeBuilder builder not None, size_t slot, size_t rank):
    """(name, cost) for each feature of a word's reading; none without learned weights."""
    cdef Cohort* word = builder.words.at(slot)
    word.readings.at(rank)
    return builder.scorer.shares(builder.words, slot, rank, builder.hints)
