"""The limits on the size of input. Anything larger is refused before time or memory is spent on it."""

MEGABYTE = 1_000_000

MAX_BYTES = 100 * MEGABYTE
"""The largest size of an archive, and of what it unpacks to. The largest ROADEF instance has 2 MB."""
MAX_FILES = 10_000
MAX_WORKBOOKS = 100
MAX_WORKBOOK_BYTES = 300 * MEGABYTE
"""The largest unpacked size of a workbook. A cell takes about ten times the room that it takes in text."""
MAX_CELLS = 10_000_000
MAX_LINES = 2_000_000
MAX_REMARKS = 10_000
"""The most comment lines in a file, which start with ``#`` and go on with words."""
MAX_LINE_LENGTH = 100_000
MAX_NAME_LENGTH = 64

MAX_SOURCE_BYTES = 400 * MEGABYTE
"""The largest size of one schedule file as it is given. A month of BTS flights has up to 300 MB."""
MAX_STREAM_BYTES = 1000 * MEGABYTE
"""The size to which such a file may unpack. It is read row by row."""
MAX_LEGS = 150_000
"""The most flights in an airline's schedule. A month of the largest US carrier has about 125,000."""
MAX_SCHEDULE_DAYS = 370
MAX_AIRPORTS = 2_000
MAX_AIRCRAFT = 20_000

MAX_WINDOW_DAYS = 31
MAX_DAYS_FROM_WINDOW = 60

MAX_ID = 2**31 - 1
MAX_FLIGHT_NUMBER = 999_999_999
"""The highest number in a timetable. Created flights need numbers between this and ``MAX_ID``."""
MAX_COUNT = 100_000
MAX_MINUTES = 1_000_000
MAX_AMOUNT = 1_000_000_000

MAX_PROBLEMS_PER_FILE = 25
