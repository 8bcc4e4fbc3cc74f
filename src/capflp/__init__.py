"""Capacitated facility location without money.

`__init__.pyi` lists the public names, for editors and type checkers too. Each is imported on first
use, so that the command line and Snakemake start quickly.
"""

import lazy_loader

__version__ = "0.2.0"

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
