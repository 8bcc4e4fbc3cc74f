"""What is written about a build: the table of claims, the findings, indexes and provenance."""
