"""How good a model or a grammar is, on annotated text."""
