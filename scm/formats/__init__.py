"""Reading and writing files, with a folder for each kind of format. `files` chooses the format."""
