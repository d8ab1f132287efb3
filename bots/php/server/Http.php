<?php

declare(strict_types=1);

namespace Server;

use Kit\Request;

/** A minimal HTTP/1.1 server. Unlike `php -S`, it keeps the bot's memory between requests. */
final class Http
{
    private const MAX_HEAD_BYTES = 64 << 10;
    private const MAX_CONNECTIONS = 256; // Above this, the connection that has been idle longest is closed.

    /** @var array<int, resource> */
    private array $clients = [];
    /** @var array<int, string> */
    private array $unread = [];

    public function __construct(private readonly Endpoint $endpoint)
    {
    }

    /** Serves on $ACB_HOST and $PORT. In dev mode the default host is loopback. */
    public function listen(bool $dev): never
    {
        $port = (string) getenv('PORT');
        $address = (getenv('ACB_HOST') ?: ($dev ? '127.0.0.1' : '0.0.0.0')) . ':' . ($port === '' ? '8080' : $port);
        $server = @stream_socket_server("tcp://$address", $code, $cause)
            ?: throw new \RuntimeException("cannot listen on $address: $cause; set PORT to a free port");
        fwrite(STDERR, 'listening on http://' . stream_socket_get_name($server, false) . "\n");
        while (true) {
            [$ready, $none] = [[...$this->clients, $server], null];
            @stream_select($ready, $none, $none, null);
            foreach ($ready as $stream) {
                if ($stream === $server) {
                    $this->accept($server);
                } elseif (!$this->receive($stream)) {
                    $this->drop((int) $stream);
                }
            }
        }
    }

    /** @param resource $server */
    private function accept($server): void
    {
        $client = @stream_socket_accept($server, 0);
        if ($client) {
            stream_set_read_buffer($client, 0);
            stream_set_timeout($client, 1);
            $this->clients[(int) $client] = $client;
            $this->unread[(int) $client] = '';
        }
        if (count($this->clients) > self::MAX_CONNECTIONS) {
            $this->drop(array_keys($this->clients)[0]);
        }
    }

    private function drop(int $id): void
    {
        fclose($this->clients[$id]);
        unset($this->clients[$id], $this->unread[$id]);
    }

    /**
     * Answers each request that has arrived completely, and returns whether the connection stays open.
     * @param resource $client
     */
    private function receive($client): bool
    {
        $id = (int) $client;
        $bytes = (string) @fread($client, 1 << 16);
        unset($this->clients[$id]);
        $this->clients[$id] = $client;
        $this->unread[$id] .= $bytes;
        while (str_contains($this->unread[$id], "\r\n\r\n")) {
            $end = (int) strpos($this->unread[$id], "\r\n\r\n");
            $head = substr($this->unread[$id], 0, $end);
            preg_match_all('/\n([^:\r]+):[ \t]*([^\r]*)/', $head, $found);
            $headers = array_change_key_case(array_combine($found[1], $found[2]));
            $length = $headers['content-length'] ?? '0';
            if (isset($headers['transfer-encoding']) || !preg_match('/^\d{1,18}$/', $length)) {
                return self::send($client, Response::refuse(411, 'the request needs a Content-Length'), false);
            }
            if ((int) $length > Request::MAX_BYTES) {
                return self::send($client, Response::refuse(413, 'the request is over 4 MiB'), false);
            }
            if (strlen($this->unread[$id]) < $end + 4 + (int) $length) {
                return $bytes !== '';
            }
            $body = substr($this->unread[$id], $end + 4, (int) $length);
            $this->unread[$id] = substr($this->unread[$id], $end + 4 + (int) $length);
            [$method, $url, $version] = explode(' ', explode("\r\n", $head)[0]) + ['', '', ''];
            $keepAlive = $version === 'HTTP/1.1' && strtolower($headers['connection'] ?? '') !== 'close';
            if (!self::send($client, $this->endpoint->handle($method, $url, $headers, $body), $keepAlive)) {
                return false;
            }
        }
        return $bytes !== '' && strlen($this->unread[$id]) <= self::MAX_HEAD_BYTES;
    }

    /** @param resource $client */
    private static function send($client, Response $response, bool $keepAlive): bool
    {
        $text = "HTTP/1.1 $response->statusCode \r\nContent-Length: " . strlen($response->body) . "\r\n";
        foreach ($response->headers + ($keepAlive ? [] : ['Connection' => 'close']) as $name => $value) {
            $text .= "$name: $value\r\n";
        }
        $text .= "\r\n$response->body";
        return @fwrite($client, $text) === strlen($text) && $keepAlive;
    }
}
