"""The targets `verify` and `accept`: a build against its reviewed copy."""
