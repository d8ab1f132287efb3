"""Runs a strategy, and keeps one Game for each seat that it plays in a match."""

from collections.abc import Callable
from typing import Union

from .board import STAY
from .game import Game
from .request import MAX_ID_LENGTH, BadRequest, Request

MAX_SEATS = 64  # Above this, the least recently used seat is forgotten.

Move = dict[str, Union[int, str]]


class Bot:
    """Not safe for concurrent use."""

    def __init__(self, strategy: Callable[[Game], None]) -> None:
        self._strategy = strategy
        self._seats: dict[tuple[str, str], tuple[int, Game]] = {}

    def turn(self, bot_id: str, body: bytes) -> list[Move]:
        """The moves for a request. Repeating the last request returns the same moves."""
        if len(bot_id) > MAX_ID_LENGTH:
            raise BadRequest(f"the bot id has over {MAX_ID_LENGTH} characters")
        request = Request(body)
        key = (request.match_id, bot_id)
        # The seat is removed while it plays, so that a partly updated game is discarded if the
        # strategy fails.
        last_hash, game = self._seats.pop(key, (0, None))
        if game is None or last_hash != hash(body):
            if game is None or request.turn <= game.turn or request.config != game.config:
                game = Game(request)
            game.observe(request)
            if game.units:
                self._strategy(game)
        moves: list[Move] = [
            {"row": game.row(unit.tile), "col": game.col(unit.tile), "direction": "NESW"[unit.move]}
            for unit in game.units
            if unit.move != STAY
        ]
        self._seats[key] = (hash(body), game)
        if len(self._seats) > MAX_SEATS:
            del self._seats[next(iter(self._seats))]
        return moves
