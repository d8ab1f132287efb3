"""A bot written from the protocol's documentation. It walks north, and makes mistakes on request.

bot.py serve SECRET   prints its URL; the path /MISTAKE+MISTAKE/turn chooses the mistakes
bot.py lines MISTAKES    plays over standard input and output
"""

import base64
import gzip
import hashlib
import hmac
import json
import sys
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

answered: set[tuple[str, int]] = set()


def play(body: bytes, mistakes: set[str]) -> bytes:
    state = json.loads(body)
    this_turn = (state["match_id"], state["turn"])
    if "turn_zero" in mistakes and not state["turn"]:
        raise ValueError("the turn is missing")
    if "once" in mistakes and this_turn in answered:
        raise ValueError("that turn is over")
    if "needs_memory" in mistakes and state["turn"] and (state["match_id"], 0) not in answered:
        raise ValueError("unknown match")
    answered.add(this_turn)

    mine = [unit for unit in state["bots"] if unit["owner"] == 0]
    if "slow" in mistakes and len(mine) >= 100:
        time.sleep(60)
    direction = "north" if "long_direction" in mistakes else "N"
    if "nested" in mistakes:
        moves = [{"position": unit["position"], "direction": direction} for unit in mine]
    else:
        moves = [{"row": unit["row"], "col": unit["col"], "direction": direction} for unit in mine]
    if "idle" in mistakes:
        moves = []
    if "twice" in mistakes:
        moves += moves
    if "untidy" in mistakes:
        moves = [{**move, "row": float(move["row"]), "direction": "n", "why": "?"} for move in moves]
        return b"\xef\xbb\xbf" + json.dumps({"debug": {}, "moves": moves}).encode()
    if "not_json" in mistakes:
        return b"<h1>private words</h1>"
    if "huge" in mistakes:
        return json.dumps({"moves": moves, "log": "x" * 2**20}).encode()
    return json.dumps({"orders" if "no_moves" in mistakes else "moves": moves}).encode()


def sign(mistakes: set[str], fields: list[str], body: bytes) -> str:
    key = bytes.fromhex(sys.argv[2]) if "hex_key" in mistakes else sys.argv[2].encode()
    digest = body.decode() if "no_digest" in mistakes else hashlib.sha256(body).hexdigest()
    return hmac.new(key, ".".join([*fields, digest]).encode(), hashlib.sha256).hexdigest()


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def log_message(self, *args: object) -> None:
        pass

    def mistakes(self) -> set[str]:
        return set(self.path.split("/")[1].split("+"))

    def answer(self, status: int, body: bytes = b"", **headers: str) -> None:
        self.send_response(status)
        for name, value in {**headers, "Content_Length": str(len(body))}.items():
            self.send_header(name.replace("_", "-"), value)
        self.end_headers()
        self.wfile.write(body)

    def do_GET(self) -> None:
        self.answer(404 if "no_health" in self.mistakes() else 200)

    def is_genuine(self, body: bytes) -> bool:
        mistakes = self.mistakes()
        headers = dict(self.headers.items()) if "exact_case" in mistakes else self.headers
        fields = [headers.get(f"X-ACB-{name}", "0") for name in ("Match-Id", "Turn", "Timestamp")]
        if "any_time" not in mistakes and abs(time.time() - int(fields[2])) > 30:
            return False
        if "no_timestamp" in mistakes:
            fields.pop()
        if "reencode" in mistakes:
            body = json.dumps(json.loads(body)).encode()
        if "reencode_compact" in mistakes:
            body = json.dumps(json.loads(body), separators=(",", ":")).encode()
        given = headers.get("X-ACB-Signature")
        if given is None:
            return "optional_signature" in mistakes
        return hmac.compare_digest(given, sign(mistakes, fields, body))

    def signature(self, reply: bytes) -> str:
        mistakes = self.mistakes()
        fields = [self.headers["X-ACB-Match-Id"], self.headers["X-ACB-Turn"]]
        if "reply_timestamp" in mistakes:
            fields.append(self.headers["X-ACB-Timestamp"])
        if "blank_zero" in mistakes and fields[1] == "0":
            fields[1] = ""
        if "reencode_reply" in mistakes:
            reply = json.dumps(json.loads(reply), sort_keys=True, separators=(",", ":")).encode()
        signature = sign(mistakes, fields, b"" if "wrong_signature" in mistakes else reply)
        if "base64" in mistakes:
            return base64.b64encode(bytes.fromhex(signature)).decode()
        return signature.upper() if "untidy" in mistakes else signature

    def do_POST(self) -> None:
        mistakes = self.mistakes()
        body = self.rfile.read(int(self.headers["Content-Length"]))
        if "redirect" in mistakes:
            return self.answer(308, Location="/good/turn")
        if "trusting" not in mistakes and not self.is_genuine(body):
            return self.answer(403 if "forbidden" in mistakes else 401, b"private words")
        try:
            reply = play(body, mistakes)
        except (KeyError, ValueError) as error:
            return self.answer(500, f"private words: {error!r}".encode())
        if "unsigned" in mistakes:
            return self.answer(200, reply)
        if mistakes & {"untidy", "sign_compressed"}:
            compressed = gzip.compress(reply)
            signature = self.signature(compressed if "sign_compressed" in mistakes else reply)
            headers = {"X_ACB_Signature": signature, "Content_Encoding": "gzip", "Content_Type": "text/html"}
            return self.answer(200, compressed, **headers)
        return self.answer(200, reply, X_ACB_Signature=self.signature(reply), Content_Type="application/json")


class Server(ThreadingHTTPServer):
    request_queue_size = 128


def main() -> None:
    if sys.argv[1] == "serve":
        server = Server(("127.0.0.1", 0), Handler)
        print(f"http://127.0.0.1:{server.server_port}", flush=True)
        server.serve_forever()
    mistakes = set(sys.argv[2].split("+"))
    for line in sys.stdin.buffer:
        if "chatty" in mistakes:
            print("thinking", flush=True)
        sys.stdout.buffer.write(play(line, mistakes) + b"\r\n")
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    main()
