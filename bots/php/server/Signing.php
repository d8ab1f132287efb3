<?php

declare(strict_types=1);

namespace Server;

final class Signing
{
    private const DEV_SECRET = 'dev'; // The secret that acb uses by default. It is public.

    /** @return list<string> The secrets to accept: $ACB_SECRET, and in dev mode "dev". */
    public static function secrets(bool $dev): array
    {
        $accepted = array_diff([trim((string) getenv('ACB_SECRET'))], ['', self::DEV_SECRET]);
        if ($dev) {
            $accepted[] = self::DEV_SECRET;
        }
        return array_values($accepted)
            ?: throw new \RuntimeException('no secret: set ACB_SECRET, or for local play pass --dev or --stdio');
    }

    /** Signs the fields and the body's digest, joined by dots. The key is the secret's text. */
    public static function sign(string $secret, string $body, string ...$fields): string
    {
        return hash_hmac('sha256', implode('.', [...$fields, hash('sha256', $body)]), $secret);
    }
}
