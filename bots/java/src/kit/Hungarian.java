package kit;

import java.util.Arrays;
import java.util.function.IntBinaryOperator;

/** Solves the assignment problem by the Hungarian method. */
public final class Hungarian {
    private static final int INFINITY = 1 << 30;

    private Hungarian() {
    }

    /** Assigns a different column to each row at the lowest total cost. rows must not exceed cols. */
    public static int[] assign(int rows, int cols, IntBinaryOperator cost) {
        // Rows and columns count from 1 here; column 0 holds the row being placed.
        int[] rowPrice = new int[rows + 1];
        int[] colPrice = new int[cols + 1];
        int[] holder = new int[cols + 1];
        int[] via = new int[cols + 1];
        int[] slack = new int[cols + 1];
        for (int row = 1; row <= rows; row++) {
            boolean[] visited = new boolean[cols + 1];
            Arrays.fill(slack, INFINITY);
            holder[0] = row;
            int col = 0;
            while (holder[col] != 0) {
                visited[col] = true;
                int next = 0;
                int rise = INFINITY;
                for (int c = 1; c <= cols; c++) {
                    int reduced = cost.applyAsInt(holder[col] - 1, c - 1) - rowPrice[holder[col]] - colPrice[c];
                    if (!visited[c] && reduced < slack[c]) {
                        slack[c] = reduced;
                        via[c] = col;
                    }
                    if (!visited[c] && slack[c] < rise) {
                        next = c;
                        rise = slack[c];
                    }
                }
                for (int c = 0; c <= cols; c++) {
                    if (visited[c]) {
                        rowPrice[holder[c]] += rise;
                        colPrice[c] -= rise;
                    } else {
                        slack[c] -= rise;
                    }
                }
                col = next;
            }
            for (; col != 0; col = via[col]) {
                holder[col] = holder[via[col]];
            }
        }
        int[] chosen = new int[rows];
        for (int c = 1; c <= cols; c++) {
            if (holder[c] != 0) {
                chosen[holder[c] - 1] = c - 1;
            }
        }
        return chosen;
    }
}
