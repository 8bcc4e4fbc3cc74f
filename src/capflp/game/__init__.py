"""The first-come-first-served game that agents play when seats are scarce."""
