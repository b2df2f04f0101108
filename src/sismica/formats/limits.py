"""The limits on the size of what is read. docs/files.md states them."""

from dataclasses import dataclass

from sismica.errors import InputError, at
from sismica.language import Message, msg

MEGABYTE = 2**20


@dataclass(frozen=True, slots=True)
class Size:
    bytes: int
    cells: int
    lines: int


TABLE = Size(20 * MEGABYTE, 2_000_000, 2_000_000)
RECORD = Size(100 * MEGABYTE, 2_000_000, 2_000_000)
LARGE_TABLE = Size(400 * MEGABYTE, 40_000_000, 2_000_000)
EVENT_TABLE = Size(400 * MEGABYTE, 40_000_000, 6_000_000)

LARGEST_TOML = 4 * MEGABYTE
LARGEST_LAYER = 1000 * MEGABYTE
LARGEST_UNPACKED = 200 * MEGABYTE
LONGEST_LINE = 1_000_000
DEEPEST_KEY = 32

MOST_PROBLEMS = 40  # in a long file, one slip may spoil every row

MOST_STOREYS = 120
MOST_GRID_LINES = 200
MOST_JOINTS = 20_000
MOST_MEMBERS = 60_000
MOST_SOURCES = 10_000
MOST_VERTICES = 1000  # of one source
MOST_NODES = 4_000_000  # of a Surfer grid

CELLS = msg("cells")
LINES = msg("lines")
ROWS = msg("rows")
MEMBERS = msg("members and loads in all")


def over(most: int, things: Message) -> Message:
    return msg("It is over the limit of {count} {things}.", count=most, things=things)


def require_at_most(count: int, most: int, things: Message, place: object) -> None:
    if count > most:
        raise InputError(at(place, over(most, things)))
