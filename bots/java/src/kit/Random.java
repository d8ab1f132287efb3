package kit;

import java.nio.charset.StandardCharsets;

/** xorshift32, seeded with the 32-bit FNV-1a hash of "{matchId}:{turn}". Every kit uses the same generator. */
public final class Random {
    private int state;

    public Random(String matchId, int turn) {
        int hash = 0x811c9dc5;
        for (byte b : (matchId + ":" + turn).getBytes(StandardCharsets.UTF_8)) {
            hash = (hash ^ Byte.toUnsignedInt(b)) * 16777619;
        }
        state = hash == 0 ? 1 : hash;
    }

    /** A number from 0 to n - 1. */
    public int below(int n) {
        state ^= state << 13;
        state ^= state >>> 17;
        state ^= state << 5;
        return Integer.remainderUnsigned(state, n);
    }
}
