"""Capacitated facility location without money."""
