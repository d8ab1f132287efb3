/** A replay says who died. This works out who killed them. */
import type { Board } from "./board";
import { seatOf, tileOf } from "./units";

export interface Death {
  /** The unit when it died, with its last steps. */
  unit: number;
  /** The enemies that killed it, after their moves. A collision has none. */
  killers: number[];
  /** The seats that had it in range, and so count it as a kill. */
  credited: number[];
}

export function explainDeaths(board: Board, dead: number[], survivors: Iterable<number>): Death[] {
  if (dead.length === 0) return [];
  const fighters = new Map<number, number>();
  const collisions = new Set<number>();
  for (const unit of [...dead, ...survivors]) {
    if (fighters.has(tileOf(unit))) collisions.add(tileOf(unit));
    fighters.set(tileOf(unit), unit);
  }
  for (const tile of collisions) fighters.delete(tile);

  const enemiesOf = (unit: number): number[] => {
    const enemies: number[] = [];
    const offsets = board.attackOffsets;
    for (let i = 0; i < offsets.length; i += 2) {
      const other = fighters.get(board.offset(tileOf(unit), offsets[i], offsets[i + 1]));
      if (other !== undefined && seatOf(other) !== seatOf(unit)) enemies.push(other);
    }
    return enemies;
  };
  return dead.map((unit) => {
    const enemies = collisions.has(tileOf(unit)) ? [] : enemiesOf(unit);
    return {
      unit,
      killers: enemies.filter((enemy) => enemiesOf(enemy).length <= enemies.length),
      credited: [...new Set(enemies.map(seatOf))],
    };
  });
}
