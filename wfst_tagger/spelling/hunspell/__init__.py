"""A Hunspell dictionary as a machine, which the speller searches."""
