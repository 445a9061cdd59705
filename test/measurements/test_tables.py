import csv
import io
import zipfile

import openpyxl
import pytest

from swarmsplit.errors import InputError
from swarmsplit.files.csv_output import csv_text
from swarmsplit.measurements import account, workbook
from swarmsplit.measurements.data_file import TableOptions, read_table
from swarmsplit.measurements.totals import without_sure_totals
from swarmsplit.measurements.values import filled_rows, read_columns

CLEAN = ((1, 3, 5), (0.6, 0.648, 0.75))


@pytest.fixture
def read(tmp_path):
    def read(content, decimal=None, sheet=None):
        path = tmp_path / "t.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        table = read_table(path, TableOptions(sheet=sheet), read.notes.append)
        table = filled_rows(without_sure_totals(table), [0], [1])
        table.account.use("line", (row.line for row in table.rows))
        table.account.close()
        return tuple(tuple(c.parts[0]) for c in read_columns(table, [0, 1], decimal).values())

    read.notes = []
    return read


def xlsx(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        "n,y\n1,0.6\n3,0.648\n5,0.75\n",
        "1,0.6\n3,0.648\n5,0.75",
        "n\ty\r\n1\t0,6\r\n3\t0,648\r\n5\t0,75\r\n".encode("utf-16"),
        "n;y\n1;0,6\n3;0,648\n5;0,75\n",
        "sep=;\nn;y\n1,0;60%\n3,0;64,8 %\n5,0;75%\n",
        'n,y\n"1","0,6"\n"3","0,648"\n"5","0,75"\n',
        "Hall 2, May, dry\n\n n , y ,\n[-],[1/s]\n 1 , .6,\n\n,,\n3,6.48e-1\n5,0.75\nSource: us\n",
        "# n y\n1   0.6\n# warm\n3   0.648\n5  0.75\n",
        "team size mean accuracy\n1 0.6\n3 0.648\n5 0.75\n",
        "n,y\n1,0.6\nn,y\n3,0.648\n5,0.75\n",
        "n | y\n---|---\n1|0.6\n3|0.648\n5|0.75\n",
        'n,y,note\n1,0.6,"two\nlines"\n3,0.648,a;b;c\n5,="0.75",\n',
        xlsx(
            notes=[["nothing"]],
            data=[["Title"], [], ["n", "y"], [1, 0.6], ["3", "64,8%"], [5, 0.75]],
        ),
    ],
    ids=range(13),
)
def test_a_table_as_people_save_it_is_the_clean_table(read, content):
    assert read(content) == CLEAN
    assert read.notes == []


def test_gaps_and_totals_are_left_out_with_their_lines(read):
    assert read("n,y\n2,\n1,0.6\n3,0.648\n4,n/a\n5,0.75\nTotal,2\n") == CLEAN
    assert "left out line 7: a total" in read.notes[0] and "lines 2 and 5" in read.notes[1]


def test_a_percent_sign_in_the_heading_counts(read):
    assert read("n,y (%)\n1,60\n3,50\n")[1] == (0.6, 0.5)
    assert "percentages" in read.notes[0]


@pytest.mark.parametrize(
    ("content", "decimal", "expected"),
    [
        ("n,y\n1,995\n2,1.652\n", None, (995, 1.652)),
        ("n;y\n1;1,000\n2;1,652\n", None, (1, 1.652)),
        ("n;y\n1;995,5\n2;1.652\n", None, (995.5, 1652)),
        ('n,y\n1.5,995\n2,"1,652"\n', None, (995, 1652)),
        ("n;y\n1;995\n2;1.652\n", ",", (995, 1652)),
        ("n\ty\n1\t995\n2\t1,652\n", ".", (995, 1652)),
    ],
)
def test_the_decimal_mark_comes_from_the_other_cells_or_the_user(read, content, decimal, expected):
    assert read(content, decimal)[1] == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("n;y\n1;995\n2;1.652\n", r"t.csv:3: .*1\.652 with a decimal point and 1652 with"),
        ('n,y\n1,995\n2,"1,652"\n', "t.csv:3: .*point or comma"),
        ("n,y\n1,1\n3,0,648\n", "t.csv:3: 3 cells under 2 headings"),
        ("n\ty\n3\t2\t0.6\n5\t4\t0.7\n", "t.csv:2: 3 cells under 2 headings"),
        ("n,y\n1,0.6\n3,#DIV/0!\n5,1\n", "t.csv:3: 'y' is '#DIV/0!'"),
        ("n,y\n1,0.6\n3x,0.7\n", "t.csv:3: 'n' is '3x'"),
        ("n,y\n1,60%\n3,70\n", "t.csv:3: .*% sign"),
        ("n,y\n1,1e999\n", "too large"),
        ('n,y,note\n1,0.6,"oops\n3,0.7,\n5,0.8,\n', "t.csv:2: .*stray quote"),
        ("n,y\n", "no row holds two numbers"),
        ("", "empty"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "old or password-protected"),
        (b"PK\x03\x04 broken", "not an xlsx workbook"),
        (xlsx(data=[["n", "y"], [1, "=A2*2"]]), "formulas"),
    ],
    ids=range(14),
)
def test_doubt_and_damage_are_named(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_one_of_several_sheets_is_picked_aloud_or_by_name(read):
    content = xlsx(May=[[1, 2]], June=[[3, 4]])
    assert read(content) == ((1,), (2,))
    assert "'June'" in read.notes[0]
    assert read(content, sheet="june") == ((3,), (4,))
    with pytest.raises(InputError, match="did you mean June"):
        read(content, sheet="Juni")


def test_limits(read):
    with pytest.raises(InputError, match="beyond the limit"):
        read(("1,2" + "," * 1000 + "\n") * (account.MAX_CELLS // 1000 + 1))
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("sheet.xml", bytes(workbook.MAX_UNPACKED_BYTES + 1))
    with pytest.raises(InputError, match="unpacks to more"):
        read(content.getvalue())


def test_csv_text_keeps_text_as_text_and_numbers_as_numbers():
    rows = [["=1+1", -2.5], ["@x", "-3"], [" +a", None], ['Süd, "2"\r=1', 0]]
    assert list(csv.reader(io.StringIO(csv_text(["-task", "n"], rows)))) == [
        ["'-task", "n"],
        ["'=1+1", "-2.5"],
        ["'@x", "-3"],
        ["' +a", ""],
        ['Süd, "2"\n=1', "0"],
    ]
