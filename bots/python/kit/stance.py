"""How willing a unit is to fight."""

from typing import NamedTuple


class Stance(NamedTuple):
    """The costs of a move after which a unit kills and survives, kills and dies, or only dies.

    For scale, one step toward its goal is worth 10. Each move is scored twice, once as if the
    enemies stay and once as if they advance, and the costs are added. With detour, it avoids all
    tiles that are now in an enemy's attack range.
    """

    win: int
    trade: int
    loss: int
    detour: bool = False


SHY = Stance(60, 80, 100, detour=True)  # Avoids every fight.
CAREFUL = Stance(-15, 40, 80)  # Takes only the fights that it wins.
BOLD = Stance(-20, 0, 60)  # Also accepts a trade, which is dying to kill an enemy.
FIERCE = Stance(-25, -10, 18)  # Prefers a trade to not fighting.
