// The real socket.io-client 2 against `acb host --game cube`. $ACB names the binary.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import io from "socket.io-client";

const folder = mkdtempSync(join(tmpdir(), "acb-host-"));
const children = [];
let arena;
let players;

async function serve(...args) {
  const child = spawn(process.env.ACB, [...args, "--addr", "127.0.0.1:0"], { stdio: ["ignore", "pipe", "inherit"] });
  children.push(child);
  const [line] = await once(child.stdout, "data");
  return String(line).match(/http:\S+/)[0];
}

before(async () => {
  arena = await serve("host", "--game", "cube", "--out-dir", folder);
  players = [
    { name: "sapeur 💣", url: await serve("bot", "sapper") },
    { name: "drifter", url: `${await serve("bot", "drifter")}/any/path` },
  ];
});

after(async () => {
  const exits = await Promise.all(children.map((child) => child.kill("SIGINT") && once(child, "exit")));
  rmSync(folder, { recursive: true });
  assert.deepEqual(exits, Array(3).fill([0, null]));
});

const next = (socket, event) => new Promise((resolve) => socket.once(event, resolve));

for (const transports of [["polling", "websocket"], ["polling"], ["websocket"]]) {
  test(`a championship over ${transports.join(", then ")}`, { timeout: 120_000 }, async (t) => {
    const socket = io(arena, { transports, forceNew: true, reconnection: false });
    t.after(() => socket.close());
    let ticks = [];
    socket.on("NEXT_TICK", ({ gameInfo }) => ticks.push(gameInfo.currentTick));
    const ids = new Set();
    // The first games are played while the transport is being upgraded.
    while (ids.size < 20 || socket.io.engine.transport.name !== transports.at(-1)) {
      ticks = [];
      socket.emit("NEW_GAME", { setup: { maxNumOfTicks: 50, edgeLength: 4, numOfTasksPerTick: 2 }, players });
      const { id, result, winner, scores } = await next(socket, "GAME_ENDED");
      assert.ok(!ids.has(id));
      ids.add(id);
      assert.deepEqual(ticks, [...ticks.keys()]);
      assert.deepEqual(scores.map(({ name }) => name).sort(), ["drifter", "sapeur 💣"]);
      assert.equal(winner?.highScore, result === "WINNER_FOUND" ? ticks.length : undefined);
    }
    socket.emit("NEW_GAME", { setup: {}, players });
    assert.equal((await next(socket, "ERROR")).error, "INVALID_GAME_CONFIGURATION");

    const saved = readdirSync(folder).filter((file) => ids.has(file.slice("cube-".length, -".json.gz".length)));
    assert.equal(saved.length, ids.size);
    execFileSync(process.env.ACB, ["replay", "verify", join(folder, saved[0])]);
  });
}
