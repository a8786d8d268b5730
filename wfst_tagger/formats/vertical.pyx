"""HunPos's format: a word a line, and a blank line after each sentence. One pass each way."""

import re
from functools import partial

from libcpp.string cimport string
from libcpp.vector cimport vector

from wfst_tagger.formats.batch cimport (
    Batch, Result, SentenceRow, Span, TaggingRow, WordRow, add_decimal, add_integer, find,
)

from wfst_tagger.errors import error_at
from wfst_tagger.formats import layouts
from wfst_tagger.formats.base import BATCH_BYTES, by_blocks
from wfst_tagger.sentence import plain_tag

MARKUP = re.compile(r"<(/?[^\W\d][\w:.-]*(\s[^<>]*)?/?|[!?].*)>")
_INLINE = re.compile(r"<([^\W\d][\w:.-]*)[^<>]*>.*</\1>")
_TAG_FIELDS = ("tag", "upos", "xpos", "feats")


cdef class VerticalBatch(Batch):
    """A sentence's source is its forms, with the lines between and after them that are no words."""

    cdef readonly list widths  # in columns, of each annotated word's line

    def __cinit__(self):
        self.widths = []


def read(source, options):
    return by_blocks(source, VerticalBatch, partial(_scan, options), 2 * BATCH_BYTES)


def _scan(options, VerticalBatch batch, bytes block, long number):
    cdef const char* text = block
    cdef int start = 0, end, form_end, used = 0, opened = 0, size = block.rfind(b"\n") + 1
    cdef bint has_markup = options.markup, is_annotated = options.annotated, ends
    while start < size:
        form_end = start
        while text[form_end] not in b"\t\n":
            form_end += 1
        end = form_end if text[form_end] == b"\n" else find(text, form_end, size, b"\n")
        ends = False
        if has_markup and find(text, start, end, b"<") < end and _is_markup(
            line := text[start:end].decode(), batch, number
        ):
            batch.add_text(text + start, end + 1 - start)
            ends = <int>batch.words.size() == batch.first_open or line.strip() == "</s>"
        elif _is_blank(text, start, end):
            ends = <int>batch.words.size() > batch.first_open
            batch.add_text(b"\n", ends)
        elif is_annotated:
            _add_annotated(batch, text[start:end].decode().rstrip(" \t"), number, options.columns)
        else:
            while start < form_end and text[start] == b" ":
                start += 1
            while start < form_end and text[form_end - 1] == b" ":
                form_end -= 1
            batch.add_form(batch.add_text(text + start, form_end - start), number)
        start, number = end + 1, number + 1
        if ends:
            opened = batch.close_sentence(Span(opened, batch.text.size())).source.end
        if <int>batch.words.size() == batch.first_open:
            used = start
    return used


cdef inline bint _is_blank(const char* text, int start, int end) noexcept:
    while start < end and text[start] in b" \t":
        start += 1
    return start == end


cdef bint _is_markup(str line, Batch batch, long number) except -1:
    if MARKUP.fullmatch(line.strip()):
        return True
    if _INLINE.search(line):
        raise error_at(batch.file, number, "markup and text share this line; use --from xml")
    return False


cdef int _add_annotated(VerticalBatch batch, str line, long number, tuple names) except -1:
    fields = [field.strip(" ") for field in line.split("\t")]
    if not names:
        form, lemma = fields[0], fields[1] if len(fields) > 2 else ""
        tag = plain_tag(fields[-1] if len(fields) > 1 else "")
    elif len(fields) > names.index("form"):
        form, lemma, tag = layouts.annotation(names, fields)
    else:
        cause = f"--columns has the form in column {names.index('form') + 1}"
        raise error_at(batch.file, number, f"{cause}, and this line has {len(fields)}")
    batch.add_form(batch.add_str(form), number)
    batch.annotation.append((lemma, tag))
    batch.widths.append(len(fields))


def write(Batch batch not None, object sentences, object options):
    """A word with no tag stands alone on its line."""
    cdef bint is_own = isinstance(batch, VerticalBatch), has_lemmas = options.lemmas
    cdef bint is_ranked = options.ranked, marks_unknown = options.marks_unknown
    cdef int field = _TAG_FIELDS.index(options.tag_column), number, at, copied
    cdef vector[string] tags = [(tag[0] and (tag[field] or "_")).encode() for tag in batch.tags]
    cdef SentenceRow sentence
    cdef TaggingRow tagging
    cdef const WordRow* word
    cdef const Result* result
    cdef string out
    for index in sentences:
        sentence = batch.sentences.at(index)
        for number in range(sentence.first_tagging, sentence.end_tagging):
            tagging, copied = batch.taggings[number], sentence.source.start
            for at in range(tagging.size):
                word = &batch.words[tagging.first_word + at]
                result = &batch.results[tagging.first_result + at]
                batch.copy(copied if is_own else word.form.start, word.form.end, out)
                copied = word.form.end
                if tags[result.tag].size():
                    if has_lemmas:
                        out.push_back(b"\t")
                        batch.copy_lemma(result[0], out)
                    out.push_back(b"\t")
                    out.append(tags[result.tag])
                if result.confidence >= 0:
                    out.push_back(b"\t")
                    add_decimal(out, result.confidence, False)
                if marks_unknown:
                    out.push_back(b"\t")
                    out.push_back(ord("*") if word.is_guessed else ord("_"))
                if is_ranked:
                    out.push_back(b"\t")
                    add_integer(out, number - sentence.first_tagging + 1)
                    out.push_back(b"\t")
                    add_decimal(out, tagging.cost, False)
                out.push_back(b"\n")
            if is_own:
                batch.copy(copied, sentence.source.end, out)
            elif tagging.size:
                out.push_back(b"\n")
    return out
