"""A bot written from the protocol's text, which walks north and makes the slips that it is asked to.

bot.py serve SECRET   prints its URL; the path /SLIP+SLIP/turn chooses the slips
bot.py lines SLIPS    plays over standard input and output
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


def play(body: bytes, slips: set[str]) -> bytes:
    state = json.loads(body)
    this_turn = (state["match_id"], state["turn"])
    if "turn_zero" in slips and not state["turn"]:
        raise ValueError("the turn is missing")
    if "once" in slips and this_turn in answered:
        raise ValueError("that turn is over")
    if "needs_memory" in slips and state["turn"] and (state["match_id"], 0) not in answered:
        raise ValueError("unknown match")
    answered.add(this_turn)

    mine = [unit for unit in state["bots"] if unit["owner"] == 0]
    if "slow" in slips and len(mine) >= 100:
        time.sleep(60)
    direction = "north" if "long_direction" in slips else "N"
    if "nested" in slips:
        moves = [{"position": unit["position"], "direction": direction} for unit in mine]
    else:
        moves = [{"row": unit["row"], "col": unit["col"], "direction": direction} for unit in mine]
    if "idle" in slips:
        moves = []
    if "twice" in slips:
        moves += moves
    if "untidy" in slips:
        moves = [{**move, "row": float(move["row"]), "direction": "n", "why": "?"} for move in moves]
        return b"\xef\xbb\xbf" + json.dumps({"debug": {}, "moves": moves}).encode()
    if "not_json" in slips:
        return b"<h1>private words</h1>"
    if "huge" in slips:
        return json.dumps({"moves": moves, "log": "x" * 2**20}).encode()
    return json.dumps({"orders" if "no_moves" in slips else "moves": moves}).encode()


def sign(slips: set[str], fields: list[str], body: bytes) -> str:
    key = bytes.fromhex(sys.argv[2]) if "hex_key" in slips else sys.argv[2].encode()
    digest = body.decode() if "no_digest" in slips else hashlib.sha256(body).hexdigest()
    return hmac.new(key, ".".join([*fields, digest]).encode(), hashlib.sha256).hexdigest()


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def log_message(self, *args: object) -> None:
        pass

    def slips(self) -> set[str]:
        return set(self.path.split("/")[1].split("+"))

    def answer(self, status: int, body: bytes = b"", **headers: str) -> None:
        self.send_response(status)
        for name, value in {**headers, "Content_Length": str(len(body))}.items():
            self.send_header(name.replace("_", "-"), value)
        self.end_headers()
        self.wfile.write(body)

    def do_GET(self) -> None:
        self.answer(404 if "no_health" in self.slips() else 200)

    def is_genuine(self, body: bytes) -> bool:
        slips = self.slips()
        headers = dict(self.headers.items()) if "exact_case" in slips else self.headers
        fields = [headers.get(f"X-ACB-{name}", "0") for name in ("Match-Id", "Turn", "Timestamp")]
        if "any_time" not in slips and abs(time.time() - int(fields[2])) > 30:
            return False
        if "no_timestamp" in slips:
            fields.pop()
        if "reencode" in slips:
            body = json.dumps(json.loads(body)).encode()
        if "reencode_compact" in slips:
            body = json.dumps(json.loads(body), separators=(",", ":")).encode()
        given = headers.get("X-ACB-Signature")
        if given is None:
            return "optional_signature" in slips
        return hmac.compare_digest(given, sign(slips, fields, body))

    def signature(self, reply: bytes) -> str:
        slips = self.slips()
        fields = [self.headers["X-ACB-Match-Id"], self.headers["X-ACB-Turn"]]
        if "reply_timestamp" in slips:
            fields.append(self.headers["X-ACB-Timestamp"])
        if "blank_zero" in slips and fields[1] == "0":
            fields[1] = ""
        if "reencode_reply" in slips:
            reply = json.dumps(json.loads(reply), sort_keys=True, separators=(",", ":")).encode()
        signature = sign(slips, fields, b"" if "wrong_signature" in slips else reply)
        if "base64" in slips:
            return base64.b64encode(bytes.fromhex(signature)).decode()
        return signature.upper() if "untidy" in slips else signature

    def do_POST(self) -> None:
        slips = self.slips()
        body = self.rfile.read(int(self.headers["Content-Length"]))
        if "redirect" in slips:
            return self.answer(308, Location="/good/turn")
        if "trusting" not in slips and not self.is_genuine(body):
            return self.answer(403 if "forbidden" in slips else 401, b"private words")
        try:
            reply = play(body, slips)
        except (KeyError, ValueError) as error:
            return self.answer(500, f"private words: {error!r}".encode())
        if "unsigned" in slips:
            return self.answer(200, reply)
        if slips & {"untidy", "sign_packed"}:
            packed = gzip.compress(reply)
            signature = self.signature(packed if "sign_packed" in slips else reply)
            return self.answer(200, packed, X_ACB_Signature=signature, Content_Encoding="gzip", Content_Type="text/html")
        return self.answer(200, reply, X_ACB_Signature=self.signature(reply), Content_Type="application/json")


class Server(ThreadingHTTPServer):
    request_queue_size = 128


def main() -> None:
    if sys.argv[1] == "serve":
        server = Server(("127.0.0.1", 0), Handler)
        print(f"http://127.0.0.1:{server.server_port}", flush=True)
        server.serve_forever()
    slips = set(sys.argv[2].split("+"))
    for line in sys.stdin.buffer:
        if "chatty" in slips:
            print("thinking", flush=True)
        sys.stdout.buffer.write(play(line, slips) + b"\r\n")
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    main()
