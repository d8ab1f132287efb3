/** How each seat looks. Shapes are SVG paths in a box from -1 to 1, so that seats differ by more than colour. */
interface SeatStyle {
  colour: string;
  path: string;
}

export const SEAT_STYLES: readonly SeatStyle[] = [
  { colour: "#5cb3ff", path: "M-.86 0a.86 .86 0 1 0 1.72 0a.86 .86 0 1 0-1.72 0z" }, // circle
  { colour: "#ff7a50", path: "M0-1L1 .82H-1z" }, // triangle
  { colour: "#3fdca6", path: "M-.76-.76H.76V.76H-.76z" }, // square
  { colour: "#ff92d0", path: "M0-1L1 0L0 1L-1 0z" }, // diamond
  { colour: "#eef1f7", path: "M-.32-.96h.64v.64h.64v.64h-.64v.64h-.64v-.64h-.64v-.64h.64z" }, // cross
  { colour: "#a487ff", path: "M-.9-.85H.9L.22 0L.9 .85H-.9L-.22 0z" }, // hourglass
];

export function seatStyle(seat: number): SeatStyle {
  return SEAT_STYLES[seat % SEAT_STYLES.length];
}
