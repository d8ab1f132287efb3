"""random, the floor of the ladder."""

from kit import STAY, Game

REST_WEIGHT = 1  # A unit stays this often for each time that it steps one given way.


def play(g: Game) -> None:
    """Each unit stays one time in five, and else steps any way."""
    for unit in g.units:
        unit.move = min(g.random.below(4 + REST_WEIGHT), STAY)
