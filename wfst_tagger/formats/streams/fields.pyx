"""Some cohorts of a stream, as its text and a flat list of fields. Rules walk the fields, and a
model walks the tokens and their choices. Each method is one pass over what it is asked about.
"""

cimport cython

from wfst_tagger import limits
from wfst_tagger.formats.analysed import Cohort, Layout, add_word, check_word
from wfst_tagger.sentence import Level, Sentence

cdef int LONGEST_WORD = limits.WORD_LETTERS, MOST_READINGS = limits.READINGS_PER_WORD


@cython.final
cdef class StreamBatch(Batch):
    """`syntax` is the format's module, which says what its fields mean to a model."""

    def __init__(self, object syntax):
        self.syntax, self.is_cg, self.has_choices = syntax, syntax.NAME == "cg", True

    def __bytes__(self):
        return self.buffer

    cdef string value(self, const Field& field) noexcept nogil:
        """In `cg`, a run of white space is one space. In `apertium`, escapes are undone."""
        cdef const char* text = self.buffer.data()
        cdef string value
        cdef int at = field.start, width
        if field.is_plain and at <= field.end:
            return string(text + at, <size_t>(field.end - at))
        while at < field.end:
            width = space_at(text, at, field.end) if self.is_cg else 0
            if not self.is_cg and text[at] == b"\\" and at + 1 < field.end:
                at += 1
            if not width:
                value.push_back(text[at])
            elif value.empty() or value.back() != b" ":
                value.push_back(b" ")
            at += max(width, 1)
        return value

    cdef int spell(self, const Token& token, string& form) except -1 nogil:
        """A unit with no surface form, as apertium-tagger writes it, has its lemma for one."""
        cdef size_t at
        if token.choices_start == token.start:
            with gil:
                lemma = self.reading(self.choices[token.first_choice]).lemma
                form.assign(<string>(lemma.removeprefix("*") or "*").encode())
        else:
            form.assign(self.value(Field(token.start, token.end, FORM, False)))
        for at in range(form.size()):
            if form[at] in b"\t\n":
                form[at] = b" "

    cdef str form(self, const Token& token):
        cdef string form
        self.spell(token, form)
        return form.decode()

    cdef const Field* plain_lemma(self, const Choice& choice) noexcept nogil:
        """The field of a choice that is a plain lemma and tags; else NULL."""
        cdef const Field* lemma = &self.fields[choice.first_field]
        cdef int at
        for at in range(choice.first_field + 1, choice.end_field):
            if self.fields[at].kind != TAG:
                return NULL
        return lemma if lemma.is_plain and lemma.start < lemma.end else NULL

    cdef object reading(self, const Choice& choice):
        cdef int at, kind
        lemmas, labels = [], []
        for at in range(choice.first_field, choice.end_field):
            kind, value = self.fields[at].kind, self.value(self.fields[at]).decode()
            if kind == TAG:
                labels[-1].append(value)
            elif kind == LEMMA_TAIL:
                lemmas[-1] += value
            elif kind != SURFACE_TAIL:
                lemmas.append(value)
                labels.append([])
        return self.syntax.reading_of(tuple(map(Level, lemmas, map(tuple, labels))))

    cdef int opening(self, int token) noexcept:
        """Where a token's cohort starts: at its `"<` or its `^`."""
        return self.tokens[token].start - (2 if self.is_cg else 1)

    cdef str excerpt(self, int start, int end):
        return self.buffer.data()[start:end].decode()

    def check_limits(self, str file):
        cdef Token token
        cdef int count
        for token in self.tokens:
            count = token.end_choice - token.first_choice
            if token.end - token.start > LONGEST_WORD or count > MOST_READINGS:
                check_word(self.form(token), count, file, token.line)

    def sentences(self, str file):
        """As Python objects. The text between two of them comes as a sentence with no words."""
        cdef int number, at, index, first = 0, end, written = 0, stop, following
        cdef Token token
        cdef Choice choice
        found, name = [], self.syntax.NAME
        for number in range(<int>self.sentence_ends.size()):
            end, stop = self.sentence_ends[number], self.sentence_stops[number]
            between = self.excerpt(written, self.opening(first))
            sentence, written = Sentence(file=file, layout=Layout(name)), stop
            for at in range(first, end):
                token = self.tokens[at]
                following = self.opening(at + 1) if at + 1 < end else stop
                choice.end, readings, texts = token.choices_start, [], []
                for index in range(token.first_choice, token.end_choice):
                    choice = self.choices[index]
                    readings.append(self.reading(choice))
                    texts.append(self.excerpt(choice.start, choice.end))
                if all([reading.tag == "?" for reading in readings]):
                    readings = []
                add_word(sentence, self.form(token), token.line, readings)
                opening = self.excerpt(self.opening(at), token.choices_start)
                closing = self.excerpt(choice.end, following)
                sentence.layout.cohorts.append(Cohort(opening, texts, closing))
            found += [Sentence(layout=Layout(name, between)), sentence]
            first = end
        found.append(Sentence(layout=Layout(name, self.excerpt(written, self.buffer.size()))))
        return [sentence for sentence in found if sentence.forms or sentence.layout.before]

    def tagged(self, bint with_surface, list tags, bint keeps_rivals, bint marks_choices):
        """The text with the chosen reading of each token. A token that came with none gets the
        model's, whose tag is a number in `tags`.
        """
        cdef const char* text = self.buffer.data()
        cdef int copied = 0, lemma_start = 0, kept, chosen, at
        cdef Token token
        cdef Choice choice
        cdef string out
        with nogil:
            for token in self.tokens:
                kept = token.choices_start if with_surface else token.start
                out.append(text + copied, token.start - copied)
                if marks_choices and token.end_choice - token.first_choice > 1:
                    out.push_back(b"=")
                out.append(text + token.start, kept - token.start)
                copied = token.choices_start
                if token.first_choice == token.end_choice:
                    with gil:
                        lemma = self.lemmas.substr(lemma_start, token.lemma_end - lemma_start)
                        lemma = lemma.decode("utf-8", "replace") or self.form(token)
                        line = self.syntax.line_of(lemma, str(tags[token.tag]))
                        out.append(<string>line.encode())
                else:
                    chosen = token.first_choice + max(token.chosen, 0)
                    choice = self.choices[chosen]
                    choice.start += not with_surface and text[choice.start] == b"/"
                    out.append(text + choice.start, choice.end - choice.start)
                    if keeps_rivals:
                        for at in range(token.first_choice, token.end_choice):
                            choice = self.choices[at]
                            out.append(
                                text + choice.start, (choice.end - choice.start) * (at != chosen)
                            )
                    copied = self.choices[token.end_choice - 1].end
                lemma_start = token.lemma_end
            out.append(text + copied, self.buffer.size() - copied)
        return out
