"""The median mechanism in the plane, in two metrics."""
