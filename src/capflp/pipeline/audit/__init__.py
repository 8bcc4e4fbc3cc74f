"""What spans the papers: the table of claims, verification, indexes and the record of a build."""
