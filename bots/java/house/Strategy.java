package bot;

import static kit.Paths.ALL;
import static kit.Paths.march;

import java.util.ArrayList;
import java.util.List;
import kit.Direction;
import kit.Game;
import kit.Hungarian;
import kit.Jobs;
import kit.Stance;
import kit.Unit;

/** hunter sends pairs of units to attack isolated enemies, avoids groups of enemies, and otherwise gathers. */
final class Strategy {
    private static final int HELP_RADIUS2 = 15; // It hunts an enemy that has no other enemy nearer than 4 tiles.
    private static final int GROUP_SIZE = 3; // It avoids any place with this many enemies
    private static final int GROUP_RADIUS2 = 25; // within this squared distance.
    private static final int LEAD_STEPS = 2; // A pair aims this many steps ahead of a moving enemy.
    private static final int HUNT_REACH = 24; // The most steps that a pair walks to an enemy.
    private static final int PAIR_RADIUS2 = 64; // The largest squared distance between the units of a new pair.
    private static final int MOST_PREY = 8;
    private static final int MOST_PAIRS = 16;
    private static final int GATHER_REACH = 35;
    private static final int SCOUTS = 8;
    private static final int SCOUT_BIAS = 0;
    private static final int ALARM_RADIUS2 = 49;
    private static final int SPARE_GUARDS = 2;
    private static final int GUARD_REACH = 20;
    private static final int RAID_UNITS = 30; // It raids once it has at least this many units,
    private static final int RAID_PERCENT = 150; // and at least this percentage of the enemies recently seen.
    private static final int HOME_GUARD = 1; // How many units stay at home during a raid.

    // The costs of a fight's outcomes. For scale, one step toward a goal is worth 10. See Stance.
    private static final int WIN_COST = -15;
    private static final int WORK_TRADE = 25;
    private static final int WORK_LOSS = 60;
    private static final int STALK_TRADE = 25;
    private static final int STALK_LOSS = 80;
    private static final int RAID_TRADE = -5;
    private static final int RAID_LOSS = 25;

    private static final Stance WORK = new Stance(WIN_COST, WORK_TRADE, WORK_LOSS, false);
    private static final Stance STALK = new Stance(WIN_COST, STALK_TRADE, STALK_LOSS, false);
    private static final Stance RAID = new Stance(WIN_COST, RAID_TRADE, RAID_LOSS, false);

    private Strategy() {
    }

    /** Gives one turn's orders. */
    static void play(Game g) {
        Jobs.defend(g, ALARM_RADIUS2, SPARE_GUARDS, GUARD_REACH, STALK);
        Jobs.gather(g, ALL, GATHER_REACH, ALL, WORK);
        hunt(g);
        Jobs.explore(g, SCOUTS, SCOUT_BIAS, Stance.SHY);
        Jobs.garrison(g, HOME_GUARD, STALK);
        if (g.ahead(RAID_UNITS, RAID_PERCENT)) {
            Jobs.raid(g, RAID);
        }
        march(g, g.units, ALL, ALL, STALK, g.nodeTiles(node -> node.contested && !crowded(g, node.tile)));
        Jobs.garrison(g, ALL, STALK);
        Jobs.resolve(g);
    }

    private static boolean crowded(Game g, int tile) {
        return g.within(tile, GROUP_RADIUS2, g.enemies) >= GROUP_SIZE;
    }

    private static void hunt(Game g) {
        List<Integer> prey = g.enemies.stream()
                .filter(enemy -> g.within(enemy, HELP_RADIUS2, g.enemies) == 1 && !crowded(g, enemy))
                .limit(MOST_PREY).map(enemy -> predict(g, enemy)).toList();
        List<List<Unit>> pairs = pairUp(g, g.free());
        // The columns after the pairs mean that nobody hunts this enemy.
        int[] chosen = Hungarian.assign(prey.size(), pairs.size() + prey.size(),
                (row, col) -> col < pairs.size() ? steps(g, pairs.get(col), prey.get(row)) : HUNT_REACH);
        for (int row = 0; row < chosen.length; row++) {
            if (chosen[row] < pairs.size()) {
                march(g, pairs.get(chosen[row]), 2, 2 * HUNT_REACH, STALK, List.of(prey.get(row)));
            }
        }
    }

    private static int steps(Game g, List<Unit> pair, int tile) {
        return Math.max(g.manhattan(pair.get(0).tile, tile), g.manhattan(pair.get(1).tile, tile));
    }

    private static int predict(Game g, int enemy) {
        Direction heading = g.heading(enemy);
        int tile = enemy;
        for (int step = 0; step < LEAD_STEPS && !g.wall(g.next(tile, heading)); step++) {
            tile = g.next(tile, heading);
        }
        return tile;
    }

    /** Pairs each unit, in order, with the nearest unit that has no partner yet. */
    private static List<List<Unit>> pairUp(Game g, List<Unit> single) {
        List<List<Unit>> pairs = new ArrayList<>();
        while (single.size() > 1 && pairs.size() < MOST_PAIRS) {
            Unit first = single.remove(0);
            Unit partner = g.unitAt.get(g.nearest(first.tile, single.stream().map(unit -> unit.tile).toList()));
            if (g.dist2(first.tile, partner.tile) <= PAIR_RADIUS2) {
                single.remove(partner);
                pairs.add(List.of(first, partner));
            }
        }
        return pairs;
    }
}
