import numpy as np
import pytest

from dynatax.errors import InputError, find_name
from dynatax.files.tables import csv_text, read_table
from dynatax.files.text import read_text, read_toml

CLEAN = "sector,Gross Output,rate\ncafé,1631.5,0.35\nsteel,-20,0.125\n"
SAVED = {
    "clean": CLEAN.encode(),
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")},
    "windows lines": CLEAN.replace("\n", "\r\n").encode(),
    "tabs": CLEAN.replace(",", "\t").encode("utf-16-le"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ",").encode(),
    "declared": ("sep=;\n" + CLEAN.replace(",", ";")).encode(),
    "thousands": CLEAN.replace("1631.5", '"1,631.5"').encode(),
    "continental": "sector;Gross Output;rate\ncafé;1.631,5;35 %\nsteel;−20;12,5%\n".encode(),
    "remarks": CLEAN.replace("rate", "rate,Notes").replace("0.35", "0.35,checked").encode(),
    "brackets": CLEAN.replace("-20", "(20)").encode(),
    "title": ("Sector\nOutput, 2019, in £m\n\n" + CLEAN + ",,\n\nSource: ours\n").encode(),
    "spaces": CLEAN.replace(",", " , ").replace("sector", " SECTOR").encode(),
    "pandas": ",sector,Gross Output,rate\n0,café,1631.5,0.35\n1,steel,-20,0.125\n".encode(),
}


def assert_is_the_clean_table(path):
    table = read_table(path, "sector")
    assert (table.labels, table.columns) == (["café", "steel"], ["gross_output", "rate"])
    assert table.numbers("gross_output").tolist() == [1631.5, -20]
    assert table.numbers("rate").tolist() == [0.35, 0.125]


@pytest.mark.parametrize("way", SAVED)
def test_a_table_reads_the_same_however_it_was_saved(tmp_path, way):
    (tmp_path / "t.csv").write_bytes(SAVED[way])
    assert_is_the_clean_table(tmp_path / "t.csv")


