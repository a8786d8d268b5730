"""From words to a lattice: lexicon, guesser, analyser, features and lemmas."""
