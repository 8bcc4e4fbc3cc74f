"""Runs one step that spans the papers: `python -m capflp.pipeline.step CALL`."""

import json
import pkgutil
import sys

from capflp.pipeline.stamps import recording
from capflp.pipeline.startup import collect_seldom
from capflp.problem import InputError

collect_seldom()
call = json.loads(sys.argv[1])
try:
    with recording(call):
        pkgutil.resolve_name(call["function"])(**call["arguments"])
except InputError as error:
    sys.exit(str(error))
