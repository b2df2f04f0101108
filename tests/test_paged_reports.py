"""The report as PDF, as Word and as a workbook."""

import io
import re
from html import unescape
from pathlib import Path

import docx
import pytest
from pypdf import PdfReader
from python_calamine import CalamineWorkbook
from support import EXAMPLE

import sismica
from sismica.formats import output

STORED = Path(__file__).parent / "stored"
MARKUP = '#panic("x") $a^2$ <b>&amp; *ñ* \\'


@pytest.fixture(scope="module")
def written(assessed, tmp_path_factory):
    folder = tmp_path_factory.mktemp("diseños")
    for name in ("a.html", "a.pdf", "a.docx", "a.xlsx"):
        sismica.save(assessed, folder / name, lang="en", project=MARKUP, author="Autora")
    return folder


def pages(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


def test_the_pdf_has_its_cover_its_contents_and_its_page_numbers(written):
    cover, contents, summary, *rest = pages(written / "a.pdf")
    assert all(text in cover for text in (MARKUP, "Autora", f"Sísmica {sismica.__version__}"))
    assert "Weak ground storey" in contents
    assert "rating 0.90" in summary
    assert rest[-1].endswith(f"{len(rest) + 3} / {len(rest) + 3}")


def test_the_digest_follows_the_inputs(tmp_path):
    def digest(text):
        (file := tmp_path / "building.toml").write_text(text, "utf-8")
        found = sismica.check(sismica.load(file))
        file.write_text("changed since", "utf-8")
        sismica.save(found, tmp_path / "a.pdf")
        return re.search(r"[0-9a-f]{64}", pages(tmp_path / "a.pdf")[0])[0]

    text = EXAMPLE.read_text("utf-8")
    assert digest(text) == digest(text) != digest(text.replace("1978", "1979"))


def test_word_and_the_workbook_hold_every_table_of_the_page(written):
    page = (written / "a.html").read_text("utf-8")
    captions = [unescape(each) for each in re.findall(r"<caption>.*?</b> (.*?)</caption>", page)]
    word = docx.Document(io.BytesIO((written / "a.docx").read_bytes()))
    listed = [p.text.partition(". ")[2] for p in word.paragraphs if re.match(r"Table \d", p.text)]
    book = CalamineWorkbook.from_path(written / "a.xlsx")
    contents = book.get_sheet_by_index(0).to_python()[1:]
    assert listed == captions == [caption for _, caption in contents]
    assert word.tables[0].cell(0, 1).text == MARKUP
    assert word.element.xml.count("<m:f>") == page.count("<mfrac>") > 100
    weights = book.get_sheet_by_name(f"Table {captions.index('Seismic weights') + 1}").to_python()
    assert weights[-1][-1] == pytest.approx(sismica.check(sismica.load(EXAMPLE)).weight / 9806.65)


def pounded():
    record = sismica.simulate(sismica.spectrum("ntc-2004-a", site_period=1), duration=10).record
    return sismica.pounding(sismica.load(STORED / "format-1-pounding.toml"), records=[record])


@pytest.mark.parametrize(
    "result",
    [
        lambda: sismica.masonry(sismica.load(STORED / "format-1-masonry.toml")),
        pounded,
        lambda: sismica.risk(sismica.load(STORED / "format-1-risk.toml")),
        lambda: sismica.design(sismica.load(STORED / "format-1-design.toml"), validation=False),
        lambda: sismica.inventory(STORED / "format-1-inventory.csv", rating=False, loss=False),
        lambda: sismica.spectrum(zone="I", site_period=0.5),
        lambda: sismica.simulate(sismica.spectrum("ntc-2004-a", site_period=1), duration=10),
    ],
    ids=["masonry", "pounding", "risk", "design", "inventory", "spectrum", "record"],
)
def test_every_kind_of_result_takes_every_format(result, tmp_path):
    found = result()
    for name in ("a.pdf", "a.docx", "a.tables.xlsx"):
        sismica.save(found, tmp_path / name)
    assert "Resumen" in pages(tmp_path / "a.pdf")[2]
    assert len(docx.Document(str(tmp_path / "a.docx")).inline_shapes) > 0
    assert len(CalamineWorkbook.from_path(tmp_path / "a.tables.xlsx").sheet_names) > 1


def test_a_missing_extra_gets_the_command_that_installs_it(run, monkeypatch):
    monkeypatch.setattr(output, "find_spec", lambda name: None)
    status, _, error = run("check", EXAMPLE, "-o", "a.pdf")
    assert (status, 'pip install "sismica[pdf]"' in error) == (2, True)
