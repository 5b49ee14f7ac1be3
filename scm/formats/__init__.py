"""One module a file format. `files` picks among them."""
