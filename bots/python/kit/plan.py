"""Turns orders into moves that never collide."""

from .board import NOWHERE, STAY
from .combat import Mover, engage, find_foes, risk
from .game import BLOCKED, Game

# The costs of a move, not counting fights. A unit makes its cheapest move.
_CLOSER = -10
_ASIDE = 10
_STUCK = 11  # Staying despite a goal. A step aside costs less, as it may get past.
_SWAP = 15  # Two units that swap places have achieved nothing.
_OWN_CORE = 35
_IN_RANGE = 500  # Entering an enemy's range, if the stance has detour set.
_CAPTURE = -200
_RAM = 25  # Stepping onto an enemy's tile, where both would die.

_SWEEPS = 3  # How many times the units that could fight revise their moves.

Claims = dict[int, Mover]


def resolve(g: Game) -> None:
    """Sets every unit's move. No two end on one tile, and a core stays empty unless it is held.

    Units that could fight choose first, starting with the one nearest to an enemy. In the first
    pass, called a sweep, they all follow their orders, so that an attack that needs several
    units is found. In later sweeps they leave an attack that would fail. Units that have a goal
    choose next. Units without one choose last, and move out of the way.
    """
    movers = [Mover(unit, g.random.below(4)) for unit in g.units]
    find_foes(g, movers)
    fighters = sorted((m for m in movers if m.foes), key=lambda m: m.foe_dist2)
    claims: Claims = {}
    for sweep in range(_SWEEPS + 1):
        claims.clear()
        for mover in fighters:
            _choose(g, claims, mover, with_risk=sweep > 0)
    for mover in sorted((m for m in movers if not m.foes), key=lambda m: m.unit.steps or 1 << 30):
        _choose(g, claims, mover, with_risk=False)


def _choose(g: Game, claims: Claims, mover: Mover, with_risk: bool) -> None:
    if mover.to != NOWHERE:
        engage(g, mover, -1)
    best, least = STAY, 1 << 30
    for k in range(STAY + 1):
        direction = STAY if k == STAY else (mover.first + k) % 4
        to = g.next(mover.unit.tile, direction)
        if to in claims or (direction != STAY and g.wall(to)):
            continue
        cost = _cost(g, claims, mover, direction, to) + (risk(g, mover, to) if with_risk else 0)
        if cost < least:
            best, least = direction, cost
    _claim(g, claims, mover, best)


def _cost(g: Game, claims: Claims, mover: Mover, direction: int, to: int) -> int:
    unit, stays = mover.unit, direction == STAY
    if stays and unit.holds:
        return 0
    if stays:
        cost = _STUCK if unit.steps > 0 else 0
    else:
        cost = _CLOSER if direction in unit.closer else _ASIDE
    if unit.tile in claims and claims[unit.tile].unit.tile == to:
        cost += _SWAP
    if to in g.cores and (stays or g.energy >= g.config.spawn_cost or unit.steps <= 1):
        cost += _OWN_CORE
    if g.safe_terrain[to] == BLOCKED:
        if unit.stance.detour and not stays:
            cost += _IN_RANGE
        if to in g.enemies:
            return cost + _RAM
    return cost + _CAPTURE if to in g.enemy_cores else cost


def _claim(g: Game, claims: Claims, mover: Mover, direction: int) -> None:
    """A mover with no free tile stays, as does the one that had claimed its tile, and so on."""
    while True:
        mover.unit.move = direction
        mover.to = g.next(mover.unit.tile, direction)
        engage(g, mover, 1)
        displaced = claims.get(mover.to)
        claims[mover.to] = mover
        if displaced is None:
            return
        mover, direction = displaced, STAY
        engage(g, mover, -1)
