# distutils: extra_compile_args = -O0
"""The numbers that have a meaning of their own in a parsed grammar.

`numbers.pxd` defines them, for Python and for Cython. Stored models depend on their values.
"""

_WITH_TAGS = {
    MAP, ADD, REPLACE, APPEND, SUBSTITUTE, COPY, JUMP, RESTORE, SETVARIABLE, REMVARIABLE,
    ADDCOHORT, SPLITCOHORT, MERGECOHORTS, COPYCOHORT,
}


def changes_cohorts(int operation):
    return ADDCOHORT <= operation <= SWITCH


def relates(int operation):
    return operation >= ADDRELATION


def has_tags(int operation):
    """Whether a set of tags comes before its target."""
    return operation in _WITH_TAGS or relates(operation)


def has_two_sets(int operation):
    return operation in (SUBSTITUTE, SETVARIABLE) or operation >= ADDRELATIONS


def has_partner(int operation):
    return MERGECOHORTS <= operation <= SWITCH or operation >= SETPARENT


for question in (changes_cohorts, relates, has_tags, has_two_sets, has_partner):
    setattr(Operation, question.__name__, property(question))  # an enum of C has no methods
