/** The positions of the parts of a clip's frame. The shorter side of the frame is 100 units long. */
export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** The optional parts of a frame. */
export interface Extras {
  score: boolean;
  curve: boolean;
  subtitles: boolean;
}

export interface Layout {
  board: Box;
  /** One for each seat. */
  names: Box[];
  curve: Box;
  logo: Box;
  /** Subtitles are aligned to the lower edge of this box. */
  subtitle: Box;
}

const MARGIN = 4;
const LOGO_HEIGHT = 5;

/** Rows are at most `tallest` high, and shrink to fit. */
function grid(box: Box, count: number, columns: number, tallest: number): Box[] {
  const width = (box.width - MARGIN * (columns - 1)) / columns;
  const height = Math.min(tallest, box.height / Math.ceil(count / columns));
  return Array.from({ length: count }, (_, i) => ({
    x: box.x + (i % columns) * (width + MARGIN),
    y: box.y + Math.floor(i / columns) * height,
    width,
    height,
  }));
}

/** The board on the left, and everything else in a column beside it. */
function wide(width: number, seats: number, curve: boolean): Layout {
  const column = { x: 100 + 1.5 * MARGIN, width: width - 100 - 3 * MARGIN };
  const names = grid({ ...column, y: 15, height: curve ? 33 : 52 }, seats, seats > 8 ? 2 : 1, 11);
  const top = names[seats - 1].y + names[0].height + 3;
  return {
    board: { x: 0, y: 0, width: 100, height: 100 },
    logo: { ...column, y: 6, height: LOGO_HEIGHT },
    names,
    curve: { ...column, y: top, height: 70 - top },
    subtitle: { ...column, y: 72, height: 23 },
  };
}

/** Leaves the top and the bottom empty, because phone apps put their own buttons there. */
function tall(seats: number): Layout {
  const column = { x: MARGIN, width: 100 - 2 * MARGIN };
  return {
    logo: { ...column, y: 9, height: LOGO_HEIGHT },
    names: grid({ ...column, y: 16, height: 18 }, seats, seats > 2 ? 2 : 1, 9),
    board: { x: 0, y: 36, width: 100, height: 100 },
    curve: { ...column, y: 138, height: 16 },
    subtitle: { ...column, y: 155, height: 19 },
  };
}

/** The board fills the remaining space. The curve is between the logo and the turn number. */
function square(seats: number, subtitles: boolean): Layout {
  const column = { x: MARGIN, width: 100 - 2 * MARGIN };
  const columns = Math.min(seats, seats === 4 ? 2 : 3);
  const namesHeight = seats > columns ? 11 : 7;
  const [top, bottom] = [namesHeight + 3, subtitles ? 78 : 91];
  return {
    names: grid({ ...column, y: 1.5, height: namesHeight }, seats, columns, 7),
    board: { x: 0, y: top, width: 100, height: bottom - top },
    subtitle: { ...column, y: 79, height: 12 },
    curve: { x: 34, y: 92, width: 38, height: 7 },
    logo: { ...column, y: 93.4, height: 4.2 },
  };
}

export function layOut(width: number, height: number, seats: number, { curve, subtitles }: Extras): Layout {
  if (width > height) return wide((width / height) * 100, seats, curve);
  return width < height ? tall(seats) : square(seats, subtitles);
}
