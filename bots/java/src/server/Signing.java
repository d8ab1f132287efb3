package server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Secrets and signatures. */
public final class Signing {
    private static final String DEV_SECRET = "dev"; // The secret that acb uses by default. It is public.

    private Signing() {
    }

    public static boolean devMode() {
        return "1".equals(System.getenv("ACB_DEV"));
    }

    /** The secrets to accept: $ACB_SECRET, and in dev mode "dev". */
    public static List<String> secrets(boolean dev) {
        List<String> accepted = new ArrayList<>(List.of(System.getenv().getOrDefault("ACB_SECRET", "").strip()));
        accepted.removeAll(List.of("", DEV_SECRET));
        if (dev) {
            accepted.add(DEV_SECRET);
        }
        if (accepted.isEmpty()) {
            throw new IllegalStateException("no secret: set ACB_SECRET, or for local play pass --dev or --stdio");
        }
        return accepted;
    }

    /** Signs the fields and the body's digest, joined by dots. The key is the secret's text. */
    public static String sign(String secret, byte[] body, String... fields) {
        try {
            String digest = HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(body));
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(secret.getBytes(UTF_8), "HmacSHA256"));
            return HexFormat.of().formatHex(mac.doFinal((String.join(".", fields) + "." + digest).getBytes(UTF_8)));
        } catch (GeneralSecurityException error) {
            throw new IllegalStateException(error);
        }
    }

    /** Compares a received signature, in either letter case, with ours in constant time. */
    static boolean equal(String received, String ours) {
        return MessageDigest.isEqual(ours.getBytes(UTF_8), received.toLowerCase(Locale.ROOT).getBytes(UTF_8));
    }
}
