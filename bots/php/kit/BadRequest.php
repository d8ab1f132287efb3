<?php

declare(strict_types=1);

namespace Kit;

/** Thrown when a request body is not a valid turn of the grid game. */
final class BadRequest extends \RuntimeException
{
}
