<?php

// guardian surrounds each of its cores with a ring of units, gathers nearby and scouts with single units. It attacks
// only with the units that the ring does not need.

declare(strict_types=1);

namespace Strategy;

use Kit\{Game, Node, Stance};

use function Kit\{defend, explore, garrison, gather, hold, intruders, matchUp, raid, resolve};

use const Kit\{ALL, SHY};

const GATHER_RADIUS2 = 100; // It gathers within 10 tiles,
const GATHER_REACH = 30; // and a unit walks at most this many steps to a node.
const FEWEST_NODES = 5; // It looks further out until it has this many nodes.
const ALARM_RADIUS2 = 100; // An enemy within this squared distance of a core is a threat.
const SPARE_GUARDS = 2; // Defenders to send in addition to one for each enemy.
const GUARD_REACH = 14; // The most steps that a defender walks.
const BANK_ENERGY = 6; // Energy kept for an emergency,
const BANK_UNITS = 8; // once it has this many units.
const UNITS_PER_SCOUT = 6;
const MOST_SCOUTS = 2;
const SCOUT_BIAS = 0;
const SORTIE_UNITS = 22; // It raids once it has at least this many units,
const SORTIE_PERCENT = 150; // and at least this percentage of the enemies recently seen.
const GARRISON = 8; // How many units stay at home during a raid.

// The costs of a fight's outcomes. For scale, one step toward a goal is worth 10. See Stance.
const WIN_COST = -15;
const GUARD_TRADE = 25;
const GUARD_LOSS = 80;
const SORTIE_TRADE = 0;
const SORTIE_LOSS = 40;

const GUARD = new Stance(WIN_COST, GUARD_TRADE, GUARD_LOSS);
const SORTIE = new Stance(WIN_COST, SORTIE_TRADE, SORTIE_LOSS);

/** The tiles of the ring, as offsets from a core. */
const POSTS = [
    [-2, 0], [0, 2], [2, 0], [0, -2], [-2, 2], [2, 2], [2, -2], [-2, -2],
    [-3, 1], [1, 3], [3, -1], [-1, -3], [-3, -1], [-1, 3], [3, 1], [1, -3],
];

/** Gives one turn's orders. */
function play(Game $g): void
{
    bank($g);
    defend($g, ALARM_RADIUS2, SPARE_GUARDS, GUARD_REACH, GUARD);
    gather($g, ALL, GATHER_REACH, pasture($g), GUARD);
    explore($g, min(MOST_SCOUTS, 1 + intdiv(count($g->units), UNITS_PER_SCOUT)), SCOUT_BIAS, SHY);
    if ($g->ahead(SORTIE_UNITS, SORTIE_PERCENT)) {
        ring($g, GARRISON);
        raid($g, SORTIE);
    }
    ring($g, ALL);
    garrison($g, ALL, GUARD);
    resolve($g);
}

/** Blocks spawning by keeping a unit on each core until enough energy is saved. It stops when a threat appears. */
function bank(Game $g): void
{
    $saved = $g->energy >= BANK_ENERGY + $g->config->spawnCost;
    if (count($g->units) < BANK_UNITS || $saved || intruders($g, ALARM_RADIUS2)) {
        return;
    }
    foreach ($g->cores as $core) {
        if (isset($g->units[$core])) {
            hold($g->units[$core], GUARD);
        }
    }
}

/** The squared radius to gather in: the usual one, or a larger one if that contains too few nodes. */
function pasture(Game $g): int
{
    $nodes = $g->nodeTiles(fn (Node $node): bool => !$node->contested);
    $radius2 = GATHER_RADIUS2;
    while ($radius2 < ALL && $nodes && $g->within($g->home, $radius2, $nodes) < FEWEST_NODES) {
        $radius2 += intdiv($radius2, 4) + 1;
    }
    return $radius2;
}

function ring(Game $g, int $limit): void
{
    $tiles = [];
    foreach ($g->cores as $core) {
        foreach (POSTS as [$down, $across]) {
            $tiles[] = $g->at($g->row($core) + $down, $g->col($core) + $across);
        }
    }
    matchUp($g, $g->units, $limit, GUARD_REACH, GUARD, array_filter($tiles, fn (int $tile): bool => !$g->wall($tile)));
}
