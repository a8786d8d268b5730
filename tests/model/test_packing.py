from array import array
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wfst_tagger.model.packing import pack, unpack

ITEMS = {
    "h": st.integers(-(2**15), 2**15 - 1),
    "i": st.integers(-(2**31), 2**31 - 1),
    "f": st.integers(-(2**20), 2**20).map(lambda number: number / 64),
    "Q": st.integers(0, 2**64 - 1),
}


@pytest.mark.parametrize("code", ITEMS)
@given(data=st.data())
def test_packing_loses_nothing_and_its_length_is_checked(code, data):
    runs = data.draw(st.lists(st.tuples(ITEMS[code], st.integers(1, 6)), max_size=30))
    values = array(code, [item for item, times in runs for _ in range(times)] + [0] * 400)
    packed = pack(values)
    assert unpack(packed, code, len(values)) == values
    for data, count in ((packed[:-1], len(values)), (packed, len(values) + 2), (packed, 2)):
        with pytest.raises(ValueError, match="packed array"):
            unpack(data, code, count)


@pytest.mark.parametrize("odd", [0.1, float("inf"), float("nan")])
def test_floats_that_would_be_rounded_are_not_packed(odd):
    assert pack(array("f", [odd] + [0] * 400)) is None


@given(st.binary(max_size=40), st.sampled_from(list(ITEMS)), st.integers(0, 20))
def test_any_bytes_give_the_stated_length_or_an_error(data, code, count):
    with suppress(ValueError):
        assert len(unpack(data, code, count)) == count
