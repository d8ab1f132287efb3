package kit;

/** An energy node. A request lists a node only while it is charged. */
public final class Node {
    public final int tile;
    /** Whether it had energy when last seen, or has recharged since. */
    public boolean charged;
    /** An enemy was recently near it while no unit was collecting. */
    public boolean contested;

    int contestedUntil;

    Node(int tile) {
        this.tile = tile;
    }
}
