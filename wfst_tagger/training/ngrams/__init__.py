"""What is counted: the lexicon, the guesser and the n-gram machines."""
