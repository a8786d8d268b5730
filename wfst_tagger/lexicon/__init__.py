"""Which readings a word may have: word lists, the guesser, analysers and tag maps."""
