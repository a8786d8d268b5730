"""The untagged rows of CoNLL-U for a sentence from another format. Linear in its words."""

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
    cdef bytes text = form.encode()
    out.append(b"\t").append(<const char*>text, len(text)).append(b"\t_\t_\t_\t_\t_\t_\t_\t")
    text = b"_" if misc is None else misc.encode()
    out.append(<const char*>text, len(text)).push_back(b"\n")
    return 0
