"""Some thousand words in flat columns: a reader fills them, a worker tags them, a writer empties
them. No word is a Python object unless one is asked for.
"""

from cpython.unicode cimport PyUnicode_AsUTF8AndSize
from libc.string cimport memcpy

from wfst_tagger import limits
from wfst_tagger.sentence import UNANALYSED, Sentence, Tagging, Word, check_size

cdef int LONGEST_WORD = limits.WORD_LETTERS, LONGEST_SENTENCE = limits.SENTENCE_WORDS
cdef object new_tuple = tuple.__new__  # three times as fast as calling the class

ctypedef fused Row:
    WordRow
    SentenceRow
    TaggingRow
    Result


cdef class Batch:
    """Sentences are numbered from 0. One with no words carries text that passes through.

    A format that has more to keep derives its own class. Three columns are lists, and are empty
    unless the input fills them: each word's `readings`, its `annotation` as (lemma, tag), and the
    `rows` of a table, by origin. Each of `tags` is the tag's four fields of a `Word`.
    """

    def __init__(self, str file=""):
        self.file, self.document = file, ""
        self.readings, self.annotation, self.rows, self.tags = [], [], [], []

    def __len__(self):
        return self.sentences.size()

    @property
    def size(self):
        """In bytes of text."""
        return self.text.size()

    cdef Span add_text(self, const char* text, size_t size) noexcept nogil:
        cdef int start = self.text.size()
        return Span(start, self.text.append(text, size).size())

    cdef Span add_str(self, str text) except *:
        cdef Py_ssize_t size
        cdef const char* encoded = PyUnicode_AsUTF8AndSize(text, &size)
        return self.add_text(encoded, size)

    cdef str str_at(self, Span span):
        return self.text.data()[span.start:span.end].decode()

    cdef WordRow* add_form(self, Span form, long line) except NULL:
        """Add a word to the open sentence, or refuse it with its place."""
        cdef int count = self.words.size() - self.first_open + 1
        if not 0 < form.end - form.start <= LONGEST_WORD or count > LONGEST_SENTENCE:
            check_size(self.str_at(form), count, f"{self.file}:{line}: " if line else "")
        self.words.push_back(new_word(form, line))
        return &self.words.back()

    cdef SentenceRow* close_sentence(self, Span source) noexcept:
        self.sentences.push_back(SentenceRow(
            first_word=self.first_open, end_word=self.words.size(), first_tagging=0, end_tagging=0,
            source=source, origin=NO_ORIGIN, stage=GIVEN_AS_WORDS, opens_paragraph=False,
            opens_passage=False, offset=0, line=0, number=0,
        ))
        self.first_open = self.words.size()
        return &self.sentences.back()

    def add_sentence(self, object forms, object lines=0, int origin=NO_ORIGIN, str source=""):
        """`lines` has the line of each word, or is that of all."""
        cdef long line = lines if isinstance(lines, int) else -1
        for at, form in enumerate(forms):
            form = form if type(form) is str else str.__str__(form)
            self.add_form(self.add_str(form), lines[at] if line < 0 else line)
        self.close_sentence(self.add_str(source)).origin = origin

    def add_passage(
        self, str text, long offset, bint opens_paragraph, bint is_sentence=False,
        int origin=NO_ORIGIN,
    ):
        """Raw text, which a worker will cut. Any `origin` goes to at least one sentence."""
        cdef SentenceRow* passage = self.close_sentence(self.add_str(text))
        passage.stage, self.has_raw_text = RAW_SENTENCE if is_sentence else PARAGRAPH, True
        passage.offset, passage.opens_paragraph, passage.origin = offset, opens_paragraph, origin

    def add_cut(self, str text, list spans, bint opens_paragraph, int origin):
        """A sentence of raw text whose words are known, each by its start and end."""
        cdef WordRow* word
        cdef SentenceRow* sentence
        for at, (start, end) in enumerate(spans):
            word = self.add_form(self.add_str(" ".join(text[start:end].split()) or "_"), 0)
            word.start, word.end = start, end
            if at + 1 < len(spans) and spans[at + 1][0] == end:
                word.space = Span(0, 0)
        sentence = self.close_sentence(Span(0, 0))
        sentence.stage, sentence.opens_paragraph, sentence.origin = CUT, opens_paragraph, origin

    def spans(self, size_t sentence):
        """Each word's start and end, in raw text."""
        cdef SentenceRow row = self.sentences.at(sentence)
        cdef int at
        return [
            (self.words[at].start, self.words[at].end) for at in range(row.first_word, row.end_word)
        ]

    def respell(self, size_t sentence, int number, str form):
        """Give a word another form, which is its lemma too."""
        cdef SentenceRow row = self.sentences.at(sentence)
        cdef Span lemma = Span(self.lemmas.size(), self.lemmas.append(<string>form.encode()).size())
        cdef int tagging
        self.words.at(row.first_word + number).form = self.add_str(form)
        for tagging in range(row.first_tagging, row.end_tagging):
            self.results.at(self.taggings[tagging].first_result + number).lemma = lemma

    def place_words(self, size_t sentence, list spans):
        """Give each word a new start and end; or drop it, for None. A sentence that is left with
        no word is dropped too, so later ones move up.
        """
        cdef SentenceRow* row = &self.sentences.at(sentence)
        cdef WordRow* words = self.words.data() + row.first_word
        cdef int at, kept = 0, token = 0, number, first
        if len(spans) != row.end_word - row.first_word:
            raise ValueError("the places are not of their sentence")
        for at in range(len(spans)):
            token = at if words[at].token_words else token
            if spans[at] is None and at < token + words[token].token_words:
                words[token].token_words = 0
        for at, span in enumerate(spans):
            if span is None:
                if kept and words[at].space.start != words[at].space.end:
                    words[kept - 1].space = words[at].space
                continue
            words[kept] = words[at]
            words[kept].start, words[kept].end = span
            for number in range(row.first_tagging, row.end_tagging):
                first = self.taggings[number].first_result
                self.results[first + kept] = self.results[first + at]
            kept += 1
        row.end_word = row.first_word + kept
        for number in range(row.first_tagging, row.end_tagging):
            self.taggings[number].size = kept
        if spans and not kept:
            if sentence + 1 < self.sentences.size():
                self.sentences[sentence + 1].opens_paragraph |= row.opens_paragraph
            self.sentences.erase(self.sentences.begin() + sentence)

    def take_back(self, long offset, int origin, str space):
        """Of a passage that was cut last, and whose text goes on: drop its last sentence, and give
        the offset of that. If it has no other, it stays, and any `space` follows it.
        """
        cdef SentenceRow* last = &self.sentences.back() if self.sentences.size() else NULL
        if last == NULL or last.offset != offset or last.origin != origin:
            return None
        if not last.opens_passage:
            offset = self.words[last.first_word].start
            self.sentences.pop_back()
            return offset
        if last.first_word < last.end_word and space is not None:
            self.words[last.end_word - 1].space = self.add_str(space)
        return None

    def number_from(self, long number):
        """Number the sentences that have words, and give the next number."""
        cdef size_t at
        for at in range(self.sentences.size()):
            if self.sentences[at].first_word < self.sentences[at].end_word:
                self.sentences[at].number = number
                number += 1
        return number

    def number(self, size_t sentence):
        return self.sentences.at(sentence).number

    def origin(self, size_t sentence):
        return self.sentences.at(sentence).origin

    def offset(self, size_t sentence):
        """Of its first word, in raw text."""
        return self.words.at(self.sentences.at(sentence).first_word).start

    def row(self, size_t sentence):
        """The other columns of the table that it came from, or None."""
        return self.rows[self.sentences.at(sentence).origin] if self.rows else None

    def is_raw(self, size_t sentence):
        return self.sentences.at(sentence).stage != GIVEN_AS_WORDS

    def opens_paragraph(self, size_t sentence):
        return self.sentences.at(sentence).opens_paragraph

    def guessed(self, size_t sentence):
        """For each word, whether no source of readings knew it."""
        cdef SentenceRow row = self.sentences.at(sentence)
        cdef int at
        return [self.words[at].is_guessed for at in range(row.first_word, row.end_word)]

    def source(self, size_t sentence):
        return self.str_at(self.sentences.at(sentence).source)

    def words_of(self, size_t sentence):
        """The places of its words in `readings` and `annotation`."""
        return slice(self.sentences.at(sentence).first_word, self.sentences[sentence].end_word)

    def forms(self, size_t sentence):
        cdef SentenceRow row = self.sentences.at(sentence)
        cdef int at
        return [self.str_at(self.words[at].form) for at in range(row.first_word, row.end_word)]

    def given(self, size_t sentence):
        """For each word, the readings that the input gave it; or nothing."""
        return self.readings[self.words_of(sentence)]

    def text_of(self, size_t sentence):
        cdef string text
        self.spell_out(self.sentences.at(sentence), text)
        return text.decode()

    cdef void spell_out(self, const SentenceRow& sentence, string& out) noexcept:
        """The sentence on one line, with a space wherever it had white space."""
        cdef int at = sentence.first_word
        cdef Span token, space
        while at < sentence.end_word:
            token = self.words[at].token if self.words[at].token_words else self.words[at].form
            self.copy(token.start, token.end, out)
            at += max(self.words[at].token_words, 1)
            space = self.words[at - 1].space
            if at < sentence.end_word and space.start != space.end:
                out.push_back(b" ")

    def to_sentences(self):
        """Those that have words, with all that the input said of them, as training takes them."""
        found = map(self._sentence, range(self.sentences.size()))
        return [sentence for sentence in found if sentence.forms]

    def _sentence(self, size_t number):
        cdef SentenceRow row = self.sentences.at(number)
        cdef WordRow* words = self.words.data() + row.first_word
        cdef int at, size = row.end_word - row.first_word
        annotation, spacing, multiwords = self.annotation[row.first_word:row.end_word], {}, {}
        for at in range(size):
            if words[at].space.start != ONE_SPACE:
                spacing[at] = self.str_at(words[at].space)
            if words[at].token_words:
                multiwords[at] = at + words[at].token_words - 1, self.str_at(words[at].token)
        readings = [() if given == UNANALYSED else given for given in self.given(number)]
        return Sentence(
            self.forms(number), [words[at].line for at in range(size) if words[at].line],
            [pair[0] for pair in annotation], [pair[1] for pair in annotation], readings,
            {}, spacing, multiwords, row.opens_paragraph, self.file,
        )

    def taggings_of(self, size_t sentence, object forms=()):
        """Best first. A caller that gives the sentence's `forms` gets its own objects back."""
        cdef SentenceRow row = self.sentences.at(sentence)
        cdef TaggingRow tagging
        cdef const WordRow* word
        cdef const Result* result
        cdef int number, at
        cdef const char* lemmas = self.lemmas.data()
        cdef list found = [], words
        for number in range(row.first_tagging, row.end_tagging):
            tagging, words = self.taggings[number], []
            for at in range(tagging.size):
                word = &self.words[tagging.first_word + at]
                result = &self.results[tagging.first_result + at]
                tag, upos, xpos, feats = <tuple>self.tags[result.tag]
                words.append(new_tuple(Word, (
                    forms[at] if len(forms) == tagging.size else self.str_at(word.form),
                    lemmas[result.lemma.start:result.lemma.end].decode("utf-8", "replace"),
                    tag, upos, xpos, feats,
                    None if result.confidence < 0 else <object>result.confidence,
                    <object>word.start if row.stage == CUT else None,
                    <object>word.end if row.stage == CUT else None,
                    None if result.choice < 0 else <object>result.choice,
                )))
            found.append(new_tuple(Tagging, (words, tagging.cost, tagging.breaches)))
        return found

    def set_taggings(self, size_t sentence, list taggings, list guessed=None):
        """For a stage in Python. If the sentence has no words, each tagging brings its own, and
        `guessed` may say which of those are; the sentence takes the first one's.
        """
        cdef SentenceRow* row = &self.sentences.at(sentence)
        cdef int first = row.first_word, start
        cdef bint has_words = row.first_word < row.end_word
        row.first_tagging = self.taggings.size()
        for rank, (words, cost, breaches) in enumerate(taggings):
            if not has_words:
                first = self.first_open = self.words.size()
                for at, word in enumerate(words):
                    self.add_form(self.add_str(word.form), 0).is_guessed = (
                        guessed is not None and at in guessed[rank]
                    )
            elif len(words) != row.end_word - first:
                raise ValueError("a tagging is not of its sentence")
            self.taggings.push_back(
                TaggingRow(first, self.results.size(), len(words), breaches, cost)
            )
            for word in words:
                start = self.lemmas.size()
                self.lemmas.append(<string>word.lemma.encode())
                self.results.push_back(Result(
                    Span(start, self.lemmas.size()), len(self.tags),
                    -1 if word.choice is None else word.choice,
                    -1 if word.confidence is None else word.confidence,
                ))
                self.tags.append(word[2:6])
        row.end_tagging = self.taggings.size()
        row.first_word = self.taggings.at(row.first_tagging).first_word
        row.end_word = row.first_word + self.taggings[row.first_tagging].size

    def columns(self):
        """What a worker needs of raw text, and all that it adds, to send to another process."""
        return (
            self.has_raw_text, self.text, packed(self.words), packed(self.sentences),
            packed(self.taggings), packed(self.results), self.lemmas, self.tags,
        )

    def set_columns(self, tuple columns):
        self.has_raw_text, self.text, words, sentences, taggings, results = columns[:6]
        self.lemmas, self.tags = columns[6:]
        unpack(words, self.words)
        unpack(sentences, self.sentences)
        unpack(taggings, self.taggings)
        unpack(results, self.results)


cdef bytes packed(vector[Row]& rows):
    return (<char*>rows.data())[:rows.size() * sizeof(Row)]


cdef int unpack(bytes data, vector[Row]& rows) except -1:
    rows.resize(len(data) // sizeof(Row))
    if rows.size():
        memcpy(rows.data(), <char*>data, rows.size() * sizeof(Row))
