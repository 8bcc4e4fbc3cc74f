from capflp.pipeline.site.numbers import numbers_of


def test_a_long_table_is_summarised_and_a_short_one_shown_whole(tmp_path):
    file = tmp_path / "table.csv"
    file.write_text("n,name,ratio\n" + "".join(f"{n},<b>,{n / 8}\n" for n in range(101)))
    long = numbers_of(file)
    assert (long.rows, long.shown_rows) == (101, 8)
    assert "0 to 12.5, median 6.25" in long.summary and "&lt;b&gt;" in long.summary

    file.write_text("ratio\n7/5\n1.23456789\n")
    short = numbers_of(file)
    assert short.summary == "" and "7/5" in short.shown and "1.23457<" in short.shown
