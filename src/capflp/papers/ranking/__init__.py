"""The `ranking` paper."""
