"""Arithmetic on a torus, a board whose edges wrap around. A tile is row * cols + col."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

NOWHERE = -1
NORTH, EAST, SOUTH, WEST, STAY = range(5)


@lru_cache(maxsize=4)
def _neighbours(rows: int, cols: int) -> list[tuple[int, ...]]:
    tiles = list(range(rows * cols))  # Shares one object for each number.
    steps = ((-1, 0), (0, 1), (1, 0), (0, -1))
    return [
        tuple(tiles[(row + down) % rows * cols + (col + across) % cols] for down, across in steps)
        for row in range(rows)
        for col in range(cols)
    ]


class Board:
    def __init__(self, rows: int, cols: int) -> None:
        self.rows, self.cols = rows, cols
        # Indexed by a difference, which may be negative.
        self._down = [min(d, rows - d) for d in range(rows)]
        self._across = [min(d, cols - d) for d in range(cols)]

    def neighbours(self) -> list[tuple[int, ...]]:
        """For each tile, the four beside it, by direction."""
        return _neighbours(self.rows, self.cols)

    def at(self, row: int, col: int) -> int:
        """The tile at a row and column, which wrap around if they are outside the board."""
        return row % self.rows * self.cols + col % self.cols

    def row(self, tile: int) -> int:
        return tile // self.cols

    def col(self, tile: int) -> int:
        return tile % self.cols

    def next(self, tile: int, direction: int) -> int:
        """The tile one step away, even if it is a wall."""
        return tile if direction == STAY else _neighbours(self.rows, self.cols)[tile][direction]

    def dist2(self, a: int, b: int) -> int:
        """The squared distance as the rules measure it, across an edge if that is shorter."""
        cols = self.cols
        down, across = self._down[a // cols - b // cols], self._across[(a - b) % cols]
        return down * down + across * across

    def manhattan(self, a: int, b: int) -> int:
        """The number of steps between two tiles if there were no walls."""
        cols = self.cols
        return self._down[a // cols - b // cols] + self._across[(a - b) % cols]

    def nearest(self, origin: int, tiles: Iterable[int]) -> int:
        """The closest of the tiles (the first, if several tie), or NOWHERE."""
        return min(tiles, key=lambda tile: self.dist2(origin, tile), default=NOWHERE)

    def within(self, centre: int, radius2: int, tiles: Iterable[int]) -> int:
        """How many of the tiles are at a squared distance of radius2 or less."""
        return sum(self.dist2(centre, tile) <= radius2 for tile in tiles)

    def centre(self, tiles: Sequence[int]) -> int:
        """The tile of a group that is nearest to its middle, even if the group crosses an edge."""
        if not tiles:
            return NOWHERE
        middle = tiles[0]
        for _ in range(2):
            top, left = self.row(middle) - self.rows // 2, self.col(middle) - self.cols // 2
            down = sum((self.row(tile) - top) % self.rows for tile in tiles)
            across = sum((self.col(tile) - left) % self.cols for tile in tiles)
            middle = self.at(top + down // len(tiles), left + across // len(tiles))
        return self.nearest(middle, tiles)
