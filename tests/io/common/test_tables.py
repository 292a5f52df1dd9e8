import zipfile

import pytest

from huizhou_addon import InputError
from huizhou_addon.io.common.tables import Row, number_in, plain, read_table

CLEAN = "Name,造价,Floors\n承志堂,富裕,2\nb,,1\n"
ROWS = [("承志堂", "富裕", "2"), ("b", "", "1")]


def read(tmp_path, raw):
    (tmp_path / "t").write_bytes(raw)
    return read_table(tmp_path / "t", lambda heading: plain(heading) in ("name", "造价", "floors"))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "gbk"])
@pytest.mark.parametrize(("separator", "ending"), [(",", "\n"), (";", "\r\n"), ("\t", "\r"), (" , ", "\n")])
def test_encodings_separators_and_line_ends(tmp_path, encoding, separator, ending):
    table = read(tmp_path, CLEAN.replace(",", separator).replace("\n", ending).encode(encoding))
    assert table.headings == ("Name", "造价", "Floors")
    assert [row.cells for row in table.rows] == ROWS


def test_titles_empty_rows_and_repeated_headers_keep_the_rows_numbers(tmp_path):
    text = 'sep=;\n宏村, 2026\nName;\n\nName;造价;Floors\n;;\n"a;\nb";x\nName;造价;Floors\nc;y;3;;\nTotal;;3'
    assert read(tmp_path, text.encode()).rows == (Row(7, ("a;\nb", "x", "")), Row(9, ("c", "y", "3")))


def test_a_workbook_gives_the_sheet_that_has_the_headings(tmp_path):
    def sheet(rows):
        return f'<worksheet xmlns="urn:x"><sheetData>{rows}</sheetData></worksheet>'

    with zipfile.ZipFile(tmp_path / "t.xlsx", "w") as book:
        book.writestr(
            "xl/sharedStrings.xml", "<sst><si><t>Name</t></si><si><r><t>Flo</t></r><r><t>ors</t></r></si></sst>"
        )
        book.writestr("xl/worksheets/sheet1.xml", sheet('<row r="1"><c r="A1"><v>7</v></c></row>'))
        header = '<row r="2"><c r="A2" t="s"><v>0</v></c><c r="C2" t="s"><v>1</v></c></row>'
        row = '<row r="5"><c r="A5" t="inlineStr"><is><t>甲</t></is></c><c r="C5"><v>2</v></c></row>'
        book.writestr("xl/worksheets/sheet2.xml", sheet(header + row))
    table = read(tmp_path, (tmp_path / "t.xlsx").read_bytes())
    assert (table.headings, table.rows) == (("Name", "", "Floors"), (Row(5, ("甲", "", "2")),))


@pytest.mark.parametrize(
    ("raw", "message"),
    [
        (b"\xef\xbb\xbf\n", "empty"),
        (b"name,floors\na,b,2\n", "row 2 has more cells"),
        (b"\xd0\xcf\x11\xe0....", "old or protected Excel"),
        (b"PK\x03\x04....", "damaged"),
    ],
)
def test_refusals_name_their_cause(tmp_path, raw, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, raw)


def test_a_stray_byte_spoils_only_its_cell(tmp_path):
    table = read(tmp_path, CLEAN.encode().replace(b"b,", b"b\x81,"))
    assert [row.cells for row in table.rows] == [ROWS[0], ("b\ufffd", "", "1")]


def test_numbers_as_people_write_them():
    read_as = {
        "12": 12,
        "１２．５": 12.5,
        "12,5": 12.5,
        "0,125": 0.125,
        "1,234.5": 1234.5,
        "1 234,5": 1234.5,
        "1.210,5": 1210.5,
        "1e2": 100,
    }
    assert {text: number_in(text) for text in read_as} == read_as
    assert [number_in(text) for text in ("1,234", "nan", "1e999", "two", "1_0", "")] == [None] * 6
