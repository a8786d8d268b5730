"""Hunspell dictionaries, as hunspell(5) describes them and as hunspell 1.7 reads them."""
