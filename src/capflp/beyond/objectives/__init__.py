"""Other objectives, and agents who are not independent."""
