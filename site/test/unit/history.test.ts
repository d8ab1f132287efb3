import { expect, test } from "vitest";
import { historyPage } from "../../src/data/history";

const TOTAL = 3210;

/** Bot a plays every match, and b every hundredth. */
function list(newest: number) {
  const numbers = Array.from({ length: 1000 }, (_, i) => newest - i);
  return {
    matches: numbers.map((number) => ({
      number,
      participants: [{ bot_id: "a" }, { bot_id: number % 100 ? "c" : "b" }],
    })),
  };
}

async function ask(page: number, bots: string[], depth = 5) {
  const read: number[] = [];
  const readFile = async (file: number) => {
    read.push(file);
    return list(file * 1000);
  };
  const { matches, ...rest } = await historyPage({ ...list(TOTAL), total: TOTAL }, readFile, { page, bots, depth });
  return { numbers: matches.map((match) => match.number), read, ...rest };
}

test.each([[[]], [["a"]]])("the pages list every match once, filtered by %j", async (bots) => {
  const numbers: number[] = [];
  for (let page = 1, more = true; more; page++) {
    const found = await ask(page, bots);
    numbers.push(...found.numbers);
    more = found.hasOlder;
  }
  expect(numbers).toEqual(Array.from({ length: TOTAL }, (_, i) => TOTAL - i));
});

test("a page reads only the files that it needs", async () => {
  expect((await ask(1, [])).read).toEqual([]);
  expect(await ask(129, [])).toMatchObject({ read: [1], hasOlder: false, total: TOTAL });
  expect(await ask(500, [])).toMatchObject({ read: [], numbers: [] });
});

test("a search for a pair goes back through the files, and says where it stopped", async () => {
  expect(await ask(2, ["a", "b"])).toMatchObject({ numbers: [700, 600, 500, 400, 300, 200, 100], total: 32 });
  expect(await ask(1, ["b", "c"], 2)).toMatchObject({ numbers: [], read: [3, 2], gaveUpAfter: 2210 });
});
