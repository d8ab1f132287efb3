/**
 * How willing a unit is to fight. win, trade and loss are the costs of a move after which it would kill and survive,
 * kill and die, or only die. A negative cost attracts the unit. For scale, one step toward its goal is worth 10. Each
 * move is scored twice, once as if the enemies stay and once as if they advance, and the costs are added.
 */
export interface Stance {
  readonly win: number;
  readonly trade: number;
  readonly loss: number;
  /** Makes its paths and moves avoid all tiles that are now in an enemy's attack range. */
  readonly detour?: boolean;
}

/** Avoids every fight. */
export const SHY: Stance = { win: 60, trade: 80, loss: 100, detour: true };
/** Takes only the fights that it wins. */
export const CAREFUL: Stance = { win: -15, trade: 40, loss: 80 };
/** Also accepts a trade, which is dying to kill an enemy. */
export const BOLD: Stance = { win: -20, trade: 0, loss: 60 };
/** Prefers a trade to not fighting. */
export const FIERCE: Stance = { win: -25, trade: -10, loss: 18 };
