package kit;

/** Thrown when a request body is not a valid turn of the grid game. */
public final class BadRequest extends RuntimeException {
    private static final long serialVersionUID = 1;

    BadRequest(String cause) {
        super("the request is not a turn of the grid game: " + cause);
    }
}
