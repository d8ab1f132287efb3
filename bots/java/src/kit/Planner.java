package kit;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Units that could fight choose first, starting with the one nearest to an enemy. In the first pass, called a sweep,
 * they all follow their orders, so that an attack that needs several units is found. In later sweeps they leave an
 * attack that would fail. Units that have a goal choose next. Units without one choose last, and move out of the way.
 */
final class Planner {
    // The costs of a move, not counting fights. A unit makes its cheapest move.
    private static final int CLOSER = -10;
    private static final int ASIDE = 10;
    private static final int STUCK = 11; // Staying despite a goal. A step aside costs less, as it may get past.
    private static final int SWAP = 15; // Two units that swap places have achieved nothing.
    private static final int OWN_CORE = 35;
    private static final int IN_RANGE = 500; // Entering an enemy's range, if the stance has detour set.
    private static final int CAPTURE = -200;
    private static final int RAM = 25; // Stepping onto an enemy's tile, where both would die.

    private static final int SWEEPS = 3; // How many times the units that could fight revise their moves.

    private final Game g;
    private final Map<Integer, Mover> claims = new HashMap<>();

    Planner(Game g) {
        this.g = g;
    }

    void plan() {
        List<Mover> movers = g.units.stream().map(unit -> new Mover(unit, g.random.below(4))).toList();
        Mover.findFoes(g, movers);
        List<Mover> fighters = movers.stream().filter(mover -> !mover.foes.isEmpty())
                .sorted(Comparator.comparingInt(mover -> mover.foeDist2)).toList();
        for (int sweep = 0; sweep <= SWEEPS; sweep++) {
            claims.clear();
            for (Mover mover : fighters) {
                choose(mover, sweep > 0);
            }
        }
        movers.stream().filter(mover -> mover.foes.isEmpty())
                .sorted(Comparator.comparingInt(mover -> mover.unit.steps > 0 ? mover.unit.steps : Paths.ALL))
                .forEachOrdered(mover -> choose(mover, false));
    }

    private void choose(Mover mover, boolean withRisk) {
        if (mover.to != Board.NOWHERE) {
            mover.engage(g, -1);
        }
        Direction best = Direction.STAY;
        int least = Integer.MAX_VALUE;
        for (int k = 0; k <= 4; k++) {
            Direction direction = Direction.of(k == 4 ? k : (mover.first + k) % 4);
            int to = g.next(mover.unit.tile, direction);
            if (claims.containsKey(to) || direction != Direction.STAY && g.wall(to)) {
                continue;
            }
            int cost = cost(mover.unit, direction, to) + (withRisk ? mover.risk(g, to) : 0);
            if (cost < least) {
                best = direction;
                least = cost;
            }
        }
        claim(mover, best);
    }

    private int cost(Unit unit, Direction direction, int to) {
        boolean stays = direction == Direction.STAY;
        if (stays && unit.holds) {
            return 0;
        }
        int cost = unit.steps > 0 ? STUCK : 0;
        if (!stays) {
            cost = unit.closer[direction.ordinal()] ? CLOSER : ASIDE;
        }
        if (claims.containsKey(unit.tile) && claims.get(unit.tile).unit.tile == to) {
            cost += SWAP;
        }
        if (g.cores.contains(to) && (stays || g.energy >= g.config.spawnCost() || unit.steps <= 1)) {
            cost += OWN_CORE;
        }
        if (unit.stance.detour() && !stays && g.safeTerrain[to] == Game.BLOCKED) {
            cost += IN_RANGE;
        }
        if (g.enemies.contains(to)) {
            return cost + RAM;
        }
        return g.enemyCores.contains(to) ? cost + CAPTURE : cost;
    }

    /** A mover with no free tile stays. The one that had claimed its tile then stays too, and so on. */
    private void claim(Mover mover, Direction direction) {
        mover.unit.move = direction;
        mover.to = g.next(mover.unit.tile, direction);
        mover.engage(g, 1);
        Mover displaced = claims.put(mover.to, mover);
        if (displaced != null) {
            displaced.engage(g, -1);
            claim(displaced, Direction.STAY);
        }
    }
}
