"""The untagged rows of CoNLL-U for a sentence from another format. Linear in its words."""

from cpython.unicode cimport PyUnicode_AsUTF8AndSize
from libcpp.string cimport string, to_string


def untagged_rows(list forms, dict misc, dict multiwords):
    """Each ends in a newline. `misc` has a token's last column at its last word, if not `_`."""
    cdef string out
    cdef Py_ssize_t at, last = -1
    for at in range(len(forms)):
        if multiwords and at in multiwords:
            last, token = multiwords[at]
            out.append(to_string(at + 1)).append(b"-").append(to_string(last + 1))
            add_columns(out, token, misc.get(last))
        out.append(to_string(at + 1))
        add_columns(out, forms[at], misc.get(at) if at > last else None)
    return out.decode()


cdef int add_columns(string& out, str form, str misc) except -1:
    cdef Py_ssize_t size
    cdef const char* text = PyUnicode_AsUTF8AndSize(form, &size)
    out.push_back(b"\t")
    out.append(text, size).append(b"\t_\t_\t_\t_\t_\t_\t_\t", 15)
    if misc is None:
        out.push_back(b"_")
    else:
        text = PyUnicode_AsUTF8AndSize(misc, &size)
        out.append(text, size)
    out.push_back(b"\n")
    return 0
