import pandas as pd
import pytest

from capflp.tables import to_csv


def test_a_table_with_an_unexpected_nan_is_refused():
    with pytest.raises(ValueError, match="'p'"):
        to_csv(pd.DataFrame({"q2": [None], "p": [float("nan")]}), ["q2"])
