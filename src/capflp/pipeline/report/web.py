"""A web page that loads nothing from elsewhere."""

_STYLE = """
body { font: 15px/1.5 sans-serif; max-width: 60em; margin: 2em auto; padding: 0 1em }
img { max-width: 100% } pre { background: #f6f6f6; padding: .7em; overflow-x: auto }
table { border-collapse: collapse } td, th { padding: .1em .6em; border-bottom: 1px solid #ddd }
.prompt, .anchor-link { display: none }
"""


def as_page(body: str, style: str = "") -> str:
    return f'<!DOCTYPE html><meta charset="utf-8"><style>{_STYLE}{style}</style>{body}'
