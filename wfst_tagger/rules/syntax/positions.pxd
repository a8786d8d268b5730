# How a test looks. The letters are those of CG-3's positions.
cpdef enum Look:
    NOT = 1
    NEGATE = 2
    CAREFUL = 4  # C
    SCAN = 8  # *
    SCAN_ALL = 16  # **
    ABSOLUTE = 32  # @
    KEEPS_ORIGIN = 64  # O
    PASSES_ORIGIN = 128  # o
    PLACES_TEMPLATE = 1 << 8  # its position replaces that of the template's first test
    SPANS_LEFT = 1 << 9  # <
    SPANS_RIGHT = 1 << 10  # >
    SPANS_BOTH = 1 << 11  # W
    SELF = 1 << 12  # S
    NO_BARRIER = 1 << 13  # N
    LEFT_PARENTHESIS = 1 << 14  # L
    RIGHT_PARENTHESIS = 1 << 15  # R
    MARKS = 1 << 16  # X
    ATTACHES = 1 << 17  # A
    REMOVED = 1 << 18  # D
    DELAYED = 1 << 19  # d
    IGNORED = 1 << 20  # I
    ACTIVE = 1 << 21  # T
    INACTIVE = 1 << 22  # t
    BAG = 1 << 23  # B
    WITH = 1 << 24  # w
    ALL = 1 << 25
    NONE = 1 << 26
    UNPLACED = 1 << 27  # ?

# Which dependencies or relations a test follows.
cpdef enum Link:
    PARENT = 1  # p
    CHILD = 2  # c
    SIBLING = 4  # s
    LINEAGE = 8  # pp, with PARENT: all ancestors; or cc: all descendants
    DEEP = 16  # c* and s*: on from each that fails
    RELATION = 32  # r:name
    LEFT = 64  # l
    RIGHT = 128  # r
    LEFTMOST = 256  # ll
    RIGHTMOST = 512  # rr

# Where a test starts from. Numbers from 1 are the contexts of the enclosing WITH.
cpdef enum Jump:
    MARK = -1
    ATTACHED = -2
    TARGET = -3
