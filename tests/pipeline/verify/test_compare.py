import pytest

from capflp.pipeline.verify.compare import differences

RATIOS = "n,trials,ratio,se\n10,100,1.5,0.01\n20,100,1.2,0.01\n"
CLAIMS = "id,verdict,evidence,witness\na,refuted,simulation,w\nb,confirmed,proof,\n"


def compared(tmp_path, built, expected, resampled=False):
    for folder, text in (("built", built), ("expected", expected)):
        (tmp_path / folder).mkdir()
        if text is not None:
            (tmp_path / folder / "t.csv").write_text(text)
    return "\n".join(differences(tmp_path / "built", tmp_path / "expected", resampled=resampled))


@pytest.mark.parametrize(
    ("built", "expected", "resampled", "report"),
    [
        (RATIOS.replace("1.2", "1.21"), RATIOS, False, "ratio: expected '1.2', built '1.21'"),
        (RATIOS.replace("1.2", "1.4"), RATIOS, True, "line 3 (n=20), column ratio"),
        (RATIOS.replace("1.2", ""), RATIOS, True, "built ''"),
        (RATIOS.replace("20,", "21,"), RATIOS, True, "column n"),
        (RATIOS + "30,100,1,0\n", RATIOS, False, "extra row (n=30)"),
        (RATIOS, RATIOS + "30,100,1,0\n", False, "missing row (n=30)"),
        (CLAIMS.replace("refuted", "confirmed") + "p/new\n", CLAIMS, False, "column verdict"),
        (RATIOS.replace("se\n", "sd\n"), RATIOS, False, "columns"),
        (CLAIMS, "id,verdict\na,confirmed\nb,confirmed\n", False, "column verdict"),
        (None, RATIOS, False, "not built"),
        (RATIOS, None, False, "not expected"),
        (CLAIMS.replace("refuted", "confirmed"), CLAIMS, True, "column verdict"),
        (CLAIMS.replace("refuted", "undecided"), CLAIMS, False, "column verdict"),
        (CLAIMS.replace("confirmed", "undecided"), CLAIMS, True, "column verdict"),
    ],
)
def test_verify_names_each_difference(tmp_path, built, expected, resampled, report):
    assert report in compared(tmp_path, built, expected, resampled)


@pytest.mark.parametrize(
    ("built", "expected", "resampled"),
    [
        (RATIOS.replace("1.2", "1.200000001"), RATIOS, False),
        (RATIOS.replace("100,1.2,0.01", "25,1.23,0.02"), RATIOS, True),
        (CLAIMS.replace("refuted,simulation,w", "undecided,simulation,"), CLAIMS, True),
    ],
)
def test_verify_allows_rounding_and_sampling_error(tmp_path, built, expected, resampled):
    assert compared(tmp_path, built, expected, resampled) == ""
