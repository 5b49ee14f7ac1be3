"""Which sheets hold a list, where its header is, and the role of each column."""
