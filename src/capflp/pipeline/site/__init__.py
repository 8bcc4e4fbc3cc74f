"""The site: every claim, figure and table with its evidence, and the manual."""