def test_a_table_is_found_on_a_workbooks_second_sheet(tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    book.active.append(["Contents"])
    sheet = book.create_sheet("Data")
    for row in (
        [],
        ["sector", "Gross Output", "rate"],
        ["café", "1,631.5", 0.35],
        ["steel", -20, 0.125],
    ):
        sheet.append(row)
    book.save(tmp_path / "t.xlsx")
    assert_is_the_clean_table(tmp_path / "t.xlsx")
    assert read_table(tmp_path / "t.xlsx", "sector").cell("rate", 1).endswith("sheet Data, cell C4")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("sector;x\na;1,631\n", "cell B2.*decimal mark or a thousands separator"),
        ("sector;x\na;0.5\nb;0.25\nc;0,5\n", "cell B4.*another decimal mark"),
        ("sector,x\na,0,5\n", "cell C2.*no heading"),
        ("sector,x\na,\n", "cell B2.*empty"),
        ("sector,x\na,nan\n", "cell B2.*not a finite number"),
        ("sector,x\na,inf\n", "cell B2.*not a finite number"),
        ("sector,x\na,12 kg\n", "cell B2.*not a number"),
        ("sector,x\na,1\n A ,2\n", "cell A3.*also in row 2"),
        ("sector,x,X\na,1,2\n", "cell C1.*two columns"),
        ("sector,x\n,1\n", "cell A2.*no name"),
        ("name,x\na,1\n", "no column is headed sector"),
        ("", "no column is headed sector"),
        ("PK\x03\x04 damaged", "not a workbook"),
        ("\x01\x02\x03", "not text"),
        pytest.param("," * 5000 + "\n" * 2000, "limit is 5,000,000 cells", id="too many cells"),
    ],
)
def test_a_faulty_table_is_refused_with_the_place_and_the_cause(tmp_path, text, message):
    (tmp_path / "t.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        read_table(tmp_path / "t.csv", "sector").numbers("x")


@pytest.mark.parametrize("content", ["\nсталь".encode("cp1251"), "\ncafé ".encode() + b"\xa3"])
def test_other_code_pages_are_refused_rather_than_garbled(tmp_path, content):
    (tmp_path / "t.csv").write_bytes(content)
    with pytest.raises(InputError, match="line 2.*Save the file as UTF-8"):
        read_text(tmp_path / "t.csv")


def test_written_tables_read_back_exactly_and_run_no_formula(tmp_path):
    names, numbers = ["=1+1", "'@a", "-b", 'c,"d"'], np.array([0.1 + 0.2, -1e-300, 1.631, 1e22])
    text = csv_text(["sector", "x"], zip(names, numbers, strict=True))
    assert not any(line.startswith(tuple("=+-@")) for line in text.splitlines())
    (tmp_path / "t.csv").write_text(text)
    table = read_table(tmp_path / "t.csv", "sector")
    assert (table.labels, table.numbers("x").tolist()) == (names, numbers.tolist())


def test_missing_and_oversize_files_and_folders_are_refused(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(51_000_000)
    for name, message in (("big.csv", "limit is 50 MB"), ("none", "not exist"), (".", "a folder")):
        with pytest.raises(InputError, match=message):
            read_text(tmp_path / name)


@pytest.mark.parametrize(
    ("line", "fix"),
    [
        ("to = 0,35", "decimal point"),
        ("to = 35%", "fractions"),
        ("to = .35", "zero before"),
        ("name = “cut”", "straight quotes"),
        ("name = cut", "in quotes"),
        ("start = 1", "given twice"),
    ],
)
def test_toml_slips_are_explained(tmp_path, line, fix):
    (tmp_path / "r.toml").write_text(f"start = 1984\n{line}\n", encoding="utf-16")
    with pytest.raises(InputError, match=f"r.toml, line 2.*{fix}"):
        read_toml(tmp_path / "r.toml")


def test_names_match_loosely_and_slips_get_the_nearest():
    assert find_name("tax", " VAT-rate ", ["vat_rate", "corporate_rate"]) == "vat_rate"
    with pytest.raises(InputError, match="r.toml: unknown tax 'corprate'.*mean 'corporate_rate'"):
        find_name("tax", "corprate", ["vat_rate", "corporate_rate"], "r.toml")


@pytest.mark.parametrize("rest", ["", "\n", "\nc,3,x\n", '\nc,3,"rough\nd,4,x\n'])
def test_an_unclosed_quote_is_refused_at_its_line(tmp_path, rest):
    (tmp_path / "t.csv").write_text('sector,x,note\na,1,x\nb,2,"approx' + rest)
    with pytest.raises(InputError, match="line 3: a quote"):
        read_table(tmp_path / "t.csv", "sector")


def test_a_line_break_inside_a_quoted_remark_is_kept(tmp_path):
    (tmp_path / "t.csv").write_text('sector,x,note\na,1,"two\nlines, here"\nb,2,x\n')
    assert read_table(tmp_path / "t.csv", "sector").labels == ["a", "b"]


def test_a_hidden_sheet_is_passed_over(tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    for sheet, name in ((book.active, "draft"), (book.create_sheet("Final"), "final")):
        sheet.append(["sector", "x"])
        sheet.append([name, 1])
    book.worksheets[0].sheet_state, book.active = "hidden", 1
    book.save(tmp_path / "t.xlsx")
    assert read_table(tmp_path / "t.xlsx", "sector").labels == ["final"]


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("mac_roman", "café aisés Höhere Übrige Haushälte España modèle Región Müller"),
        ("cp1250", "střední Łódź ubożsi důchodci Középső učitelé średni příjmy mały"),
    ],
)
def test_other_code_pages_are_named_and_not_garbled(tmp_path, encoding, names):
    for name in names.split():
        (tmp_path / "t.csv").write_bytes(f"sector,x\n{name},1\n".encode(encoding))
        with pytest.raises(InputError, match="line 2.*UTF-8"):
            read_table(tmp_path / "t.csv", "sector")


def test_western_names_are_not_taken_for_another_code_page(tmp_path):
    names = "Côte Müller España São Færøerne più Þór modèle œuvre £20–30k worker’s m³ 1º Nº €m"
    names += " low–middle Škoda ÉNERGIE Straße Região"
    rows = "".join(f"{name},1\n" for name in names.split())
    (tmp_path / "t.csv").write_bytes(f"sector,x\n{rows}".encode("cp1252"))
    assert read_table(tmp_path / "t.csv", "sector").labels == names.split()
