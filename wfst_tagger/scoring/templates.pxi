"""The templates of the learned methods' features, and their names. Stored models depend on the
order. Lists are made in functions: at module level, Cython's comprehensions miscount references.
"""

cdef enum:
    LONGEST_SUFFIX = 8
    LONGEST_PREFIX = 5

cdef enum Template:
    BIAS, FORM, SHAPE, TRIGRAM, ANALYSED_TAG, ANALYSED_LEMMA, SHAPED_ENDING, EARLIER_WORD
    EARLIER_TAG, LATER_TAG, LAST_WORD, CAPITALS_AROUND, EARLIER_LEMMA
    SUFFIX
    PREFIX = SUFFIX + LONGEST_SUFFIX
    OWN_TRAIT = PREFIX + LONGEST_PREFIX
    NEARBY = OWN_TRAIT + <int>TRAITS
    HINT = 255

TRAIT_NAMES = (
    "word",
    "ending",
    "long ending",
    "letter pattern",
    "likeliest tag",
    "likeliest part of speech",
    "ambiguity class",
    "tag in the other case",
    "offered tags",
    "offered parts of speech",
    "likeliest lemma",
    "tag of a word that ends it",
    "tag of a word that starts it",
    "what follows a word that starts it",
    "tag of a relative",
    "part of speech of a relative",
    "suffix beside a relative",
    "ending beside a relative",
    "its ending and a relative's",
)
EVIDENCE_NAMES = ("share in the lexicon", "guesser", "offers", "probability", "rank")


cdef list nearby_templates():
    """Each is the traits that it joins, as (offset from the word, trait)."""
    of_neighbours = [TEXT, ENDING, LONG_ENDING, LIKELIEST_TAG, AMBIGUITY_CLASS]
    of_neighbours += [ANALYSED_TAGS, ANALYSED_POS, LIKELIEST_LEMMA]
    return [
        *[[(offset, trait)] for offset in (-1, 1) for trait in of_neighbours],
        *[[(offset, trait)] for offset in (-2, 2) for trait in (TEXT, LIKELIEST_TAG)],
        *[[(0, TEXT), (offset, trait)] for offset in (-1, 1) for trait in (TEXT, LIKELIEST_POS)],
        *[[(0, AMBIGUITY_CLASS), (offset, LIKELIEST_TAG)] for offset in (-1, 1)],
        [(-1, LIKELIEST_POS), (1, LIKELIEST_POS)],
        [(-2, LIKELIEST_POS), (-1, LIKELIEST_POS)],
        [(1, LIKELIEST_POS), (2, LIKELIEST_POS)],
        [(0, TEXT), (1, LIKELIEST_POS), (2, LIKELIEST_POS)],
        [(-1, PATTERN), (0, PATTERN), (1, PATTERN)],
    ]


cdef list near_templates():
    """The numbers of the nearby features that are looked up first, and may be enough."""
    return [
        at
        for at, row in enumerate(NEARBY_FEATURES)
        if all([abs(o) < 2 and t in (TEXT, LIKELIEST_TAG, LIKELIEST_POS) for o, t in row])
    ]


cdef list template_names():
    names = [
        "any word", "exact form", "shape", "letter trigram", "offered tag", "offered lemma",
        "shape and ending", "an earlier word", "an earlier tag", "a later tag", "last word",
        "capitals around", "an earlier lemma",
        *[f"suffix of {length + 1}" for length in range(LONGEST_SUFFIX)],
        *[f"prefix of {length + 1}" for length in range(LONGEST_PREFIX)],
        *TRAIT_NAMES,
        *[" & ".join([f"{TRAIT_NAMES[t]} at {o:+d}" for o, t in row]) for row in NEARBY_FEATURES],
    ]
    return names + ["first pass or design"] * (HINT + 1 - len(names))


NEARBY_FEATURES = nearby_templates()
NEAR_ROWS, TEMPLATE_NAMES = near_templates(), template_names()
