<?php

declare(strict_types=1);

namespace Kit;

/**
 * How willing a unit is to fight. win, trade and loss are the costs of a move after which it would kill and survive,
 * kill and die, or only die. A negative cost attracts the unit. For scale, one step toward its goal is worth 10. Each
 * move is scored twice, once as if the enemies stay and once as if they advance, and the costs are added. With detour,
 * it avoids all tiles that are now in an enemy's attack range.
 */
final class Stance
{
    public function __construct(
        public readonly int $win,
        public readonly int $trade,
        public readonly int $loss,
        public readonly bool $detour = false,
    ) {
    }
}
