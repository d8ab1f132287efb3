"""The random number generator, which is the same in every kit."""

_MASK = 0xFFFFFFFF


class Random:
    """xorshift32, seeded with the 32-bit FNV-1a hash of "{match_id}:{turn}"."""

    def __init__(self, match_id: str, turn: int) -> None:
        state = 2166136261
        for byte in f"{match_id}:{turn}".encode(errors="replace"):
            state = (state ^ byte) * 16777619 & _MASK
        self._state = max(state, 1)

    def below(self, n: int) -> int:
        """A number from 0 to n - 1."""
        self._state ^= self._state << 13 & _MASK
        self._state ^= self._state >> 17
        self._state ^= self._state << 5 & _MASK
        return self._state % n
