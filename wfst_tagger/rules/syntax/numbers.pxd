cpdef enum:
    NOTHING = -1  # in place of a set, a test or an atom
    NULL_SECTION = -1
    BEFORE_SECTIONS = 0  # sections proper count from 1
    AFTER_SECTIONS = 1 << 20
    ANY_LEVEL = 32767  # in place of a sub-reading's number, for `*`

# Of an atom. Each but PLAIN is also the control character that starts its spelling.
cpdef enum Kind:
    PLAIN = 0
    CASELESS = 1  # "word"i
    PATTERN = 2  # "wor.*"r
    NUMERIC = 3  # <W>5>
    ANY = 4  # *
    ANY_LEMMA = 5  # ".*"r
    ANY_FORM = 6  # "<.*>"r
    ANY_SECONDARY = 7  # <.*>r
    LINE = 8  # a pattern over all of a reading's tags
    EXTREME = 11  # <W=MAX>
    META = 12  # a pattern over the text after the word
    VARIABLE_STRING = 14
    SET = 15
    LEFT = 16
    RIGHT = 17
    ENCLOSING = 18
    TARGET = 19
    MARK = 20
    ATTACHED = 21
    SAME_BASIC = 22
    CONTEXT = 23  # _C1_
    VARIABLE = 24
    BARRED = 25  # ^tag
    LOCAL_VARIABLE = 26  # as it is in the cohort's own window

cpdef enum SetKind:
    LIST = 0
    EXPRESSION = 1
    SAME_MEMBER = 2  # $$
    SAME_SUBSET = 3  # &&

# Of a set, through all that it is made of.
cpdef enum Trait:
    SPECIAL = 1  # it has more than plain tags
    UNIFIES = 2
    CAPTURES = 4
    HAS_VARIABLE_STRINGS = 8
    HOLDS_ALL = 16  # it is a list with `*`

# The order matters: like rules stand together, and are told by their range.
cpdef enum Operation:
    SELECT, REMOVE, IFF, MAP, ADD, REPLACE, SUBSTITUTE, APPEND, COPY, UNMAP, PROTECT, UNPROTECT
    RESTORE, DELIMIT, JUMP, WITH, SETVARIABLE, REMVARIABLE
    ADDCOHORT, REMCOHORT, SPLITCOHORT, MERGECOHORTS, COPYCOHORT, MOVE, SWITCH
    REMPARENT, SWITCHPARENT, SETPARENT, SETCHILD
    ADDRELATION, SETRELATION, REMRELATION, ADDRELATIONS, SETRELATIONS, REMRELATIONS

cpdef enum RuleFlag:
    UNSAFE = 1
    SAFE = 2
    NOITERATE = 4
    REPEAT = 8
    DELAYED = 16
    IGNORED = 32
    REMEMBERX = 64
    UNMAPLAST = 128
    NOMAPPED = 256
    CAPTURE_UNIF = 512
    AFTER = 1 << 10
    ENCL_INNER = 1 << 11
    ENCL_OUTER = 1 << 12
    ENCL_FINAL = 1 << 13
    NOPARENT = 1 << 14
    BEFORE = 1 << 15
    NEAREST = 1 << 16
    ALLOWLOOP = 1 << 17
    ALLOWCROSS = 1 << 18
    REVERSE = 1 << 19
    OUTPUT = 1 << 20
    DETACH = 1 << 21
