"""Our own results on the papers' open questions. None is a claim, or counted as one."""
