<?php

declare(strict_types=1);

namespace Kit;

/**
 * Units that could fight choose first, starting with the one nearest to an enemy. In the first pass, called a sweep,
 * they all follow their orders, so that an attack that needs several units is found. In later sweeps they leave an
 * attack that would fail. Units that have a goal choose next. Units without one choose last, and move out of the way.
 */
final class Planner
{
    // The costs of a move, not counting fights. A unit makes its cheapest move.
    private const CLOSER = -10;
    private const ASIDE = 10;
    private const STUCK = 11; // Staying despite a goal. A step aside costs less, as it may get past.
    private const SWAP = 15; // Two units that swap places have achieved nothing.
    private const OWN_CORE = 35;
    private const IN_RANGE = 500; // Entering an enemy's range, if the stance has detour set.
    private const CAPTURE = -200;
    private const RAM = 25; // Stepping onto an enemy's tile, where both would die.

    private const SWEEPS = 3; // How many times the units that could fight revise their moves.

    private readonly Forecast $forecast;
    /** @var array<int, int> A unit's ties go to this direction, then clockwise, and last to STAY. */
    private readonly array $firsts;
    /** @var array<int, Unit> The unit that will end on each tile. */
    private array $claims = [];
    /** @var array<int, int> Where the unit on each tile will end. */
    private array $planned = [];

    public function __construct(private readonly Game $g)
    {
        $this->forecast = new Forecast($g);
        $this->firsts = array_map(fn (): int => $g->random->below(4), $g->units);
    }

    public function plan(): void
    {
        $contact = $this->forecast->contact;
        $fighters = array_intersect_key($this->g->units, $contact);
        usort($fighters, fn (Unit $a, Unit $b): int => $contact[$a->tile] <=> $contact[$b->tile]);
        for ($sweep = 0; $sweep <= self::SWEEPS; $sweep++) {
            $this->claims = [];
            foreach ($fighters as $unit) {
                $this->choose($unit, $sweep > 0);
            }
        }
        $others = array_diff_key($this->g->units, $contact);
        usort($others, fn (Unit $a, Unit $b): int => ($a->steps ?: ALL) <=> ($b->steps ?: ALL));
        foreach ($others as $unit) {
            $this->choose($unit, false);
        }
    }

    private function choose(Unit $unit, bool $withRisk): void
    {
        $this->withdraw($unit);
        [$best, $least] = [Board::STAY, PHP_INT_MAX];
        for ($k = 0; $k <= Board::STAY; $k++) {
            $direction = $k === Board::STAY ? $k : ($this->firsts[$unit->tile] + $k) % 4;
            $to = $this->g->next($unit->tile, $direction);
            if (isset($this->claims[$to]) || ($direction !== Board::STAY && $this->g->wall($to))) {
                continue;
            }
            $cost = $this->cost($unit, $direction, $to) + ($withRisk ? $this->forecast->risk($unit, $to) : 0);
            if ($cost < $least) {
                [$best, $least] = [$direction, $cost];
            }
        }
        $this->claim($unit, $best);
    }

    private function cost(Unit $unit, int $direction, int $to): int
    {
        [$g, $stays] = [$this->g, $direction === Board::STAY];
        if ($stays && $unit->holds) {
            return 0;
        }
        $cost = match (true) {
            $stays => $unit->steps > 0 ? self::STUCK : 0,
            in_array($direction, $unit->closer, true) => self::CLOSER,
            default => self::ASIDE,
        };
        if (($this->claims[$unit->tile]->tile ?? null) === $to) {
            $cost += self::SWAP;
        }
        if (in_array($to, $g->cores, true) && ($stays || $g->energy >= $g->config->spawnCost || $unit->steps <= 1)) {
            $cost += self::OWN_CORE;
        }
        if ($unit->stance->detour && !$stays && $g->safeTerrain[$to] === Game::BLOCKED) {
            $cost += self::IN_RANGE;
        }
        if (in_array($to, $g->enemies, true)) {
            return $cost + self::RAM;
        }
        return in_array($to, $g->enemyCores, true) ? $cost + self::CAPTURE : $cost;
    }

    /** A unit with no free tile stays. The one that had claimed its tile then stays too, and so on. */
    private function claim(Unit $unit, int $direction): void
    {
        $to = $this->g->next($unit->tile, $direction);
        $this->planned[$unit->tile] = $to;
        $this->forecast->engage($unit, $to, 1);
        $displaced = $this->claims[$to] ?? null;
        $this->claims[$to] = $unit;
        $unit->move = $direction;
        if ($displaced) {
            $this->withdraw($displaced);
            $this->claim($displaced, Board::STAY);
        }
    }

    private function withdraw(Unit $unit): void
    {
        if (isset($this->planned[$unit->tile])) {
            $this->forecast->engage($unit, $this->planned[$unit->tile], -1);
        }
    }
}
