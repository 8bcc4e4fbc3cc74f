import json
import math

import pytest

from capflp.cli.show import position_format, print_json


@pytest.mark.parametrize(
    ("positions", "texts"),
    [
        ([1 / 3, 2 / 3], ["0.3333333", "0.6666667"]),
        ([0.0], ["0"]),
        ([123456789.0], ["123456789"]),
        ([4e7 + 0.125, 4e7 + 3], ["40000000.125", "40000003"]),
        ([0.0, 1.00000001, 1.00000002], ["0", "1.00000001", "1.00000002"]),
    ],
)
def test_positions_get_the_digits_that_tell_them_apart(positions, texts):
    assert [format(position, position_format(positions)) for position in positions] == texts


def test_json_has_null_for_infinity(capsys):
    print_json({"ratio": math.inf, "interval": (1.0, math.inf)})
    assert json.loads(capsys.readouterr().out) == {"ratio": None, "interval": [1.0, None]}
