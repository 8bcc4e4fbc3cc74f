"""Agents and facilities in the plane, with the Euclidean or the Manhattan distance."""
