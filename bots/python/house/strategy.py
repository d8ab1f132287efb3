"""The house bot random, which is the weakest bot on the ladder."""

from kit import STAY, Game

REST_WEIGHT = 1  # The chance of staying, relative to a step in one given direction.


def play(g: Game) -> None:
    """Each unit stays one time in five, and otherwise steps in a random direction."""
    for unit in g.units:
        unit.move = min(g.random.below(4 + REST_WEIGHT), STAY)
