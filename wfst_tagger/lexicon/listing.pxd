"""Whether a lexicon may have a form, without Python: few words need more than this answer."""

from libcpp.string cimport string
from libcpp.vector cimport vector

from wfst_tagger.automata.symbols cimport Symbols


cdef struct Listing:
    vector[void*] forms  # the `Symbols` of each lexicon, which its owner keeps alive
    vector[string] starts  # of all that their patterns match


cdef inline int list_lexicons(Listing& listing, object word_lists) except -1:
    for words in word_lists:
        listing.forms.push_back(<void*><Symbols?>words.forms)
        for start in words.pattern_starts():
            listing.starts.push_back(start.encode())


cdef inline bint has_form(const Listing& listing, const string& form) noexcept nogil:
    cdef size_t at
    for at in range(listing.forms.size()):
        if (<Symbols>listing.forms[at]).find(form) >= 0:
            return True
    return False


cdef inline bint may_list(const Listing& listing, const string& form) noexcept nogil:
    cdef size_t at
    for at in range(listing.starts.size()):
        if form.compare(0, listing.starts[at].size(), listing.starts[at]) == 0:
            return True
    return has_form(listing, form)
