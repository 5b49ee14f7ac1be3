"""Controls and text that know nothing of any one page."""
