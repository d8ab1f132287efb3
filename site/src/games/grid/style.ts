/** The board's colours and marks, shared with the diagrams in the docs. Paths fill a box from -1 to 1. */
export const COLOURS = {
  beyond: "#090b10",
  floor: "#0e121a",
  gridLine: "#161b26",
  wall: "#242c3b",
  wallEdge: "#394459",
  energy: "#ffd95e",
  emptyNode: "#94813f",
  razed: "#8b93a5",
};

export const SPARK = "M0-1Q.16-.16 1 0Q.16 .16 0 1Q-.16 .16-1 0Q-.16-.16 0-1z";
export const RING = "M-.85 0a.85 .85 0 1 0 1.7 0a.85 .85 0 1 0-1.7 0z";
export const CROSS = "M-.8-.8L.8 .8M.8-.8L-.8 .8";
