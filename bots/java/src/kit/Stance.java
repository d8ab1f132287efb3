package kit;

/**
 * How willing a unit is to fight. win, trade and loss are the costs of a move after which it would kill and survive,
 * kill and die, or only die. A negative cost attracts the unit. For scale, one step toward its goal is worth 10. Each
 * move is scored twice, once as if the enemies stay and once as if they advance, and the costs are added. With detour,
 * it avoids all tiles that are now in an enemy's attack range.
 */
public record Stance(int win, int trade, int loss, boolean detour) {
    /** Avoids every fight. */
    public static final Stance SHY = new Stance(60, 80, 100, true);
    /** Takes only the fights that it wins. */
    public static final Stance CAREFUL = new Stance(-15, 40, 80, false);
    /** Also accepts a trade, which is dying to kill an enemy. */
    public static final Stance BOLD = new Stance(-20, 0, 60, false);
    /** Prefers a trade to not fighting. */
    public static final Stance FIERCE = new Stance(-25, -10, 18, false);
}
