"""Secrets and signatures."""

import hashlib
import hmac
import os

DEV_SECRET = "dev"  # The secret that acb uses by default. It is public.


def dev_mode() -> bool:
    return os.environ.get("ACB_DEV") == "1"


def secrets(dev: bool) -> list[str]:
    """The secrets to accept: $ACB_SECRET, and in dev mode "dev"."""
    secret = os.environ.get("ACB_SECRET", "").strip()
    accepted = [] if secret in ("", DEV_SECRET) else [secret]
    if dev:
        accepted.append(DEV_SECRET)
    if not accepted:
        raise SystemExit("no secret: set ACB_SECRET, or for local play pass --dev or --stdio")
    return accepted


def sign(secret: str, body: bytes, *fields: str) -> str:
    """Signs the fields and the body's digest, joined by dots. The key is the secret's text."""
    text = ".".join([*fields, hashlib.sha256(body).hexdigest()])
    return hmac.new(secret.encode(), text.encode(), hashlib.sha256).hexdigest()
