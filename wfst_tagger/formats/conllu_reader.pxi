# Reading CoNLL-U. Rows of words are taken as bytes; the other lines, and faults, as Python's text.

cdef enum:
    COLUMNS = 10
cdef string UNSPACED = b"SpaceAfter=No"
_RANGE, _EMPTY_NODE = re.compile(r"(\d+)-(\d+)"), re.compile(r"\d+\.\d+")


def read(source, options):
    table = Table.of(source, options.columns)
    return by_blocks(source, ConlluBatch, partial(_scan, options, table), 4 * BATCH_BYTES)


def _scan(options, table, ConlluBatch batch, bytes block, long number):
    cdef Reader reader = Reader(batch, options)
    cdef const char* text = block
    cdef int start = 0, end, used = 0, size = block.rfind(b"\n") + 1
    batch.plus, batch.plus_rows = table, {}
    batch.text.reserve(size + size // 16)
    while start < size:
        end = find(text, start, size, b"\n")
        if table is None:
            reader.read_line(text + start, end - start, number)
        else:
            line = table.standard(text[start:end].decode(), number, reader.count(), batch.plus_rows)
            encoded = line.encode()
            reader.read_line(encoded, len(encoded), number)
        if reader.first_line in (0, number):
            used = start if reader.first_line else end + 1
        start, number = end + 1, number + 1
    return used


cdef class Reader:
    cdef ConlluBatch batch
    cdef bint is_annotated, is_corpus, opens_paragraph
    cdef long first_line  # of the open sentence, or 0
    cdef int opened  # where that starts in the batch's text
    cdef dict ranges  # by its first word, each token's last word, its text and whether it clings

    def __init__(self, ConlluBatch batch, object options):
        self.batch, self.ranges = batch, {}
        self.is_annotated, self.is_corpus = options.annotated, options.is_corpus

    cdef inline int count(self) noexcept:
        """The words so far in the open sentence."""
        return self.batch.words.size() - self.batch.first_open

    cdef int read_line(self, const char* line, int size, long number) except -1:
        if self._add_word(line, size, number):
            return 0
        if self.count() and (
            starts_with(line, size, b"# sent_id", 9) or line[0] == b"1" and line[1] in b"\t-"
        ):
            self._close()  # the blank line is missing
        if size and line[0] == b"#":
            self.opens_paragraph |= starts_with(line, size, b"# newpar", 8)
            self.opens_paragraph |= starts_with(line, size, b"# newdoc", 8)
            while line[size - 1] == b"\t":
                size -= 1
            self._keep(line, size, number)
        elif size and (text := line[:size].decode()).strip():
            self._read_row(text, number)
        elif self.first_line:
            self._close()

    cdef int _keep(self, const char* line, int size, long number) noexcept:
        """Returns where the line starts in the batch's text."""
        cdef int start = self.batch.add_text(line, size).start
        self.batch.text.push_back(b"\n")
        self.first_line = self.first_line or number
        return start

    cdef bint _add_word(self, const char* line, int size, long number) except -1:
        """If this is the next word's row, and it is tidy."""
        cdef int at = 0, index = 0, tabs = 0, misc = size, byte
        while at < min(size, 8) and b"0" <= line[at] <= b"9":
            index, at = index * 10 + line[at] - ord("0"), at + 1
        if index != self.count() + 1 or line[0] == b"0" or at == size or line[at] != b"\t":
            return False
        for byte in range(at, size):
            tabs += line[byte] == b"\t"
        if tabs != COLUMNS - 1 or line[size - 1] == b"\t":
            return False
        while line[misc - 1] != b"\t":
            misc -= 1
        cdef int start = self._keep(line, size, number), end = find(line, at + 1, size, b"\t")
        cdef WordRow* word = self.batch.add_form(Span(start + at + 1, start + end), number)
        if is_unspaced(line, misc, size):
            word.space = Span(0, 0)
        if self.is_annotated:
            _, form, lemma, upos, xpos, feats, _ = line[:size].decode().split("\t", 6)
            lemma = "" if lemma == "_" != form else lemma
            self.batch.annotation.append((lemma, _tag(upos, xpos, feats)))
        return True

    cdef int _read_row(self, str line, long number) except -1:
        """That of a range or an empty node, or one that is untidy or wrong."""
        row, at = line.split("\t"), self.count()
        if len(row) != COLUMNS or not row[-1]:
            row = (line := line.rstrip("\t ")).split("\t")
        encoded, cause = line.encode(), None
        if len(row) < COLUMNS <= len(line.split()):
            cause = "there are spaces between columns, where CoNLL-U needs tabs"
        elif len(row) != COLUMNS:
            cause = f"CoNLL-U has {COLUMNS} columns, and this line has {len(row)}"
        elif self._add_word(encoded, len(encoded), number):
            return 0
        elif span := _RANGE.fullmatch(row[0]):
            if not at + 1 == int(span[1]) < int(span[2]) or not row[1]:
                cause = f"the range {row[0]} is empty, or not before its words"
            else:
                clings = is_unspaced(encoded, encoded.rfind(b"\t") + 1, len(encoded))
                self.ranges[at] = int(span[2]) - 1, row[1], clings
        elif row[0].isdigit():
            advice = "; is there a blank line inside the sentence?" * (at == 0)
            cause = f"expected word {at + 1}, found word {row[0]}{advice}"
        elif not _EMPTY_NODE.fullmatch(row[0]):
            cause = f"{excerpt(row[0])} is not a word's number"
        if cause:
            raise error_at(self.batch.file, number, cause)
        self._keep(encoded, len(encoded), number)

    cdef int _close(self) except -1:
        cdef WordRow* words = self.batch.words.data() + self.batch.first_open
        cdef int first, count = self.count()
        cdef Span source = Span(self.opened, self.batch.text.size())
        for first, (last, token, clings) in self.ranges.items():
            if last >= count > 0 and self.is_corpus:
                cause = "a range goes past the sentence's last word"
                raise error_at(self.batch.file, words[count - 1].line, cause)
            if first < count:
                words[first].token = self.batch.add_str(token)
                words[first].token_words = min(last + 1, count) - first
            if clings and last < count:
                words[<int>last].space = Span(0, 0)
        cdef SentenceRow* sentence = self.batch.close_sentence(source)
        sentence.line, sentence.opens_paragraph = self.first_line, self.opens_paragraph
        self.first_line, self.opened, self.opens_paragraph = 0, self.batch.text.size(), False
        self.ranges.clear()


cdef bint is_unspaced(const char* line, int start, int end) noexcept:
    """By the items of MISC."""
    cdef int stop
    while end - start >= <int>UNSPACED.size():
        stop = find(line, start, end, b"|")
        if UNSPACED.compare(0, UNSPACED.size(), line + start, stop - start) == 0:
            return True
        start = stop + 1
    return False


@lru_cache(maxsize=1 << 14)
def _tag(*columns):
    return Tag(*["" if text == "_" else composed(text.strip()) for text in columns])
