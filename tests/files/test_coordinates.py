import pytest

from capflp import InputError


@pytest.mark.parametrize(
    "text",
    ["x (km),y (m)\n1,200\n3,400\n", "x_km,y\n1,200 m\n3,400 m\n", "pk,y\n1+200,5 m\n2+300,7 m\n"],
)
def test_two_units_are_refused_wherever_they_are_written(read, text):
    with pytest.raises(InputError, match=r"is in km and .* in m\."):
        read(text, coordinates=(1, 2))


@pytest.mark.parametrize(
    "text", ["pk,y\n1+200,5 km\n2+300,7 km\n", "x (km),y\n1.2,5 km\n2.3,7 km\n"]
)
def test_one_unit_may_be_written_in_two_ways(read, text):
    table = read(text, coordinates=(1, 2))
    assert (table.positions.tolist(), table.note) == ([[1.2, 5], [2.3, 7]], "")


def test_a_unit_in_one_column_is_assumed_for_the_other_with_a_note(read):
    table = read("x,y\n1,200 m\n3,400 m\n", coordinates=("x", "y"))
    assert table.note == "Column 'x' has no unit, and was taken to be in m too."
    assert table.reading.unit == "m"


def test_a_decimal_comma_in_y_alone_is_reported(read):
    assert read("x;y\n1;2,25\n3;4,5\n", coordinates=("x", "y")).reading.decimal == ","


@pytest.mark.parametrize("columns", [("a", "b"), ("b", "a")])
def test_either_coordinate_settles_the_mark_of_the_other(read, columns):
    text = "a\tb\tversion\n1.200\t950,5\t1.5\n2.300\t870,25\t2.1\n"
    assert sorted(read(text, coordinates=columns).positions[0]) == [950.5, 1200]


@pytest.mark.parametrize(
    "header",
    [
        "pickupLng,pickupLat",
        "Längengrad,Breitengrad",
        "INTPTLONG,INTPTLAT",
        "x (°),y (°)",
        "経度,緯度",
    ],
)
def test_degrees_are_noticed_under_other_headings(read, header):
    assert "Project them" in read(f"{header}\n8.6,50.1\n8.7,50.2\n", coordinates=(1, 2)).note


def test_a_coordinate_called_weight_is_not_said_to_be_ignored(read):
    assert read("height,weight\n1,2\n3,5\n", coordinates=(1, 2), weight=False).note == ""


def test_a_number_that_is_taken_as_the_heading_of_y_gets_a_note(read):
    table = read("x,3,z\n1,20,5\n3,40,6\n", coordinates=("x", 3))
    assert "3 was taken as a heading" in table.note
