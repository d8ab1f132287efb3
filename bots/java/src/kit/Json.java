package kit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads JSON as maps, lists, strings, doubles, booleans and null. */
public final class Json {
    private static final int MAX_DEPTH = 64;

    private final String text;
    private int at;

    private Json(String text) {
        this.text = text;
    }

    public static Object parse(String text) {
        Json reader = new Json(text);
        reader.skip("\uFEFF");
        Object value = reader.value(0);
        reader.require(text.substring(reader.at).isBlank());
        return value;
    }

    /** An object's field, or null. */
    public static Object get(Object data, String key) {
        return data instanceof Map<?, ?> fields ? fields.get(key) : null;
    }

    private Object value(int depth) {
        require(depth < MAX_DEPTH);
        if (skip("{")) {
            Map<String, Object> fields = new HashMap<>();
            while (!skip("}")) {
                require((fields.isEmpty() || skip(",")) && skip("\""));
                String key = string();
                require(skip(":"));
                fields.put(key, value(depth + 1));
            }
            return fields;
        }
        if (skip("[")) {
            List<Object> items = new ArrayList<>();
            while (!skip("]")) {
                require(items.isEmpty() || skip(","));
                items.add(value(depth + 1));
            }
            return items;
        }
        return skip("\"") ? string() : word();
    }

    private Object word() {
        int start = at;
        while (at < text.length() && ",]} \t\r\n".indexOf(text.charAt(at)) < 0) {
            at++;
        }
        try {
            return switch (text.substring(start, at)) {
                case "null" -> null;
                case "true" -> true;
                case "false" -> false;
                default -> Double.valueOf(text.substring(start, at));
            };
        } catch (NumberFormatException error) {
            throw syntaxError();
        }
    }

    private String string() {
        StringBuilder string = new StringBuilder();
        for (char c = take(); c != '"'; c = take()) {
            string.append(c == '\\' ? escape(take()) : c);
        }
        return string.toString();
    }

    private char escape(char kind) {
        if (kind != 'u') {
            int index = "\"\\/bfnrt".indexOf(kind);
            require(index >= 0);
            return "\"\\/\b\f\n\r\t".charAt(index);
        }
        String digits = new String(new char[] {take(), take(), take(), take()});
        require(digits.matches("\\p{XDigit}+"));
        return (char) Integer.parseInt(digits, 16);
    }

    private char take() {
        require(at < text.length());
        char next = text.charAt(at);
        at++;
        return next;
    }

    private boolean skip(String token) {
        while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
            at++;
        }
        boolean found = text.startsWith(token, at);
        at += found ? token.length() : 0;
        return found;
    }

    private void require(boolean condition) {
        if (!condition) {
            throw syntaxError();
        }
    }

    private BadRequest syntaxError() {
        return new BadRequest("bad JSON at character " + at);
    }
}
