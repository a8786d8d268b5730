"""From a sentence to its lattice: each word's readings, their costs and their lemmas."""
