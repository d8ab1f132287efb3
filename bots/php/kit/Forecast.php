<?php

declare(strict_types=1);

namespace Kit;

/**
 * Predicts this turn's fights in two cases: the enemies stay, or they advance. Units are identified by their tiles.
 *
 * A foe is an enemy that a unit could fight this turn. Its load is the number of the player's units in its attack
 * range. A unit dies if an enemy in range has the same load or a lower one.
 */
final class Forecast
{
    /** @var array<int, int> For each unit that could meet an enemy, the squared distance to the nearest. */
    public array $contact = [];
    /** @var array<int, list<int>> For each unit, the enemies that could be in range after both have stepped. */
    private array $foes = [];
    /** @var array<int, array<int, int>> For each of the two cases, each enemy's tile. */
    private array $tiles = [[], []];
    /** @var array<int, array<int, int>> For each of the two cases, each enemy's load. */
    private array $loads = [[], []];

    public function __construct(private readonly Game $g)
    {
        $contact2 = $g->config->attackRadius2 + 4 * Board::root($g->config->attackRadius2) + 4;
        foreach ($g->enemies as $foe => $enemy) {
            $nearby = [];
            foreach (array_keys($g->units) as $tile) {
                $dist2 = $g->dist2($tile, $enemy);
                if ($dist2 <= $contact2) {
                    $this->contact[$tile] = min($dist2, $this->contact[$tile] ?? $dist2);
                    $this->foes[$tile][] = $foe;
                    $nearby[] = $tile;
                }
            }
            $this->tiles[0][$foe] = $enemy;
            $this->tiles[1][$foe] = $nearby ? $g->toward($enemy, $g->nearest($enemy, $nearby)) : $enemy;
            $this->loads[0][$foe] = $this->loads[1][$foe] = 0;
        }
    }

    /** Adds change, 1 or -1, to the load of each foe in range of the unit's planned tile. */
    public function engage(Unit $unit, int $to, int $change): void
    {
        foreach ([0, 1] as $case) {
            foreach ($this->inRange($unit, $to, $case) as $foe) {
                $this->loads[$case][$foe] += $change;
            }
        }
    }

    /** What the fight on a tile would cost a unit, given the other units' planned moves. */
    public function risk(Unit $unit, int $to): int
    {
        $cost = 0;
        foreach ([0, 1] as $case) {
            $foes = $this->inRange($unit, $to, $case);
            if ($foes) {
                $lightest = 1 + min(array_map(fn (int $foe): int => $this->loads[$case][$foe], $foes));
                $cost += match (count($foes) <=> $lightest) {
                    -1 => $unit->stance->win,
                    0 => $unit->stance->trade,
                    1 => $unit->stance->loss,
                };
            }
        }
        return $cost;
    }

    /** @return list<int> */
    private function inRange(Unit $unit, int $tile, int $case): array
    {
        $foes = [];
        foreach ($this->foes[$unit->tile] ?? [] as $foe) {
            if ($this->g->dist2($tile, $this->tiles[$case][$foe]) <= $this->g->config->attackRadius2) {
                $foes[] = $foe;
            }
        }
        return $foes;
    }
}
