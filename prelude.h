// What every extension starts with. setup.py compiles it once.

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <deque>
#include <exception>
#include <ios>
#include <map>
#include <new>
#include <stdexcept>
#include <string>
#include <string_view>
#include <typeinfo>
#include <unordered_map>
#include <unordered_set>
#include <vector>

// What a function of Python's C API returns when it has raised.
struct Raised {
    operator PyObject*() const { return nullptr; }
    operator int() const { return -1; }
    operator Py_ssize_t() const { return -1; }
};

// A thread gets its record of exceptions on first use, and glibc aborts if there is no room for it.
inline void prepare_to_throw() {
    [[maybe_unused]] volatile int count = std::uncaught_exceptions();
}

// Raises the C++ exception in hand as Python's. It may have been thrown without the global lock.
[[gnu::cold, gnu::noinline]] inline Raised raise_in_python() {
    if (!PyGILState_Check()) PyEval_RestoreThread(PyGILState_GetThisThreadState());
    try {
        throw;
    } catch (const std::bad_alloc&) {
        PyErr_NoMemory();
    } catch (const std::length_error&) {
        PyErr_NoMemory();
    } catch (const std::out_of_range& fault) {
        PyErr_SetString(PyExc_IndexError, fault.what());
    } catch (const std::exception& fault) {
        PyErr_SetString(PyExc_RuntimeError, fault.what());
    }
    return {};
}
