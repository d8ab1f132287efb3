"""Jobs give orders to units. Each job takes only free units, which have no order yet."""

from math import isqrt

from .explore import explore
from .game import Game
from .paths import ALL, march, match
from .stance import FIERCE, Stance

# A node is nearby if it is at most this many steps more than the energy interval away.
_ERRAND_SLACK = 2
_LAST_STAND_RADIUS2 = 20  # An enemy within this squared distance has almost reached the core.
_SEARCH_PARTY = 6  # How many units explore when a raid has no target.


def gather(g: Game, limit: int, reach: int, radius2: int, stance: Stance) -> None:
    """Sends up to limit units to the uncontested nodes within radius2 of a core, one to each.

    No unit walks more than reach steps. If there are more nodes than units, nearby charged nodes
    come first.
    """
    free, bases = g.free(), [g.home, *g.cores]
    nodes = [n for n in g.nodes if not n.contested and g.within(n.tile, radius2, bases)]
    served: list[int] = []
    if min(limit, len(free)) < len(nodes):
        nearby = min(reach, g.config.energy_interval + _ERRAND_SLACK)
        served = match(g, free, limit, nearby, stance, [n.tile for n in nodes if n.charged])
    rest = [n.tile for n in nodes if n.tile not in served]
    match(g, free, limit - len(served), reach, stance, rest)


def intruders(g: Game, radius2: int) -> list[int]:
    """The enemies within radius2 of one of the player's cores."""
    return [enemy for enemy in g.enemies if g.within(enemy, radius2, g.cores)]


def defend(g: Game, radius2: int, spare: int, reach: int, stance: Stance) -> None:
    """Defends each core against enemies within radius2, with one unit per enemy plus spare more.

    If an enemy has almost reached the core, they accept dying to kill it, whatever their stance.
    """
    for core in g.cores:
        count = g.within(core, radius2, g.enemies)
        if count:
            nearest, defender_stance = g.nearest(core, g.enemies), stance
            if g.dist2(core, nearest) <= _LAST_STAND_RADIUS2:
                defender_stance = stance._replace(trade=min(stance.trade, FIERCE.trade))
            march(g, g.units, count + spare, reach, defender_stance, [g.between(core, nearest)])


def garrison(g: Game, limit: int, stance: Stance) -> None:
    """Brings up to limit units home. They stop a few steps away, so that new units can leave."""
    free = g.free()
    ordered = march(g, free, limit, ALL, Stance(0, 0, 0), g.cores or [g.home])
    stop_steps = 2 + isqrt(ordered)
    for unit in free:
        if unit.busy:
            unit.stance = stance
            if unit.steps <= stop_steps:
                unit.steps, unit.closer = 0, ()


def raid(g: Game, stance: Stance) -> None:
    """Sends all free units to the nearest enemy core, or else to enemies. If none, some explore."""
    if march(g, g.units, ALL, ALL, stance, g.enemy_cores or g.enemies) == 0:
        explore(g, _SEARCH_PARTY, 0, stance)
