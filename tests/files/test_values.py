import pytest

from capflp.problem import InputError


@pytest.mark.parametrize(
    ("cells", "positions", "unit"),
    [
        (["0", "2.5 km", "8km"], [0, 2.5, 8], "km"),
        (["2,5 km", "1.200 km"], [2.5, 1200], "km"),
        (["km 2.5", "Km 8"], [2.5, 8], "km"),
        (["1 mile", "−3 miles"], [1, -3], "mi"),
        (["105+129", "PK 0+050.5", "-0+020"], [105.129, 0.0505, -0.02], "chainage"),
        (["12+50", "3+07"], [12.5, 3.07], "stations"),
        (["'2.5", " 8 ", "１．５"], [2.5, 8, 1.5], None),
    ],
)
def test_numbers_are_read_as_written(read, cells, positions, unit):
    table = read("id\tx\n" + "".join(f"a\t{cell}\n" for cell in cells))
    assert (table.positions.tolist(), table.reading.unit) == (positions, unit)


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        (["2 km", "3 km", "500 m"], "'500 m' is not in the unit of the other rows"),
        (["2 km", "3 km", "500"], "'500' is not in the unit"),
        (["2", "3", "5 km"], "which have no unit"),
        (["2+500", "3+100", "4+50"], "'4.50' is not in the unit"),
        (["2", "3", "33 S"], "'33 S' is not a number"),
        (["2.5", "3", "4,5"], "not a number with a decimal point"),
        (["2", "3", "2024-05-01"], "a date"),
        (["2", "3", "#REF!"], "the error '#REF!'"),
    ],
)
def test_a_cell_that_cannot_be_read_gets_its_true_cause(read, cells, cause):
    with pytest.raises(InputError, match=f"Row 4.*{cause}.*skip=4"):
        read("id\tx\n" + "".join(f"a\t{cell}\n" for cell in cells))
