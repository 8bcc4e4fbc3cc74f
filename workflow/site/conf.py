"""Sphinx's settings. `capflp.pipeline.site` writes the pages."""

import capflp

project = html_title = "capflp"
release = capflp.__version__

extensions = [
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.mathjax",
    "sphinx.ext.napoleon",
    "capflp.pipeline.site.extension",
]
exclude_patterns = ["files"]
default_role = "literal"
highlight_language = "text"
# Witnesses and formulas must keep their quotes, dashes and dots.
smartquotes = False

myst_enable_extensions = ["attrs_block", "attrs_inline", "colon_fence", "deflist", "dollarmath"]
myst_heading_anchors = 3
# A notebook's output may begin at any level of heading.
suppress_warnings = ["myst.header"]

autodoc_typehints = "description"
autodoc_typehints_description_target = "documented"
autodoc_member_order = "bysource"
# Sphinx would copy an entry for each function into every page's menu, and then hide it.
toc_object_entries = False
napoleon_google_docstring = False
napoleon_use_ivar = True

mathjax_path = "mathjax/tex-svg.js"
# The menu could fetch further parts of MathJax from the network.
mathjax3_config = {"options": {"enableMenu": False}, "svg": {"fontCache": "global"}}

html_theme = "furo"
html_static_path = ["_static"]
html_css_files = ["site.css"]
html_copy_source = False
html_show_copyright = False
html_use_index = False
html_domain_indices = False
# A browser does not let a page that was opened from the disk read the others.
html_show_search_summary = False
