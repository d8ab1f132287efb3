<?php

declare(strict_types=1);

namespace Server;

/** An HTTP response. Its fields have the names that a Lambda function URL requires. */
final class Response
{
    /** @param array<string, string> $headers */
    public function __construct(
        public readonly int $statusCode,
        public readonly string $body,
        public readonly array $headers = ['Content-Type' => 'text/plain; charset=utf-8'],
    ) {
    }

    public static function refuse(int $status, string $reason): self
    {
        fwrite(STDERR, "status=$status $reason\n");
        return new self($status, "$reason\n");
    }
}
