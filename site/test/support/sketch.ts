/** A one-turn replay with a core and its unit at each letter of a text picture. "/" separates the rows. */
export function sketch(picture: string, turn: object = {}) {
  const cores = picture
    .split("/")
    .flatMap((line, row) => [...line].map((letter, col) => ({ pos: [row, col], owner: "ABC".indexOf(letter) })))
    .filter((core) => core.owner >= 0);
  return {
    version: 1,
    game: "grid",
    players: [{ name: "a" }, { name: "b" }, { name: "c" }],
    config: { rows: 30, cols: 30, vision_radius2: 49, attack_radius2: 5, spawn_cost: 3 },
    map: { cores },
    result: { winner: null, condition: "turn_limit", places: [1, 1, 1] },
    turns: [{ scores: [1, 1, 1], ...turn }],
  };
}
