"""A stop worked out day by day, for many plans at once. docs/method.md has the definition."""
