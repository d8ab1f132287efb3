<?php

declare(strict_types=1);

namespace Kit;

/** xorshift32, seeded with the 32-bit FNV-1a hash of "{matchId}:{turn}". Every kit uses the same generator. */
final class Random
{
    private int $state;

    public function __construct(string $matchId, int $turn)
    {
        $this->state = max(1, intval(hash('fnv1a32', "$matchId:$turn"), 16));
    }

    /** A number from 0 to n - 1. */
    public function below(int $n): int
    {
        $this->state ^= ($this->state << 13) & 0xFFFFFFFF;
        $this->state ^= $this->state >> 17;
        $this->state ^= ($this->state << 5) & 0xFFFFFFFF;
        return $this->state % $n;
    }
}
