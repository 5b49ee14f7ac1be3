"""From a file's bytes to cells, and from a cell to the figure that was meant."""
