"""Which forms a model knows; and so whose the hyphen is, at a line's end."""

from wfst_tagger.lexicon.lexicon import Lexicon
from wfst_tagger.lexicon.sources import Sources


class KnownForms:
    def __init__(self, lexicon: Lexicon, sources: Sources):
        self._lexicon, self._sources = lexicon, sources

    def is_in_corpus(self, form: str) -> bool:
        return bool(self._lexicon.count(form) or self._lexicon.count(form.lower()))

    def is_known(self, form: str) -> bool:
        """To the corpus or to a lexicon."""
        return self.is_in_corpus(form) or self._sources.lists(form)

    def is_word(self, form: str) -> bool:
        """Or to the dictionary, if only by its last part."""
        dictionary = self._sources.dictionary
        if self.is_known(form):
            return True
        return bool(dictionary and dictionary.tags(form, form.lower(), True))

    def is_broken(self, head: str, tail: str) -> bool:
        """Whether a printer put the hyphen between them. It is the word's own if the word is known
        with it, or if they are two words that make no known one. A `head` that follows another
        hyphen starts with that.
        """
        if head[0] == "-" and len(head) == 2:  # as in `a-t-elle`
            return False
        head = head.lstrip("-")
        joined, hyphened, dictionary = head + tail, f"{head}-{tail}", self._sources.dictionary
        if not (tail[0].islower() or joined.isupper()):
            return False
        count = self._lexicon.count
        with_it, without = (count(form) + count(form.lower()) for form in (hyphened, joined))
        if with_it or without:
            return without >= with_it
        if self._sources.lists(hyphened) or (dictionary and dictionary.has_whole(hyphened)):
            return False
        return self.is_word(joined) or not (self.is_word(head) and self.is_word(tail))
