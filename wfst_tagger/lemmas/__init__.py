"""The lemma of a reading."""
