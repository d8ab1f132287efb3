package kit;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Runs a strategy, and keeps one Game for each seat that it plays in a match. It is safe for concurrent use. */
public final class Bot {
    private static final int MAX_SEATS = 64; // Above this, the least recently used seat is forgotten.

    private final Consumer<Game> strategy;
    private final Map<List<String>, Seat> seats = new LinkedHashMap<>();

    private record Seat(String body, Game game, Reply reply) {
    }

    /** The answer to a turn, as JSON, and how many moves it has. */
    public record Reply(String body, int moves) {
    }

    public Bot(Consumer<Game> strategy) {
        this.strategy = strategy;
    }

    /** The reply to a request. Repeating the last request returns the same reply. */
    public synchronized Reply turn(String botId, String body) {
        if (botId.length() > Request.MAX_ID_LENGTH) {
            throw new BadRequest("the bot id has over " + Request.MAX_ID_LENGTH + " characters");
        }
        Request request = Request.parse(body);
        List<String> key = List.of(request.matchId(), botId);
        Seat seat = seats.remove(key); // If the strategy fails, its partly updated game is discarded.
        if (seat == null || !seat.body.equals(body)) {
            boolean goesOn = seat != null && request.turn() > seat.game.turn;
            Game game = goesOn && request.config().equals(seat.game.config) ? seat.game : new Game(request.config());
            game.observe(request);
            if (!game.units.isEmpty()) {
                strategy.accept(game);
            }
            seat = new Seat(body, game, reply(game));
        }
        seats.put(key, seat);
        if (seats.size() > MAX_SEATS) {
            seats.remove(seats.keySet().iterator().next());
        }
        return seat.reply;
    }

    private static Reply reply(Game g) {
        List<String> moves = g.units.stream().filter(unit -> unit.move != Direction.STAY)
                .map(unit -> "{\"row\":" + g.row(unit.tile) + ",\"col\":" + g.col(unit.tile)
                        + ",\"direction\":\"" + unit.move.name().charAt(0) + "\"}")
                .toList();
        return new Reply("{\"moves\":[" + String.join(",", moves) + "]}", moves.size());
    }
}
