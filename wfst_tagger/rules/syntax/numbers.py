"""The numbers that have a meaning of their own in a parsed grammar."""

BEFORE_SECTIONS, AFTER_SECTIONS, NULL_SECTION = 0, 1 << 20, -1  # sections proper count from 1
ANY_LEVEL = 32767  # in place of a sub-reading's number, for `*`
