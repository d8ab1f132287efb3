// Code generated from layers/games by "go generate ./site/...". DO NOT EDIT.

export interface Game {
  name: string;
  title: string;
  /** The numbers of players in its ladder's matches, smallest first. */
  formats: number[];
  /** Its dialects other than the standard one. */
  dialects: string[];
  /** The name of the page of the docs that describes its protocol. */
  manual: string;
  /** Its bots do not sign their replies. They prove who owns them with a token. */
  unsigned: boolean;
  /** A bot plays alone, and is ranked by its mean score. */
  solo: boolean;
}

/** The default game is first. */
export const GAMES: Game[] = [
  {
    name: "grid",
    title: "Grid",
    formats: [2, 3, 4, 6],
    dialects: ["nested"],
    manual: "protocol",
    unsigned: false,
    solo: false,
  },
  {
    name: "cube",
    title: "Cube",
    formats: [2, 3, 4, 6],
    dialects: [],
    manual: "cube",
    unsigned: true,
    solo: false,
  },
  {
    name: "life",
    title: "Life",
    formats: [2],
    dialects: [],
    manual: "life",
    unsigned: false,
    solo: false,
  },
  {
    name: "chase",
    title: "Chase",
    formats: [1],
    dialects: [],
    manual: "chase",
    unsigned: false,
    solo: true,
  },
];
