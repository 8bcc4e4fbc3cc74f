"""The ratios and the randomised mechanisms that the `axioms` paper leaves open."""
