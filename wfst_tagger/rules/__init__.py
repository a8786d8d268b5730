"""From CG-3 text, or a pynini acceptor, to machines."""
