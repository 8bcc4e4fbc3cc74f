"""The `scarce` paper."""
