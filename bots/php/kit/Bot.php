<?php

declare(strict_types=1);

namespace Kit;

/** Runs a strategy, and keeps one Game for each seat that it plays in a match. */
final class Bot
{
    private const MAX_SEATS = 64; // Above this, the least recently used seat is forgotten.

    /** @var array<string, array{string, Game}> */
    private array $seats = [];

    /** @param \Closure(Game): void $strategy */
    public function __construct(private readonly \Closure $strategy)
    {
    }

    /**
     * The moves for a request. Repeating the last request returns the same moves.
     * @return list<array{row: int, col: int, direction: string}>
     */
    public function turn(string $botId, string $body): array
    {
        if (strlen($botId) > Request::MAX_ID_BYTES) {
            throw new BadRequest('the bot id has over ' . Request::MAX_ID_BYTES . ' bytes');
        }
        $request = new Request($body);
        $key = serialize([$request->matchId, $botId]);
        [$lastBody, $game] = $this->seats[$key] ?? ['', null];
        unset($this->seats[$key]); // If the strategy fails, its partly updated game is discarded.
        if (!$game || $body !== $lastBody) {
            if (!$game || $request->turn <= $game->turn || $request->config != $game->config) {
                $game = new Game($request->config);
            }
            $game->observe($request);
            if ($game->units) {
                ($this->strategy)($game);
            }
        }
        $this->seats[$key] = [$body, $game];
        $this->seats = array_slice($this->seats, -self::MAX_SEATS);
        $moves = [];
        foreach ($game->units as $tile => $unit) {
            if ($unit->move !== Board::STAY) {
                $moves[] = ['row' => $game->row($tile), 'col' => $game->col($tile), 'direction' => 'NESW'[$unit->move]];
            }
        }
        return $moves;
    }
}
