import math

import pandas as pd
import pytest

from capflp.tables import to_csv, to_markdown


@pytest.mark.parametrize("value", [math.nan, math.inf])
def test_only_an_optional_column_may_lack_a_number(value):
    frame = pd.DataFrame({"cost": [1 / 3, value]})
    with pytest.raises(ValueError, match="'cost' holds a missing or infinite"):
        to_csv(frame)
    assert to_csv(frame, optional=["cost"]).startswith("cost\n0.3333333333\n")


def test_markdown_escapes_text_and_leaves_missing_values_blank():
    frame = pd.DataFrame({"name": ["|x|*\ny", None], "cost": [1 / 3, math.nan]})
    assert to_markdown(frame).splitlines() == [
        "| name | cost |",
        "|---|---|",
        r"| \|x\|\* y | 0.333333 |",
        "|  |  |",
    ]
