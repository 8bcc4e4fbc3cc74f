from capflp.pipeline.site.tree import Tree


def test_prose_stays_text_and_links_the_claims_and_pages_that_it_names(tmp_path):
    tree = Tree(tmp_path, {"scarce/theorem-4", "scarce/mixed-peak-1.01"})
    assert tree.prose("[a](b) <i> *x* and/or") == r"\[a\](b) \<i> \*x\* and/or"
    assert tree.prose("See scarce/mixed-peak-1.01.").endswith(
        "(/claims/scarce/mixed-peak-1.01.md)."
    )
    assert tree.prose("`theorem-4`", "scarce") == "[`theorem-4`](/claims/scarce/theorem-4.md)"
    assert tree.prose("In docs/model.md.") == "In [docs/model.md](/docs/model.md)."
