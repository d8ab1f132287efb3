"""Scouting."""

from .game import CONTEST_RADIUS2, Game
from .paths import ALL, march
from .stance import Stance

_TURNS_PER_STEP = 6  # A scout walks one extra step for this many more turns unseen.
_SCOUT_SPACING = 16  # Scouts keep their goals this many steps apart if they can.


def explore(g: Game, limit: int, outward: int, stance: Stance) -> None:
    """Sends up to limit free units, last turn's scouts first, to the places unseen the longest.

    outward is the bonus for each step of distance from home, in tenths of a step. Below 0,
    scouts stay near home.
    """
    for unit in sorted(g.free(), key=lambda unit: unit.scouted < 0)[: max(0, limit)]:
        if unit.scouted < 0 or g.lookouts[unit.scouted].seen_at == g.turn:
            unit.scouted = _best_lookout(g, unit.tile, outward)
        goal = g.lookouts[unit.scouted]
        guarded = stance.detour and g.within(goal.tile, CONTEST_RADIUS2, g.enemies) > 0
        if not guarded and march(g, [unit], 1, ALL, stance, [goal.tile]) == 1:
            unit.lookout = unit.scouted
        else:
            goal.seen_at = g.turn  # It cannot be reached, so treat it as seen.


def frontier(g: Game, origin: int) -> int:
    """The best tile to explore next for a group that stands at origin."""
    return g.lookouts[_best_lookout(g, origin, 0)].tile


def _best_lookout(g: Game, origin: int, outward: int) -> int:
    goals = [g.lookouts[u.scouted].tile for u in g.units if u.scouted >= 0 and u.tile != origin]
    best, least = 0, 1 << 30
    for index, lookout in enumerate(g.lookouts):
        tile = lookout.tile
        if lookout.seen_at == g.turn or g.wall(tile):
            continue
        steps = g.manhattan(origin, tile) - (g.turn - lookout.seen_at) // _TURNS_PER_STEP
        steps += sum(max(0, _SCOUT_SPACING - g.manhattan(goal, tile)) for goal in goals)
        cost = 10 * steps - outward * g.manhattan(g.home, tile)
        if cost < least:
            best, least = index, cost
    return best
