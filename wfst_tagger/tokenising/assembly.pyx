"""From a paragraph's tokens to a sentence's words, with their places. Linear in the tokens."""

from wfst_tagger.sentence import Sentence


def forms_of(str text, list spans):
    cdef Py_ssize_t start, end
    cdef list forms = [text[start:end] for start, end in spans]
    if "".join(forms).isprintable():
        return forms
    return [form if form.isprintable() else " ".join(form.split()) for form in forms]


def assembled(str text, list spans, list tokens, dict words, Py_ssize_t offset):
    """`words` has, by their indexes, those of the tokens that are not simply one word.

    `spans` has one more than `tokens` if the paragraph goes on.
    """
    cdef list forms = [], offsets = [], parts
    cdef dict spacing = {}, multiwords = {}
    cdef Py_ssize_t at, start, end, following, place
    cdef str token, form
    cdef bint is_spelt
    for at in range(len(tokens)):
        token, (start, end) = tokens[at], <tuple>spans[at]
        parts = words.get(at) if words else None
        if parts is None:
            forms.append(token)
            offsets.append((start + offset, end + offset))
        else:
            is_spelt, place = len(parts) > 1 and "".join(parts) == token, start + offset
            if len(parts) > 1:
                multiwords[len(forms)] = (len(forms) + len(parts) - 1, token)
            for form in parts:
                forms.append(form)
                if is_spelt:
                    offsets.append((place, place + len(form)))
                    place += len(form)
                else:
                    offsets.append((start + offset, end + offset))
        if at + 1 < len(spans):
            following = (<tuple>spans[at + 1])[0]
            if following != end + 1 or text[end] != " ":
                spacing[len(forms) - 1] = text[end:following]
    return Sentence(forms, offsets=offsets, spacing=spacing, multiwords=multiwords)


def joined(str text, list tokens, Py_ssize_t most, set before_space, object is_entry):
    """With the tokens that spell an entry as one. Only a word of `before_space` starts an entry
    that has a space. The longest entry, of `most` tokens at most, wins.
    """
    cdef list kept = []
    cdef Py_ssize_t first = 0, last, start, end
    cdef bint spaces
    while first < len(tokens):
        start, end = <tuple>tokens[first]
        spaces, last = len(before_space) > 0 and text[start:end].lower() in before_space, first
        while last + 1 < min(len(tokens), first + most):
            if not spaces and <Py_ssize_t>tokens[last][1] < <Py_ssize_t>tokens[last + 1][0]:
                break
            last += 1
        while last > first and not is_entry(text[start:tokens[last][1]]):
            last -= 1
        kept.append(tokens[first] if last == first else (start, tokens[last][1]))
        first = last + 1
    return kept
