"""Which words exist, and of what they are made: Hunspell dictionaries, word lists and counts."""
