"""Every reader gives the same values, however its file was saved."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from readers.samples import SHEETS, TEXTS, place, same
from readers.saving import CASES, ENCODINGS, WAYS, Way

EDITS = {
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "no last newline": str.rstrip,
    "empty lines around": lambda text: f"\n\n{text}\n \n",
    "blanks after each line": lambda text: text.replace("\n", " \t\n"),
    "end mark of DOS": lambda text: text + "\x1a",
}


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("name", SHEETS)
def test_a_table_reads_the_same(tmp_path, name, way):
    sheet = SHEETS[name]
    assert same(sheet.read(place(sheet, tmp_path, WAYS[way].save(sheet))), sheet.rows)


@pytest.mark.parametrize("way", [*ENCODINGS, *EDITS])
@pytest.mark.parametrize("name", TEXTS)
def test_a_text_reads_the_same(tmp_path, name, way):
    sample = TEXTS[name]
    content = ENCODINGS.get(way, str.encode)(EDITS.get(way, str)(sample.text))
    assert same(sample.read(place(sample, tmp_path, content)), sample.expected)


@pytest.mark.parametrize("name", ["gra", "surfer", "sasid"])
def test_a_program_may_print_decimal_commas(tmp_path, name):
    sample = TEXTS[name]
    content = sample.text.replace(".", ",").encode()
    assert same(sample.read(place(sample, tmp_path, content)), sample.expected)


ANY_WAY = st.builds(
    Way,
    st.sampled_from(list(ENCODINGS)),
    st.sampled_from(["\n", "\r\n"]),
    st.tuples(st.sampled_from(",;\t"), st.sampled_from(".,")),
    st.sampled_from([False, False, False, True]),
    *[st.booleans()] * 4,
    st.sampled_from(list(CASES)),
    st.sampled_from(["{} ({})", "{}[{}]", "{}_{}", "row"]),
    *[st.booleans()] * 6,
)


@pytest.mark.parametrize("name", SHEETS)
@settings(max_examples=30)
@given(way=ANY_WAY, random=st.randoms(use_true_random=True))
def test_other_numbers_saved_in_any_mix_of_ways_come_back(tmp_path, name, way, random):
    sheet = SHEETS[name]
    rows = [
        [
            cell * random.uniform(0.99, 1.01)
            if isinstance(cell, float) and index not in sheet.keys
            else cell
            for index, cell in enumerate(row)
        ]
        for row in sheet.rows
    ]
    assert same(sheet.read(place(sheet, tmp_path, way.save(sheet, rows))), rows)
