import grimp
import pytest

from capflp.pipeline.fingerprint import imports_in, reachable


def test_the_fingerprint_covers_every_import():
    graph = grimp.build_graph("capflp", cache_dir=None)
    for module in graph.modules - {"capflp"}:
        assert graph.find_upstream_modules(module) <= reachable([module]), module


@pytest.mark.parametrize(
    ("code", "whole"),
    [
        ("import capflp", True),
        ("import numpy as np, capflp as c", True),
        ("import capflp.problem", True),
        ("x = 1; from capflp import design", True),
        ("from capflp import *", True),
        ("from capflp import populations", False),
    ],
)
def test_the_public_names_reach_every_module(code, whole):
    assert ("capflp.api.place" in reachable(imports_in(code))) == whole
