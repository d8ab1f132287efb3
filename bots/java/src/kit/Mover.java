package kit;

import java.util.ArrayList;
import java.util.List;

/**
 * A unit's planned move, with a prediction of its fight in two cases: the enemies stay, or they advance.
 *
 * A foe is an enemy that a unit could fight this turn. Its load is the number of the player's units in its attack
 * range. A unit dies if an enemy in range has the same load or a lower one.
 */
final class Mover {
    final Unit unit;
    /** Ties go to this direction, then clockwise, and last to STAY. */
    final int first;
    int to = Board.NOWHERE;
    int foeDist2 = Integer.MAX_VALUE;
    final List<Foe> foes = new ArrayList<>();

    /** An enemy, with its tile and its load in each of the two cases. */
    record Foe(int[] tiles, int[] loads) {
    }

    Mover(Unit unit, int first) {
        this.unit = unit;
        this.first = first;
    }

    /** Lists for each mover the enemies that could be in range after both have stepped. */
    static void findFoes(Game g, List<Mover> movers) {
        int contact2 = g.config.attackRadius2() + 4 * Board.root(g.config.attackRadius2()) + 4;
        for (int enemy : g.enemies) {
            List<Mover> near = movers.stream().filter(mover -> g.dist2(mover.unit.tile, enemy) <= contact2).toList();
            if (near.isEmpty()) {
                continue;
            }
            int target = g.nearest(enemy, near.stream().map(mover -> mover.unit.tile).toList());
            Foe foe = new Foe(new int[] {enemy, g.toward(enemy, target)}, new int[2]);
            for (Mover mover : near) {
                mover.foes.add(foe);
                mover.foeDist2 = Math.min(mover.foeDist2, g.dist2(mover.unit.tile, enemy));
            }
        }
    }

    /** Adds change, 1 or -1, to the load of each foe in range of the planned tile. */
    void engage(Game g, int change) {
        for (Foe foe : foes) {
            for (int k = 0; k < 2; k++) {
                if (g.dist2(to, foe.tiles[k]) <= g.config.attackRadius2()) {
                    foe.loads[k] += change;
                }
            }
        }
    }

    /** What the fight on a tile would cost it, given the other units' planned moves. */
    int risk(Game g, int tile) {
        int cost = 0;
        for (int k = 0; k < 2; k++) {
            int load = 0;
            int lightest = Integer.MAX_VALUE;
            for (Foe foe : foes) {
                if (g.dist2(tile, foe.tiles[k]) <= g.config.attackRadius2()) {
                    load++;
                    lightest = Math.min(lightest, foe.loads[k] + 1);
                }
            }
            if (load >= lightest) {
                cost += load == lightest ? unit.stance.trade() : unit.stance.loss();
            } else if (load > 0) {
                cost += unit.stance.win();
            }
        }
        return cost;
    }
}
