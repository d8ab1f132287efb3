<?php

declare(strict_types=1);

namespace Kit;

const TURNS_PER_STEP = 6; // A scout walks one extra step for this many more turns unseen.
const SCOUT_SPACING = 16; // Scouts keep their goals this many steps apart if they can.

/**
 * Sends up to limit free units, last turn's scouts first, to the places that have been unseen the longest. outward is
 * the bonus for each step of distance from home, in tenths of a step. Below 0, scouts stay near home.
 */
function explore(Game $g, int $limit, int $outward, Stance $stance): void
{
    $free = $g->free();
    usort($free, fn (Unit $a, Unit $b): int => is_null($a->scouted) <=> is_null($b->scouted));
    foreach (array_slice($free, 0, max(0, $limit)) as $unit) {
        if ($unit->scouted === null || $g->lookouts[$unit->scouted] === $g->turn) {
            $unit->scouted = frontier($g, $unit->tile, $outward);
        }
        $guarded = $stance->detour && $g->within($unit->scouted, Game::CONTEST_RADIUS2, $g->enemies) > 0;
        if (!$guarded && march($g, [$unit], 1, ALL, $stance, [$unit->scouted]) === 1) {
            $unit->lookout = $unit->scouted;
        } else {
            $g->lookouts[$unit->scouted] = $g->turn; // It cannot be reached, so treat it as seen.
        }
    }
}

/** The best tile to explore next for a group that stands at from. */
function frontier(Game $g, int $from, int $outward = 0): int
{
    $scouts = array_filter($g->units, fn (Unit $unit): bool => $unit->scouted !== null && $unit->tile !== $from);
    [$best, $least] = [0, PHP_INT_MAX];
    foreach ($g->lookouts as $tile => $seenAt) {
        if ($seenAt === $g->turn || $g->wall($tile)) {
            continue;
        }
        $steps = $g->manhattan($from, $tile) - intdiv($g->turn - $seenAt, TURNS_PER_STEP);
        foreach (array_column($scouts, 'scouted') as $goal) {
            $steps += max(0, SCOUT_SPACING - $g->manhattan($goal, $tile));
        }
        $cost = 10 * $steps - $outward * $g->manhattan($g->home, $tile);
        if ($cost < $least) {
            [$best, $least] = [$tile, $cost];
        }
    }
    return $best;
}
