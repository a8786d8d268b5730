"""Some cohorts of a stream, as its text and a flat list of fields. Rules walk the fields, and a
model walks the tokens and their choices. Each method is one pass over what it is asked about.
"""

cimport cython

from wfst_tagger.formats.batch cimport Result, SentenceRow

from wfst_tagger import limits
from wfst_tagger.formats.analyses import annotation_of, check_readings
from wfst_tagger.sentence import UNANALYSED, Level

cdef int MOST_READINGS = limits.READINGS_PER_WORD


@cython.final
cdef class StreamBatch(Batch):
    """`syntax` is the format's module, which says what its fields mean to a model."""

    def __init__(self, object syntax, str file):
        Batch.__init__(self, file)
        self.syntax, self.is_cg = syntax, syntax.NAME == "cg"

    def __bytes__(self):
        return self.text

    cdef string value(self, const Field& field) noexcept nogil:
        """In `cg`, a run of white space is one space. In `apertium`, escapes are undone."""
        cdef const char* text = self.text.data()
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

    cdef Span form(self, const Token& token) except *:
        """A unit with no surface form, as apertium-tagger writes it, has its lemma for one."""
        cdef string form
        cdef size_t at
        if token.choices_start == token.start:
            lemma = self.reading(self.choices[token.first_choice]).lemma
            form = (lemma.removeprefix("*") or "*").encode()
        else:
            form = self.value(Field(token.start, token.end, FORM, False))
        for at in range(form.size()):
            if form[at] in b"\t\n":
                form[at] = b" "
        return self.add_text(form.data(), form.size())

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

    def list_words(self, bint is_annotated):
        """Make words and sentences of the tokens, once all grammars have had their say. The text
        between two sentences becomes one with no words.
        """
        cdef int number, at, first = 0, start = 0, size = self.text.size()
        cdef Token token
        cdef Span form
        for number in range(<int>self.sentence_ends.size()):
            if start < self.opening(first):
                self.close_sentence(Span(start, self.opening(first)))
            for at in range(first, self.sentence_ends[number]):
                token = self.tokens[at]
                form = self.add_form(self.form(token), token.line).form
                if token.end_choice - token.first_choice > MOST_READINGS:
                    count = token.end_choice - token.first_choice
                    check_readings(self.str_at(form), count, self.file, token.line)
            start = self.sentence_stops[number]
            first = self.close_sentence(Span(self.opening(first), start)).end_word
            for readings in self.given(len(self) - 1) if is_annotated else ():
                self.annotation.append(annotation_of(() if readings == UNANALYSED else readings))
        if start < size:
            self.close_sentence(Span(start, size))

    def given(self, size_t sentence):
        cdef Token token
        cdef int at
        found = []
        for token in self.tokens.data()[
            self.sentences.at(sentence).first_word:self.sentences[sentence].end_word
        ]:
            choices = range(token.first_choice, token.end_choice)
            readings = tuple([self.reading(self.choices[at]) for at in choices])
            found.append(readings if any([r.tag != "?" for r in readings]) else UNANALYSED)
        return found

    def tagged(self, object sentences, object options):
        """The text with the chosen reading of each word. One that came with none gets the model's,
        and one with no tag keeps all that it had.
        """
        cdef bint with_surface = options.surface, keeps_rivals = options.keeps_rivals
        cdef bint marks_choices = options.marks_choices
        cdef vector[char] is_open = [not tag[0] for tag in self.tags]
        cdef SentenceRow sentence
        cdef const Result* result
        cdef Token token
        cdef Choice choice
        cdef string out
        cdef int copied, chosen, word, at
        for index in sentences:
            sentence = self.sentences.at(index)
            copied = sentence.source.start
            result = self.results.data() + self.taggings.at(sentence.first_tagging).first_result
            for word in range(sentence.first_word, sentence.end_word):
                token = self.tokens[word]
                self.copy(copied, token.start, out)
                if marks_choices and token.end_choice - token.first_choice > 1:
                    out.push_back(b"=")
                self.copy(token.start, token.choices_start if with_surface else token.start, out)
                copied = token.choices_start
                if token.first_choice < token.end_choice:
                    chosen = token.first_choice + max(result.choice, 0)
                    choice = self.choices[chosen]
                    choice.start += not with_surface and self.text[choice.start] == b"/"
                    self.copy(choice.start, choice.end, out)
                    for at in range(token.first_choice, token.end_choice):
                        if at != chosen and (keeps_rivals or is_open[result.tag]):
                            self.copy(self.choices[at].start, self.choices[at].end, out)
                    copied = self.choices[token.end_choice - 1].end
                elif not is_open[result.tag]:
                    lemma = self.lemmas.data()[result.lemma.start:result.lemma.end]
                    lemma = lemma.decode("utf-8", "replace") or self.str_at(self.words[word].form)
                    line = self.syntax.line_of(lemma, self.tags[result.tag][0])
                    out.append(<string>line.encode())
                result += 1
            self.copy(copied, sentence.source.end, out)
        return out
