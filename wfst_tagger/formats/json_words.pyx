"""Taggings as JSON, byte for byte as Python's `json` would write them. Linear in the words."""

from json.encoder import encode_basestring

from libcpp.string cimport string
from libcpp.vector cimport vector

from wfst_tagger.formats.batch cimport (
    CUT, Batch, Result, SentenceRow, Span, TaggingRow, WordRow, add_decimal, add_integer,
)

cdef string UNKNOWN = b', "unknown": true', KNOWN = b', "unknown": false'
cdef str TAG = ', "tag": {}, "upos": {}, "xpos": {}, "feats": {}'


def described(Batch batch not None, object sentences, object options):
    """For each sentence, the members of its object."""
    cdef vector[string] tags = [TAG.format(*map(encode_basestring, t)).encode() for t in batch.tags]
    cdef bint is_ranked = options.ranked, marks_unknown = options.marks_unknown
    cdef SentenceRow sentence
    cdef string out
    cdef int number
    found = []
    for index in sentences:
        sentence = batch.sentences.at(index)
        out.clear()
        add_tagging(out, batch, sentence, sentence.first_tagging, tags, marks_unknown)
        if is_ranked:
            out.append(b', "nbest": [')
            for number in range(sentence.first_tagging, sentence.end_tagging):
                add_tagging(out.append(b"{"), batch, sentence, number, tags, marks_unknown)
                out.append(b"}, ", 3 if number + 1 < sentence.end_tagging else 1)
            out.push_back(b"]")
        found.append(out)
    return found


cdef int add_tagging(
    string& out, Batch batch, const SentenceRow& sentence, int number, const vector[string]& tags,
    bint marks_unknown,
) except -1:
    cdef TaggingRow tagging = batch.taggings.at(number)
    cdef const WordRow* word
    cdef const Result* result
    cdef int at
    out.append(b'"words": [')
    for at in range(tagging.size):
        word = &batch.words[tagging.first_word + at]
        result = &batch.results[tagging.first_result + at]
        add_quoted(out.append(b'{"form": '), batch.text.data(), word.form)
        add_quoted(out.append(b', "lemma": '), batch.lemmas.data(), result.lemma)
        out.append(tags[result.tag])
        if result.confidence >= 0:
            add_decimal(out.append(b', "confidence": '), result.confidence, True)
        if sentence.stage == CUT:
            add_integer(out.append(b', "start": '), word.start)
            add_integer(out.append(b', "end": '), word.end)
        if marks_unknown:
            out.append(UNKNOWN if word.is_guessed else KNOWN)
        out.append(b"}, ", 3 if at + 1 < tagging.size else 1)
    add_decimal(out.append(b'], "cost": '), tagging.cost, True)
    if tagging.breaches:
        add_integer(out.append(b', "breaches": '), tagging.breaches)


cdef int add_quoted(string& out, const char* text, Span span) except -1:
    cdef int at
    for at in range(span.start, span.end):
        if text[at] in b'"\\' or <unsigned char>text[at] < ord(" "):
            out.append(<string>encode_basestring(text[span.start:span.end].decode()).encode())
            return 0
    out.push_back(b'"')
    out.append(text + span.start, span.end - span.start).push_back(b'"')
