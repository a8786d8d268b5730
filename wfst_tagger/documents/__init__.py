"""Where the prose is in a file. A module for each syntax; none knows a model or a speller.

`syntaxes` says which syntax a file is in, and `document` gives its blocks of prose.
"""
