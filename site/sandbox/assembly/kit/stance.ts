/**
 * How willing a unit is to fight. win, trade and loss are the costs of a move after which it would kill and survive,
 * kill and die, or only die. A negative cost attracts the unit. For scale, one step toward its goal is worth 10.
 * With detour, it avoids all tiles that are now in an enemy's attack range.
 */
export class Stance {
  constructor(
    public win: i32,
    public trade: i32,
    public loss: i32,
    public detour: bool = false,
  ) {}
}

/** Avoids every fight. */
export const SHY = new Stance(60, 80, 100, true);
/** Takes only the fights that it wins. */
export const CAREFUL = new Stance(-15, 40, 80);
/** Also accepts a trade, which is dying to kill an enemy. */
export const BOLD = new Stance(-20, 0, 60);
/** Prefers a trade to not fighting. */
export const FIERCE = new Stance(-25, -10, 18);
