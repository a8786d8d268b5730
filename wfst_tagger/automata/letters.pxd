"""Letters, not bytes: UTF-8 and letter case without the GIL."""

from libcpp.string cimport string
from libcpp.vector cimport vector

cdef extern from "Python.h" nogil:
    int to_lower "(int)Py_UNICODE_TOLOWER"(int letter)
    int to_upper "(int)Py_UNICODE_TOUPPER"(int letter)
    bint is_letter "Py_UNICODE_ISALPHA"(int letter)
    bint is_digit "Py_UNICODE_ISDECIMAL"(int letter)


cdef inline int lower(int letter) noexcept nogil:
    if letter < 128:
        return letter + 32 if 65 <= letter <= 90 else letter
    return to_lower(letter)


cdef inline int category(int letter) noexcept nogil:
    """`X` for a capital, `x` for another letter, `0` for a digit; else the character itself."""
    if letter < 128:
        if 97 <= letter <= 122:
            return ord("x")
        return ord("X") if 65 <= letter <= 90 else ord("0") if 48 <= letter <= 57 else letter
    if is_letter(letter):
        return ord("x") if to_lower(letter) == letter else ord("X")
    return ord("0") if is_digit(letter) else letter


cdef inline bint is_alphanumeric(int letter) noexcept nogil:
    letter = category(letter)
    return letter == ord("x") or letter == ord("X") or letter == ord("0")


cdef inline void decode(const string& text, vector[int]& letters) noexcept nogil:
    cdef size_t at
    cdef int byte
    letters.clear()
    for at in range(text.size()):
        byte = <unsigned char>text[at]
        if byte & 0xC0 == 0x80 and letters.size():
            letters[letters.size() - 1] = (letters.back() << 6 | byte & 0x3F) & 0x1FFFFF
        elif byte < 0xC0:
            letters.push_back(byte)
        else:
            letters.push_back(byte & (0x1F if byte < 0xE0 else 0x0F if byte < 0xF0 else 0x07))


cdef inline void append(string& text, int letter) noexcept nogil:
    cdef int more = 0 if letter < 0x80 else 1 if letter < 0x800 else 2 if letter < 0x10000 else 3
    text.push_back(letter if more == 0 else 0xFF80 >> more | letter >> 6 * more)
    while more:
        more -= 1
        text.push_back(0x80 | letter >> 6 * more & 0x3F)


cdef inline bint starts_letter(char byte) noexcept nogil:
    return byte & 0xC0 != 0x80
