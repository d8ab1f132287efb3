package kit;

import static kit.Paths.ALL;
import static kit.Paths.march;
import static kit.Paths.match;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Jobs give orders to units. Each job takes only free units, which have no order yet. */
public final class Jobs {
    // A node is nearby if it is at most this many steps more than the energy interval away.
    private static final int ERRAND_SLACK = 2;
    private static final int LAST_STAND_RADIUS2 = 20; // An enemy this near has almost reached the core.
    private static final int SEARCH_PARTY = 6; // How many units explore when a raid has no target.
    private static final int TURNS_PER_STEP = 6; // A scout walks one extra step for this many more turns unseen.
    private static final int SCOUT_SPACING = 16; // Scouts keep their goals this many steps apart if they can.

    private Jobs() {
    }

    /**
     * Sends up to limit units to the uncontested nodes within radius2 of a core, one unit to each node. No unit walks
     * more than reach steps. If there are more nodes than units, nearby charged nodes come first.
     */
    public static void gather(Game g, int limit, int reach, int radius2, Stance stance) {
        List<Unit> free = g.free();
        Predicate<Node> open = node -> !node.contested
                && (g.dist2(node.tile, g.home) <= radius2 || g.within(node.tile, radius2, g.cores) > 0);
        int nearby = Math.min(reach, g.config.energyInterval() + ERRAND_SLACK);
        List<Integer> served = Math.min(limit, free.size()) < g.nodeTiles(open).size()
                ? match(g, free, limit, nearby, stance, g.nodeTiles(open.and(node -> node.charged)))
                : List.of();
        match(g, free, limit - served.size(), reach, stance, g.nodeTiles(open.and(n -> !served.contains(n.tile))));
    }

    /** The enemies within radius2 of one of the player's cores. */
    public static List<Integer> intruders(Game g, int radius2) {
        return g.enemies.stream().filter(enemy -> g.within(enemy, radius2, g.cores) > 0).toList();
    }

    /**
     * Defends each core against enemies within radius2, with one unit per enemy plus spare more. If an enemy has almost
     * reached the core, they accept dying to kill it, whatever their stance.
     */
    public static void defend(Game g, int radius2, int spare, int reach, Stance stance) {
        for (int core : g.cores) {
            int count = g.within(core, radius2, g.enemies);
            if (count > 0) {
                int nearest = g.nearest(core, g.enemies);
                boolean lastStand = g.dist2(core, nearest) <= LAST_STAND_RADIUS2;
                int trade = lastStand ? Math.min(stance.trade(), Stance.FIERCE.trade()) : stance.trade();
                Stance defenderStance = new Stance(stance.win(), trade, stance.loss(), stance.detour());
                march(g, g.units, count + spare, reach, defenderStance, List.of(g.between(core, nearest)));
            }
        }
    }

    /** Brings up to limit units home. They stop a few steps away, so that new units can leave. */
    public static void garrison(Game g, int limit, Stance stance) {
        List<Unit> free = g.free();
        List<Integer> posts = g.cores.isEmpty() ? List.of(g.home) : g.cores;
        int ordered = march(g, free, limit, ALL, Stance.CAREFUL, posts);
        int stopSteps = 2 + Board.root(ordered);
        free.removeIf(unit -> !unit.busy);
        for (Unit unit : free) {
            unit.stance = stance;
            if (unit.steps <= stopSteps) {
                unit.steps = 0;
                unit.closer = new boolean[4];
            }
        }
    }

    /** Sends all free units to the nearest enemy core, or else to enemies. Otherwise a few explore. */
    public static void raid(Game g, Stance stance) {
        if (march(g, g.units, ALL, ALL, stance, g.enemyCores.isEmpty() ? g.enemies : g.enemyCores) == 0) {
            explore(g, SEARCH_PARTY, 0, stance);
        }
    }

    /**
     * Sends up to limit free units, last turn's scouts first, to the places that have been unseen the longest. outward
     * is the bonus for each step of distance from home, in tenths of a step. Below 0, scouts stay near home.
     */
    public static void explore(Game g, int limit, int outward, Stance stance) {
        List<Unit> free = g.free();
        free.sort(Comparator.comparing(unit -> unit.scouted == Board.NOWHERE));
        for (Unit unit : free.subList(0, Math.min(Math.max(0, limit), free.size()))) {
            if (unit.scouted == Board.NOWHERE || g.lookouts.get(unit.scouted) == g.turn) {
                unit.scouted = bestLookout(g, unit.tile, outward);
            }
            boolean guarded = stance.detour() && g.within(unit.scouted, Game.CONTEST_RADIUS2, g.enemies) > 0;
            if (!guarded && march(g, List.of(unit), 1, ALL, stance, List.of(unit.scouted)) == 1) {
                unit.lookout = unit.scouted;
            } else {
                g.lookouts.put(unit.scouted, g.turn); // It cannot be reached, so treat it as seen.
            }
        }
    }

    /** The best tile to explore next for a group that stands at from. */
    public static int frontier(Game g, int from) {
        return bestLookout(g, from, 0);
    }

    /** Turns the orders into moves. No two units end on one tile, and a core stays empty unless a unit holds it. */
    public static void resolve(Game g) {
        new Planner(g).plan();
    }

    private static int bestLookout(Game g, int from, int outward) {
        List<Unit> scouts = g.units.stream().filter(u -> u.scouted != Board.NOWHERE && u.tile != from).toList();
        int best = 0;
        int least = Integer.MAX_VALUE;
        for (Map.Entry<Integer, Integer> lookout : g.lookouts.entrySet()) {
            int tile = lookout.getKey();
            int steps = g.manhattan(from, tile) - (g.turn - lookout.getValue()) / TURNS_PER_STEP;
            for (Unit scout : scouts) {
                steps += Math.max(0, SCOUT_SPACING - g.manhattan(scout.scouted, tile));
            }
            int cost = 10 * steps - outward * g.manhattan(g.home, tile);
            if (cost < least && lookout.getValue() != g.turn && !g.wall(tile)) {
                best = tile;
                least = cost;
            }
        }
        return best;
    }
}
