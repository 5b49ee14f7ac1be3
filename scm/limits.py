"""The largest inputs that are accepted. They are listed for users in docs/files.md."""

FILE_BYTES = 50_000_000
UNPACKED_BYTES = 200_000_000
NESTING = 40
PARTICIPANTS = 20_000
MEASURES = 5_000
STATES = 100
# The levels of a measure in a timed model, and the bands of backlog that the search tells apart for one participant.
TIMED_LEVELS = 10
BANDS = 128
STOP_DAYS = 3_650
SIMULATED_YEARS = 10_000_000
TABLE_CELLS = 1_000_000
SHEET_CELLS = 3_000_000
UNFILTERED_CELLS = 10_000_000
IMPLIED_CELLS = 3_000_000
