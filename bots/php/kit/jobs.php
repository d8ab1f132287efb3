<?php

// Jobs give orders to units. Each job takes only free units, which have no order yet.

declare(strict_types=1);

namespace Kit;

const ERRAND_SLACK = 2; // A node is nearby if it is at most this many steps more than the energy interval away.
const LAST_STAND_RADIUS2 = 20; // An enemy this near has almost reached the core.
const SEARCH_PARTY = 6; // How many units explore when a raid has no target.

/**
 * Sends up to limit units to the uncontested nodes within radius2 of a core, one unit to each node. No unit walks more
 * than reach steps. If there are more nodes than units, nearby charged nodes come first.
 */
function gather(Game $g, int $limit, int $reach, int $radius2, Stance $stance): void
{
    [$free, $bases, $served] = [$g->free(), [$g->home, ...$g->cores], []];
    $nodes = $g->nodeTiles(fn (Node $node): bool => !$node->contested && $g->within($node->tile, $radius2, $bases) > 0);
    if (min($limit, count($free)) < count($nodes)) {
        $charged = array_filter($nodes, fn (int $tile): bool => $g->nodes[$tile]->charged);
        $served = matchUp($g, $free, $limit, min($reach, $g->config->energyInterval + ERRAND_SLACK), $stance, $charged);
    }
    matchUp($g, $free, $limit - count($served), $reach, $stance, array_diff($nodes, $served));
}

/** @return list<int> The enemies within radius2 of one of the player's cores. */
function intruders(Game $g, int $radius2): array
{
    return array_values(array_filter($g->enemies, fn (int $tile): bool => $g->within($tile, $radius2, $g->cores) > 0));
}

/**
 * Defends each core against enemies within radius2, with one unit per enemy plus spare more. If an enemy has almost
 * reached the core, they accept dying to kill it, whatever their stance.
 */
function defend(Game $g, int $radius2, int $spare, int $reach, Stance $stance): void
{
    foreach ($g->cores as $core) {
        $count = $g->within($core, $radius2, $g->enemies);
        if ($count > 0) {
            [$nearest, $trade] = [$g->nearest($core, $g->enemies), $stance->trade];
            if ($g->dist2($core, $nearest) <= LAST_STAND_RADIUS2) {
                $trade = min($trade, FIERCE->trade);
            }
            $defenderStance = new Stance($stance->win, $trade, $stance->loss, $stance->detour);
            march($g, $g->units, $count + $spare, $reach, $defenderStance, [$g->between($core, $nearest)]);
        }
    }
}

/** Brings up to limit units home. They stop a few steps away, so that new units can leave. */
function garrison(Game $g, int $limit, Stance $stance): void
{
    $free = $g->free();
    $ordered = march($g, $free, $limit, ALL, CAREFUL, $g->cores ?: [$g->home]);
    $stopSteps = 2 + Board::root($ordered);
    foreach ($free as $unit) {
        if ($unit->busy) {
            $unit->stance = $stance;
            if ($unit->steps <= $stopSteps) {
                [$unit->steps, $unit->closer] = [0, []];
            }
        }
    }
}

/** Sends all free units to the nearest enemy core, or else to enemies. Otherwise a few explore. */
function raid(Game $g, Stance $stance): void
{
    if (march($g, $g->units, ALL, ALL, $stance, $g->enemyCores ?: $g->enemies) === 0) {
        explore($g, SEARCH_PARTY, 0, $stance);
    }
}
