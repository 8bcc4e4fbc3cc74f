"""Every mechanism, under one signature: `mechanism(reports, capacities) -> Outcome`.

A mechanism uses comparisons and linear arithmetic only, so that the same function runs on floats,
fractions and symbolic reals. Parameters such as percentiles are keyword-only.
"""
