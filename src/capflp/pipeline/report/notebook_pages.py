"""Executed notebooks as web pages, for the report."""

from __future__ import annotations

from pygments.formatters import HtmlFormatter

from capflp.files.atomic import write_whole
from capflp.pipeline.report.web import as_page
from capflp.pipeline.startup import skip_slow_imports


def convert(notebooks: list[str], pages: list[str]) -> None:
    skip_slow_imports()
    from nbconvert import HTMLExporter

    exporter = HTMLExporter(template_name="basic")
    style = HtmlFormatter().get_style_defs(".highlight")
    for notebook, page in zip(notebooks, pages, strict=True):
        body, _ = exporter.from_filename(notebook)
        write_whole(page, as_page(body, style))
