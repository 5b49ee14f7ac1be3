"""The sentences and tables that the pages, the command line and the briefing share."""
