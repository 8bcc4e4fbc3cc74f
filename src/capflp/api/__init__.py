"""One function for each question that a researcher brings, in their own units."""
