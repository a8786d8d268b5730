"""Which words follow which: back-off n-gram models, and the ARPA files that hold them."""
