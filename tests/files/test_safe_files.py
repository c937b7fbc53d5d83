import csv
import errno
import io
import os

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from cmat_sumo import InputError, OutputError, read_vehicles
from cmat_sumo.files.atomic import write_files
from cmat_sumo.files.csv import csv_text, read_csv
from cmat_sumo.files.text import MAX_TEXT_BYTES, read_text
from cmat_sumo.files.xml import MAX_XML_BYTES, root_name, top_level_elements


@settings(derandomize=True, max_examples=30, deadline=None, database=None)
@given(st.lists(st.text("=+-@'\",; \t0e1#NAé", min_size=1), min_size=1))
@example(["007", "-12#0", "1e3", "NA", "=1+1", "'quoted", "@SUM(A1)"])
def test_ids_are_no_formulas_and_read_back_whole(ids):
    text = csv_text(["id", "delay"], [(name, -1.5) for name in ids], version=1)
    assert all(row[0][0] not in "=+-@ \t" for row in csv.reader(io.StringIO(text)))
    table = read_csv(io.StringIO(text), ["id"], latest_version=1)
    assert list(table["id"]) == ids
    assert set(table["delay"]) == {-1.5}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "no table"),
        ("id,format_version\nZo\xeb,1\n".encode("cp1252"), "UTF-8"),
        (b"id;delay;format_version\na;1,5;1\n", "no column format_version"),
        (b"id,delay,format_version\na,1.5,1\nTotal,1.5,\n", "row 2 has no format_version"),
        (b"id,delay,format_version\na,1.5,99\n", "format version 99"),
    ],
)
def test_a_table_that_was_changed_is_refused_with_the_cause(tmp_path, content, cause):
    (path := tmp_path / "vehicles.csv").write_bytes(content)
    with pytest.raises(InputError, match=f"vehicles.csv: .*{cause}"):
        read_vehicles(path)


def test_a_full_disk_leaves_earlier_files_as_they_were(tmp_path, monkeypatch):
    write_files(tmp_path, {"a": "old", "b": b"old"})
    room = iter([True])

    def sync(_):
        if not next(room, False):
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", sync)
    with pytest.raises(OutputError, match="No space left"):
        write_files(tmp_path, {"a": "new", "b": "new"})
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"a": "old", "b": "old"}


@pytest.mark.parametrize(
    ("read", "limit"), [(read_text, MAX_TEXT_BYTES), (root_name, MAX_XML_BYTES)]
)
def test_a_file_past_the_limit_is_refused(tmp_path, read, limit):
    path = tmp_path / "huge"
    with path.open("wb") as file:
        file.truncate(limit + 1)
    with pytest.raises(InputError, match=r"\d [MG]iB"):
        read(path)


def test_external_entities_are_not_read(tmp_path):
    (tmp_path / "other.xml").write_text("<leak/>")
    path = tmp_path / "routes.xml"
    path.write_text(f'<!DOCTYPE r [<!ENTITY x SYSTEM "{tmp_path}/other.xml">]><r><a/>&x;<b/></r>')
    assert [element.tag for element in top_level_elements(path)] == ["a", "b"]
