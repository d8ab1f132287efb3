"""Predicts this turn's fights in two cases: the enemies stay, or they advance.

A foe is an enemy that a unit could fight this turn. Its load is the number of the player's units
in its attack range. A unit dies if an enemy in range has the same load or a lower one.
"""

from dataclasses import dataclass, field
from math import isqrt

from .board import NOWHERE
from .game import Game, Unit


@dataclass
class Foe:
    """An enemy, with its tile and its load in each of the two cases."""

    tiles: list[int]
    loads: list[int] = field(default_factory=lambda: [0, 0])


@dataclass
class Mover:
    unit: Unit
    first: int  # Ties go to this direction, then clockwise, and last to STAY.
    to: int = NOWHERE
    foes: list[Foe] = field(default_factory=list)
    foe_dist2: int = 1 << 30
    in_range: dict[int, list[list[Foe]]] = field(default_factory=dict)


def find_foes(g: Game, movers: list[Mover]) -> None:
    """Lists for each mover the enemies that could be in range after both have stepped."""
    contact2 = g.config.attack_radius2 + 4 * isqrt(g.config.attack_radius2) + 4
    for enemy in g.enemies:
        foe, target, least = Foe([enemy, enemy]), NOWHERE, contact2 + 1
        for mover in movers:
            dist2 = g.dist2(mover.unit.tile, enemy)
            if dist2 <= contact2:
                mover.foes.append(foe)
                mover.foe_dist2 = min(mover.foe_dist2, dist2)
                if dist2 < least:
                    target, least = mover.unit.tile, dist2
        if target != NOWHERE:
            foe.tiles[1] = g.toward(enemy, target)


def engage(g: Game, mover: Mover, change: int) -> None:
    """Adds change, 1 or -1, to the load of each foe in range of the mover's planned tile."""
    for case, foes in enumerate(_in_range(g, mover, mover.to)):
        for foe in foes:
            foe.loads[case] += change


def risk(g: Game, mover: Mover, to: int) -> int:
    """What the fight on a tile would cost a mover, given the other units' planned moves."""
    cost, stance = 0, mover.unit.stance
    for case, foes in enumerate(_in_range(g, mover, to)):
        if foes:
            load, lightest = len(foes), min([foe.loads[case] for foe in foes]) + 1
            if load < lightest:
                cost += stance.win
            else:
                cost += stance.trade if load == lightest else stance.loss
    return cost


def _in_range(g: Game, mover: Mover, tile: int) -> list[list[Foe]]:
    if tile not in mover.in_range:
        radius2 = g.config.attack_radius2
        mover.in_range[tile] = [
            [foe for foe in mover.foes if g.dist2(tile, foe.tiles[case]) <= radius2]
            for case in (0, 1)
        ]
    return mover.in_range[tile]
