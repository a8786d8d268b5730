import pickle

import pytest

from wfst_tagger.records import Record, field


class Entry(Record):
    form: str
    count: int = 1
    tags: list[str] = field(default_factory=list)

    def __post_init__(self):
        self.lower = self.form.lower()


def test_fields_are_given_by_place_or_by_name_and_each_record_has_its_own_defaults():
    one, other = Entry("Dog", 1), Entry(form="Dog")
    assert one == other == pickle.loads(pickle.dumps(one))
    one.tags.append("NOUN")
    assert one != other
    assert repr(other) == "Entry(form='Dog', count=1, tags=[])"


def test_a_replacement_is_made_anew():
    changed = (entry := Entry("Dog", 2)).replace(form="Cat")
    assert (changed.lower, changed.count, entry.form) == ("cat", 2, "Dog")


@pytest.mark.parametrize(
    ("values", "named"), [((), {}), (("a",), {"form": "b"}), (("a",), {"size": 2}), ("abcd", {})]
)
def test_wrong_fields_are_refused(values, named):
    with pytest.raises(TypeError, match="Entry"):
        Entry(*values, **named)
