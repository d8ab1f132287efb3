import { Tile } from "./board";
import { Scanner } from "./scanner";

/** A match's settings. */
export class Config {
  rows: i32 = 0;
  cols: i32 = 0;
  maxTurns: i32 = 0;
  visionRadius2: i32 = 0;
  attackRadius2: i32 = 0;
  spawnCost: i32 = 0;
  energyInterval: i32 = 0;
}

/** An entry of one of a request's lists. The player is owner 0. */
export class Sighting {
  row: i32 = 0;
  col: i32 = 0;
  tile: Tile = 0;
  owner: i32 = 0;
  active: bool = false;
}

/** The player's own energy and score. */
export class You {
  energy: i32 = 0;
  score: i32 = 0;
}

/** What the arena sends each turn. */
export class Request {
  matchId: string = "";
  turn: i32 = 0;
  config: Config = new Config();
  you: You = new You();
  bots: Sighting[] = [];
  energy: Sighting[] = [];
  cores: Sighting[] = [];
  walls: Sighting[] = [];
  dead: Sighting[] = [];

  constructor(body: usize, length: i32) {
    const json = new Scanner(body, body + length);
    for (json.enter(); json.field(); ) {
      if (json.is("match_id")) this.matchId = json.text();
      else if (json.is("turn")) this.turn = json.integer();
      else if (json.is("config")) readConfig(json, this.config);
      else if (json.is("you")) readYou(json, this.you);
      else if (json.is("bots")) readList(json, this.bots);
      else if (json.is("energy")) readList(json, this.energy);
      else if (json.is("cores")) readList(json, this.cores);
      else if (json.is("walls")) readList(json, this.walls);
      else if (json.is("dead")) readList(json, this.dead);
      else json.skip();
    }
    assert(this.config.rows > 0 && this.config.cols > 0, "the request has no config");
    const lists = [this.bots, this.energy, this.cores, this.walls, this.dead];
    for (let i = 0; i < lists.length; i++) place(lists[i], this.config.cols);
  }
}

function readConfig(json: Scanner, config: Config): void {
  for (json.enter(); json.field(); ) {
    if (json.is("rows")) config.rows = json.integer();
    else if (json.is("cols")) config.cols = json.integer();
    else if (json.is("max_turns")) config.maxTurns = json.integer();
    else if (json.is("vision_radius2")) config.visionRadius2 = json.integer();
    else if (json.is("attack_radius2")) config.attackRadius2 = json.integer();
    else if (json.is("spawn_cost")) config.spawnCost = json.integer();
    else if (json.is("energy_interval")) config.energyInterval = json.integer();
    else json.skip();
  }
}

function readYou(json: Scanner, you: You): void {
  for (json.enter(); json.field(); ) {
    if (json.is("energy")) you.energy = json.integer();
    else if (json.is("score")) you.score = json.integer();
    else json.skip();
  }
}

function readList(json: Scanner, list: Sighting[]): void {
  for (json.enter(); json.more(); ) {
    const seen = new Sighting();
    for (json.enter(); json.field(); ) {
      if (json.is("row")) seen.row = json.integer();
      else if (json.is("col")) seen.col = json.integer();
      else if (json.is("owner")) seen.owner = json.integer();
      else if (json.is("active")) seen.active = json.flag();
      else json.skip();
    }
    list.push(seen);
  }
}

function place(list: Sighting[], cols: i32): void {
  for (let i = 0; i < list.length; i++) {
    const seen = list[i];
    seen.tile = seen.row * cols + seen.col;
  }
}
