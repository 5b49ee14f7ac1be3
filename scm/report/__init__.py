"""Results as files: spreadsheets, stand-alone charts and the briefing."""
