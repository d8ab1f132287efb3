<?php

declare(strict_types=1);

namespace Kit;

/** An energy node. A request lists a node only while it is charged. */
final class Node
{
    /** Whether it had energy when last seen, or has recharged since. */
    public bool $charged = true;
    /** An enemy was recently near it while no unit was collecting. */
    public bool $contested = false;
    public int $contestedUntil = 0;

    public function __construct(public readonly int $tile)
    {
    }
}
