"""The methods, how many readings a word gets, and how widely they are searched.

A model stores its own copy of the numbers.
"""

LEARNED_METHODS = ("crf", "guided", "perceptron", "pseudo-perceptron", "piecewise-perceptron")
COUNTED_METHODS = ("hmm", "contextual", "bigram")
METHODS = (*LEARNED_METHODS, *COUNTED_METHODS)

# Learned weights have already seen a word's context, so less hangs on the search.
HMM_BEAM, LEARNED_BEAM = 6.0, 4.0

HMM_GUESSER: dict[str, float] = {
    "suffix_strength": 2.0,  # how much a suffix leaves to the next shorter one
    "guess_strength": 0.5,  # the guess counts for this many occurrences of the word
    "variant_share": 0.8,  # of a word's guess, from itself in the other case if that is seen
    "lower_suffix_share": 0.5,  # and from the lower-case guesser if it is not
    "analysis_share": 0.98,  # of the guess, for the readings from a lexicon or an analyser
    "analysis_sharpness": 0.5,  # the power of the guesser in choosing among those
    "least_guess": 1e-2,  # as a share of the best guess
    "guess_mass": 2.0,  # no more guesses once the readings have this much probability
    "unseen_guesses": 10,
    "rare_guesses": 4,
    "common_guesses": 0,
    "analysed_guesses": 3,
    "rare": 10,  # occurrences, below which a word gets `rare_guesses`
    "common": 50,  # and below which it gets `common_guesses`
}
CRF_GUESSER = HMM_GUESSER | {
    "least_guess": 1e-4,
    "unseen_guesses": 30,
    "rare_guesses": 15,
    "common_guesses": 3,
    "analysed_guesses": 4,
}
# FinnPos's cascade: the fewest guesses that hold nearly all of the probability.
PERCEPTRON_GUESSER = CRF_GUESSER | {"guess_mass": 0.999}
