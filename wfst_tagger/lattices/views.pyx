"""A view that a design or a constraint defines: any function of a reading's tag, form and lemma.

A label costs an index if it depends on the tag alone, and three hash look-ups otherwise.
"""

from array import array

cimport cython
from libcpp.string cimport to_string

from wfst_tagger.automata.arrays cimport ints

from wfst_tagger.automata.tables import copied, grouped, part


@cython.final
cdef class LabelView:
    """Tags, forms and lemmas each fall into classes; those that are not listed, into class 0.

    With no forms or lemmas, the label is the tag's class. Otherwise it is the number of the three
    classes' combination, or -1 if that is not listed.
    """

    def __init__(self, object arrays, int tag_count):
        self.arrays = arrays
        self.forms, self.lemmas = Symbols(part("forms", arrays)), Symbols(part("lemmas", arrays))
        self.keys = Symbols(part("keys", arrays))
        self.tag_classes = ints(arrays, "tag_classes", tag_count, 0, 2**31 - 1)
        self.form_classes = ints(arrays, "form_classes", self.forms.size, 0, 2**31 - 1)
        self.lemma_classes = ints(arrays, "lemma_classes", self.lemmas.size, 0, 2**31 - 1)
        self.keeps_case = ints(arrays, "keeps_case", 1, 0, 2).at[0]
        self.reads_words = self.forms.size or self.lemmas.size

    @staticmethod
    def of(
        object tag_classes, dict forms=None, dict lemmas=None, object combinations=(),
        bint keeps_case=False,
    ):
        """Unless it `keeps_case`, forms are in lower case."""
        forms, lemmas = forms or {}, lemmas or {}
        keys = [" ".join(map(str, classes)) for classes in combinations]
        texts = {"forms": list(forms), "lemmas": list(lemmas), "keys": keys}
        arrays = grouped({name: Symbols.of(table).arrays for name, table in texts.items()})
        arrays["tag_classes"] = array("i", tag_classes)
        arrays["form_classes"] = array("i", forms.values())
        arrays["lemma_classes"] = array("i", lemmas.values())
        arrays["keeps_case"] = array("i", [keeps_case])
        return LabelView(arrays, len(tag_classes))

    def __reduce__(self):
        return LabelView, (copied(self.arrays), self.tag_classes.size)

    cdef int label(self, int tag, const string& form, const string& lemma) noexcept nogil:
        if not self.reads_words:
            return self.tag_classes.at[tag]
        cdef int form_at = self.forms.find(form), lemma_at = self.lemmas.find(lemma)
        cdef string key = to_string(self.tag_classes.at[tag])
        key.append(b" ").append(to_string(self.form_classes.at[form_at] if form_at >= 0 else 0))
        key.append(b" ").append(to_string(self.lemma_classes.at[lemma_at] if lemma_at >= 0 else 0))
        return self.keys.find(key)
