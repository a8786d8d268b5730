"""From a paragraph's tokens to a sentence's words, with their places. Linear in the tokens."""

from wfst_tagger.tokenising.spans cimport Span, Spans

from wfst_tagger.sentence import Sentence


def forms_of(str text, Spans spans not None, size_t first, size_t end):
    cdef size_t at
    cdef list forms = [text[spans.at.at(at).start:spans.at[at].end] for at in range(first, end)]
    if forms and text[spans.at[first].start:spans.at[end - 1].end].isprintable():
        return forms
    return [form if form.isprintable() else " ".join(form.split()) for form in forms]


def assembled(
    str text, Spans spans not None, size_t first, list tokens, dict words, Py_ssize_t offset
):
    """The sentence whose `tokens` start at the span `first`.

    `words` has, by their indexes, those of the tokens that are not simply one word.
    """
    cdef list forms = [], parts
    cdef Spans offsets = Spans.__new__(Spans)
    cdef dict spacing = {}, multiwords = {}
    cdef Py_ssize_t at, following, place
    cdef Span span
    cdef str token, form
    cdef bint is_spelt
    offsets.at.reserve(len(tokens))
    for at in range(len(tokens)):
        token, span = tokens[at], spans.at.at(first + at)
        parts = words.get(at) if words else None
        if parts is None:
            forms.append(token)
            offsets.at.push_back(Span(span.start + offset, span.end + offset))
        else:
            is_spelt, place = len(parts) > 1 and "".join(parts) == token, span.start + offset
            if len(parts) > 1:
                multiwords[len(forms)] = (len(forms) + len(parts) - 1, token)
            for form in parts:
                forms.append(form)
                if is_spelt:
                    offsets.at.push_back(Span(place, place + len(form)))
                    place += len(form)
                else:
                    offsets.at.push_back(Span(span.start + offset, span.end + offset))
        if first + at + 1 < spans.at.size():
            following = spans.at[first + at + 1].start
            if following != span.end + 1 or text[span.end] != " ":
                spacing[len(forms) - 1] = text[span.end:following]
    return Sentence(forms, offsets=offsets, spacing=spacing, multiwords=multiwords)


def joined(str text, Spans tokens not None, size_t most, set before_space, object is_entry):
    """With the tokens that spell an entry as one. Only a word of `before_space` starts an entry
    that has a space. The longest entry, of `most` tokens at most, wins.
    """
    cdef Spans kept = Spans.__new__(Spans)
    cdef const Span* spans = tokens.at.data()
    cdef size_t first = 0, last, count = tokens.at.size()
    cdef Py_ssize_t start
    cdef bint spaces
    while first < count:
        start, last = spans[first].start, first
        spaces = len(before_space) > 0 and text[start:spans[first].end].lower() in before_space
        while last + 1 < min(count, first + most):
            if not spaces and spans[last].end < spans[last + 1].start:
                break
            last += 1
        while last > first and not is_entry(text[start:spans[last].end]):
            last -= 1
        kept.at.push_back(Span(start, spans[last].end))
        first = last + 1
    return kept
