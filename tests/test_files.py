"""However a table is saved, its path gives the result of the table itself."""

import csv
import sys

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose

import clusterbook as cb

pytestmark = pytest.mark.filterwarnings("error::clusterbook.ClusteringWarning")

rng, GROUP = np.random.default_rng(0), np.arange(30) % 3
TABLE = pd.DataFrame(
    {
        "town": np.array(["Zürich", "Málaga, ES", "Köln"])[GROUP],
        "rooms": GROUP + 1,
        "price": rng.normal(np.array([22e3, 80e3, 45e3])[GROUP], 3e3).round(2),
        "area": np.array(["007", "012", "120"])[GROUP],
        "sold": np.datetime64("2020-01-01") + rng.integers(900, size=30),
    }
)
TEXT = TABLE.to_csv(index=False, lineterminator="\n")
HEADER, BODY = TEXT.split("\n", 1)


def assert_is_table(ready, table=TABLE):
    expected = cb.prepare(table)
    assert (ready.columns, ready.left_out) == (expected.columns, expected.left_out)
    assert_allclose(ready.values, expected.values, atol=1e-9)
    assert [list(x) for x in ready.levels.values()] == [list(x) for x in expected.levels.values()]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "houses.csv"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("sep, decimal", [",.", ";,", ";.", "\t.", "\t,", "|.", ",,"])
def test_separators_marks_and_encodings(path, sep, decimal, encoding):
    TABLE.to_csv(path, sep=sep, decimal=decimal, encoding=encoding, index=False)
    assert_is_table(cb.prepare(path))
    assert_is_table(cb.prepare(TABLE).apply(str(path)))


LAYOUTS = {
    "title": "Houses sold, 2020 to 2022\n\n" + TEXT,
    "details": "Exported,2024-01-31\nBy,Accounts\n" + TEXT,
    "groups": "Place,Building,,,Sale\n" + TEXT,
    "units": f"{HEADER}\n,count,EUR,,date\n{BODY}",
    "no units": f"{HEADER}\n,-,-,,\n{BODY}",
    "total": f"{TEXT}\nTotal,{TABLE.rooms.sum()},{TABLE.price.sum():.2f},,\n",
    "footnote": TEXT + "\nSource: the land registry\n",
    "empty rows": TEXT.replace("\n", "\n,,,,\n"),
    "separator line": "sep=,\r\n" + TEXT,
    "old line ends": TEXT.replace("\n", "\r"),
    "trailing separator": TEXT.replace("\n", ",\n"),
    "quoted": TABLE.to_csv(index=False, quoting=csv.QUOTE_ALL),
    "day first": TABLE.to_csv(index=False, date_format="%d/%m/%Y"),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(path, layout):
    path.write_bytes(LAYOUTS[layout].encode())
    assert_is_table(cb.prepare(path))


def test_a_file_without_names(path):
    TABLE[["rooms", "price"]].to_csv(path, index=False, header=False)
    assert_is_table(cb.prepare(path), TABLE[["rooms", "price"]].to_numpy())


def test_one_column_with_decimal_commas(path):
    TABLE[["price"]].to_csv(path, sep=";", decimal=",", index=False)
    assert_is_table(cb.prepare(path), TABLE[["price"]])


def test_another_script(path):
    table = TABLE.assign(town=np.array(["Москва", "Нижний Новгород", "Казань"])[GROUP])
    table.to_csv(path, index=False, encoding="cp1251")
    assert_is_table(cb.prepare(path), table)


def test_a_workbook(tmp_path):
    with pd.ExcelWriter(path := tmp_path / "houses.xlsx", engine="xlsxwriter") as book:
        pd.DataFrame({"Notes": ["Prices are in euros"]}).to_excel(book, sheet_name="About")
        TABLE.to_excel(book, sheet_name="Sales", index=False, startrow=2, startcol=1)
        book.sheets["Sales"].write(0, 0, "Houses sold")
    assert_is_table(ready := cb.prepare(path))
    assert "the sheet 'Sales'" in str(ready) and "names in row 3" in str(ready)


@pytest.mark.parametrize("suffix", [".tsv", ".xlsx"])
def test_a_stray_full_stop_is_pointed_out(path, suffix):
    table, path = TABLE.copy(), path.with_suffix(suffix)
    table.loc[2, "town"] = "Köln."
    if suffix == ".tsv":
        table.to_csv(path, sep="\t", index=False)
    else:
        table.to_excel(path, index=False, engine="xlsxwriter")
    with pytest.warns(cb.ClusteringWarning, match=r"'Köln', 'Köln\.' differ only in punctuation"):
        ready = cb.prepare(path)
    assert {"Köln", "Köln."} < set(ready.levels[ready.columns.index("town")])


def test_parquet_and_compare(tmp_path):
    TABLE.set_axis(rng.permutation(30) * 7).to_parquet(path := tmp_path / "houses.parquet")
    result = cb.compare(path, k_range=[3])
    assert_is_table(result.prepared)
    assert cb.adjusted_rand_score(GROUP, result.labels) == 1
    assert cb.describe_clusters(path, result.labels).sizes == {0: 10, 1: 10, 2: 10}


def test_a_title_that_another_reader_took_for_the_header(path):
    path.write_text("Houses sold,,,,\n" + TEXT, encoding="utf-8")
    frames = [pd.read_csv(path), pl.read_csv(path)]
    path.write_text("Houses sold\n" + TEXT, encoding="utf-8")
    for frame in (*frames, pd.read_csv(path)):
        with pytest.warns(cb.ClusteringWarning, match="names are taken from row 0"):
            assert_is_table(cb.prepare(frame))


@pytest.mark.parametrize("written, read", [";,", "\t,", ",;", "|,"])
def test_the_wrong_separator_is_named(path, written, read):
    table = TABLE.drop(columns="town")
    table.to_csv(path, sep=written, decimal="," if written == ";" else ".", index=False)
    frame = pd.read_csv(path, sep=read)
    for call in (cb.prepare, cb.prepare(table).apply):
        with pytest.raises(ValueError, match="wrong separator"):
            call(frame)
    with pytest.warns(cb.ClusteringWarning, match="wrong separator"):
        cb.gower(frame)


@pytest.mark.parametrize(
    "text, cause",
    [
        ("", "is empty"),
        (HEADER, "no rows"),
        (TEXT + "Bern,2,1,200.50,007,2020-01-01\n", "row 32 has 6 fields"),
        (TEXT + '"Bern,2,1200.50,007,2020-01-01\n', "row 32 opens a quotation"),
        ('[{"a": 1}]', "JSON"),
        ("PK\x03\x04 and no more", "not a workbook"),
    ],
    ids=lambda text: text[-12:],
)
def test_a_broken_file_is_refused(path, text, cause):
    path.write_bytes(text.encode())
    with pytest.raises(ValueError, match=f"houses.csv.*{cause}"):
        cb.prepare(path)


def test_an_absent_file_or_reader(path, monkeypatch):
    with pytest.raises(FileNotFoundError, match="houses.csv"):
        cb.prepare(path)
    path.write_bytes(b"PK\x03\x04")
    monkeypatch.setitem(sys.modules, "python_calamine", None)
    with pytest.raises(ImportError, match=r"clusterbook\[files\]"):
        cb.prepare(path)
