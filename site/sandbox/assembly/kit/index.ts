// Everything that a grid bot needs except its strategy. It makes the same moves as the other kits' libraries.
export { Board, Direction, NOWHERE, Tile } from "./board";
export { explore, frontier } from "./explore";
export { Game } from "./game";
export { defend, garrison, gather, intruders, raid } from "./jobs";
export { ALL, hold, march, match } from "./paths";
export { EnergyNode, Unit } from "./pieces";
export { resolve } from "./plan";
export { BOLD, CAREFUL, FIERCE, SHY, Stance } from "./stance";
