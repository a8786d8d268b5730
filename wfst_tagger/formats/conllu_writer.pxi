# Writing CoNLL-U: a file's own lines with new tags, or new lines for another format's words.

_ESCAPES = str.maketrans({" ": r"\s", "\t": r"\t", "\n": r"\n", "\r": r"\r"})
_OWN_COMMENT = re.compile(r"# (rank|cost|breaches) = -?[\d.]+")
cdef string CONFIDENCE = b"Confidence=", UNKNOWN = b"Unknown="


def write(Batch batch not None, object sentences, object options):
    cdef Writer writer = Writer(batch, options)
    for sentence in sentences:
        writer.write(sentence)
    return writer.out


cdef class Writer:
    cdef Batch batch
    cdef object plus
    cdef bint is_own, is_ranked, marks_unknown, has_ranges, has_multiwords
    cdef vector[string] tags
    cdef string out, misc

    def __init__(self, Batch batch, object options):
        self.batch, self.is_own = batch, isinstance(batch, ConlluBatch)
        self.plus = (<ConlluBatch>batch).plus if self.is_own else None
        self.is_ranked, self.marks_unknown = options.ranked, options.marks_unknown
        self.has_ranges, self.has_multiwords = options.ranges, options.multiwords
        self.out.reserve(batch.text.size() * 3 // 2)
        self.tags = [
            f"\t{upos or '_'}\t{xpos or '_'}\t{feats or '_'}".encode()
            for _, upos, xpos, feats in batch.tags
        ]

    cdef int write(self, size_t index) except -1:
        cdef SentenceRow sentence = self.batch.sentences.at(index)
        cdef TaggingRow tagging
        cdef size_t start
        cdef int number
        if not self.has_multiwords:
            self._part_multiwords(sentence)
        for number in range(sentence.first_tagging, sentence.end_tagging):
            tagging, start = self.batch.taggings[number], self.out.size()
            if self.is_own:
                self._retag(sentence.source, tagging)
            elif tagging.size:
                self._add_comments(sentence, index)
                self._add_rows(tagging, self.has_ranges and sentence.stage == CUT)
            else:
                continue
            if self.plus is not None or self.is_ranked:
                lines = self.out.substr(start).decode().split("\n")[:-1]
                if self.plus is not None:
                    rows = (<ConlluBatch>self.batch).plus_rows
                    lines = self.plus.restored(lines, sentence.line, rows)
                if self.is_ranked and tagging.size:
                    rank = number - sentence.first_tagging + 1
                    lines = _ranked(lines, rank, tagging.cost, tagging.breaches)
                self.out.resize(start)
                self.out.append(<string>"\n".join(lines).encode()).push_back(b"\n")
            self.out.push_back(b"\n")

    cdef void _add_tags(self, const Result& result) noexcept:
        self.out.push_back(b"\t")
        self.batch.copy_lemma(result, self.out)
        self.out.append(self.tags[result.tag])

    cdef void _retag(self, Span source, const TaggingRow& tagging) noexcept:
        cdef const char* text = self.batch.text.data()
        cdef const WordRow* word
        cdef const Result* result
        cdef int at, end, misc, _, copied = source.start
        for at in range(tagging.size):
            word = &self.batch.words[tagging.first_word + at]
            result = &self.batch.results[tagging.first_result + at]
            self.batch.copy(copied, word.form.end, self.out)
            self._add_tags(result[0])
            copied = word.form.end
            for _ in range(4):
                copied = find(text, copied + 1, source.end, b"\t")
            if result.confidence >= 0 or self.marks_unknown and word.is_guessed:
                misc = end = find(text, copied, source.end, b"\n")
                while text[misc - 1] != b"\t":
                    misc -= 1
                self.batch.copy(copied, misc, self.out)
                self.misc.assign(text + misc, end - misc)
                self._add_misc(word[0], result[0])
                copied = end
        self.batch.copy(copied, source.end, self.out)

    cdef void _add_misc(self, const WordRow& word, const Result& result) noexcept:
        """Write `misc`, with what the flags add to it."""
        if result.confidence >= 0:
            open_item(self.misc, CONFIDENCE)
            add_decimal(self.misc, result.confidence, False)
        if self.marks_unknown and word.is_guessed:
            open_item(self.misc, UNKNOWN)
            self.misc.append(b"Yes")
        self.out.append(self.misc)

    cdef int _add_comments(self, const SentenceRow& sentence, size_t index) except -1:
        if self.batch.opens_document and index == 0:
            self._add_comment(f"# newdoc id = {self.batch.document}")
        if sentence.opens_paragraph:
            self.out.append(b"# newpar\n")
        if sentence.stage == CUT:
            if sentence.number:
                add_integer(self.out.append(b"# sent_id = "), sentence.number)
                self.out.push_back(b"\n")
            self.batch.spell_out(sentence, self.out.append(b"# text = "))
            self.out.push_back(b"\n")
        if self.batch.rows:
            for name, cell in self.batch.row(index).items():
                self._add_comment(f"# row {name} = {cell}")

    cdef int _add_comment(self, str text) except -1:
        self.out.append(<string>" ".join(text.splitlines()).encode()).push_back(b"\n")

    cdef int _add_rows(self, const TaggingRow& tagging, bint has_ranges) except -1:
        cdef const WordRow* words = &self.batch.words[tagging.first_word]
        cdef const Result* results = &self.batch.results[tagging.first_result]
        cdef int at, token_end = 0
        for at in range(tagging.size):
            if words[at].token_words:
                token_end = at + words[at].token_words
                add_integer(self.out, at + 1)
                self.out.push_back(b"-")
                self._start_row(token_end, words[at].token)
                self._describe_token(words[at], words[token_end - 1], has_ranges)
                self.out.append(b"\t_\t_\t_\t_\t_\t_\t_\t").append(self.misc).push_back(b"\n")
            self._start_row(at + 1, words[at].form)
            self._add_tags(results[at])
            self.out.append(b"\t_\t_\t_\t")
            if at < token_end:
                self.misc.assign(b"_")
            else:
                self._describe_token(words[at], words[at], has_ranges)
            self._add_misc(words[at], results[at])
            self.out.push_back(b"\n")

    cdef void _start_row(self, int number, Span form) noexcept:
        add_integer(self.out, number)
        self.out.push_back(b"\t")
        self.batch.copy(form.start, form.end, self.out)

    cdef int _describe_token(
        self, const WordRow& first, const WordRow& last, bint has_ranges
    ) except -1:
        """Put its spacing and its offsets in `misc`."""
        self.misc.clear()
        if last.space.start == last.space.end:
            self.misc.append(UNSPACED)
        elif last.space.start != ONE_SPACE:
            self.misc.append(<string>_spaces_after(self.batch.str_at(last.space)))
        if has_ranges:
            self.misc.append(<size_t>(not self.misc.empty()), <char>b"|").append(b"TokenRange=")
            add_integer(self.misc, first.start)
            add_integer(self.misc.append(b":"), last.end)
        if self.misc.empty():
            self.misc.push_back(b"_")

    cdef int _part_multiwords(self, const SentenceRow& sentence) except -1:
        """Words that spell their token cling together. The others are written apart."""
        cdef WordRow* words = self.batch.words.data()
        cdef int first, end, at
        for first in range(sentence.first_word, sentence.end_word):
            end, words[first].token_words = first + words[first].token_words, 0
            forms = [self.batch.str_at(words[at].form) for at in range(first, end)]
            if forms and "".join(forms) == self.batch.str_at(words[first].token):
                for at in range(first, end - 1):
                    words[at].space = Span(0, 0)


cdef void open_item(string& misc, const string& key) noexcept:
    """Start a new item of MISC, in place of `_` and of any other with its key."""
    cdef size_t start = 0, end
    misc.push_back(b"|")
    while start < misc.size():
        end = misc.find(b"|", start) + 1
        if misc.substr(start, end - start) == b"_|" or misc.compare(start, key.size(), key) == 0:
            misc.erase(start, end - start)
        else:
            start = end
    misc.append(key)


@lru_cache
def _spaces_after(str space):
    escaped = re.sub(r"\s", lambda found: f"\\u{ord(found[0]):04X}", space.translate(_ESCAPES))
    return b"" if space == " " else f"SpacesAfter={escaped}".encode()


cdef list _ranked(list lines, int rank, double cost, int breaches):
    """A file that was ranked before loses its old ranks. Later taggings get ids of their own."""
    if any([line.startswith("# rank = ") for line in lines]):
        lines = [line for line in lines if not _OWN_COMMENT.fullmatch(line)]
    if rank > 1:
        lines = [f"{line}-{rank}" if line.startswith("# sent_id") else line for line in lines]
    comments = [line.startswith("#") for line in lines].index(False)
    added = [f"# rank = {rank}", f"# cost = {cost:.4f}"]
    added += [f"# breaches = {breaches}"] if breaches else []
    return lines[:comments] + added + lines[comments:]
