"""The percentile tables in the paper's layout."""

import numpy as np
import pandas as pd

from capflp.papers.bayesian import layout


def test_a_cell_shows_what_is_printed_and_is_marked_only_if_it_differs():
    table = pd.DataFrame(
        {
            "q1": 0.4,
            "q2": 0.2,
            "alpha": [2, 2, 3, 3],
            "beta": [2, 3, 2, 3],
            "p1": 0.3,
            "p2": 0.9,
            "p1_published": [0.3, 0.2, 0.3, np.nan],
            "p2_published": [0.9, 0.8, np.nan, np.nan],
            "differs": [False, True, False, False],
        }
    )
    markdown = layout.markdown(table)
    assert "0.300, 0.900 (0.20, 0.80) †" in markdown
    assert "0.300, 0.900 (0.30, ?)" in markdown
    assert markdown.count("0.300, 0.900") == 4 and markdown.count("0.900 (") == 3
    assert layout.latex(table).count("dagger") == 1
