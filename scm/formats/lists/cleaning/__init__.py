"""What a list needs mended: untidy rows, two spellings of one name, and loops."""
