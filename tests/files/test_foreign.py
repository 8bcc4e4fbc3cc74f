import gzip
import io
import zipfile

import pytest

from capflp.problem import InputError


def zipped():
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("towns.csv", "x\n1\n")
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        ('[{"km": 1}, {"km": 2}]', "is JSON"),
        ("[\n1,\n2\n]\n", "is JSON"),
        ('{"km": 1}\n{"km": 2}\n', "is JSON"),
        ('{\n "type": "FeatureCollection", "features": []}'.encode("utf-16"), "is GeoJSON"),
        (zipped(), "zip archive of 'towns.csv'"),
        (gzip.compress(b"x\n1\n"), "gzip archive"),
        ("<?xml version='1.0'?><kml/>", "XML"),
        (b"x\n1\0\n2\n", "NUL"),
    ],
    ids=range(8),
)
def test_another_kind_of_file_is_named(read, content, kind):
    with pytest.raises(InputError, match=kind):
        read(content)


def test_brackets_do_not_make_a_table_json(read):
    assert read("[km],[note]\n4,[a]\n").positions.tolist() == [4]
