"""Runs one step of the audit: `python -m capflp.pipeline.audit CALL`."""

import json
import pkgutil
import sys

from capflp.problem import InputError

call = json.loads(sys.argv[1])
try:
    pkgutil.resolve_name(call["function"])(**call["arguments"])
except InputError as error:
    sys.exit(str(error))
