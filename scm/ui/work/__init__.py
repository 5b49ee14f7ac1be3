"""Work in other processes, so that no page waits for it."""
