"""A small client for rust-analyzer, over the language server protocol on its standard streams."""

import json
import os
import queue
import subprocess
import threading
from pathlib import Path

SECONDS_FOR_AN_ANSWER = 240
# What the server answers when the text has changed under a request. Asking again is the cure.
RETRY = {-32800, -32801, -32802}


class Refused(Exception):
    """The server has answered a request with an error."""


class Server:
    def __init__(self, root):
        self.process = subprocess.Popen(
            ["rust-analyzer"],
            cwd=root,
            env={**os.environ, "RA_LOG": "error"},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        self.inbox, self.last_id = queue.Queue(), 0
        threading.Thread(target=self._read, daemon=True).start()
        options = {
            "checkOnSave": False,
            "cachePriming": {"enable": False},
            "cargo": {"allTargets": False},
        }
        capabilities = {
            "general": {"positionEncodings": ["utf-32"]},
            "experimental": {"serverStatusNotification": True},
            "textDocument": {"hover": {"contentFormat": ["markdown"]}, "diagnostic": {}},
        }
        self.request(
            "initialize",
            rootUri=Path(root).as_uri(),
            capabilities=capabilities,
            initializationOptions=options,
        )
        self.notify("initialized")
        status = {}
        while not status.get("quiescent"):
            message = self._next()
            if message.get("method") == "experimental/serverStatus":
                status = message["params"]
        assert status["health"] == "ok", status

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        self.process.stdin.close()

    def notify(self, method, **params):
        self._send(method=method, params=params)

    def request(self, method, **params):
        for _ in range(20):
            self.last_id += 1
            self._send(id=self.last_id, method=method, params=params)
            answer = self._next()
            while "method" in answer or answer.get("id") != self.last_id:
                answer = self._next()
            if "error" not in answer:
                return answer["result"]
            if answer["error"]["code"] not in RETRY:
                break
        raise Refused(answer["error"]["message"])

    def _send(self, **message):
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def _next(self):
        message = self.inbox.get(timeout=SECONDS_FOR_AN_ANSWER)
        assert message is not None, "rust-analyzer has stopped"
        if "method" in message and "id" in message:
            self._send(id=message["id"], result=None)
        return message

    def _read(self):
        while header := self.process.stdout.readline():
            while self.process.stdout.readline().strip():
                pass
            self.inbox.put(json.loads(self.process.stdout.read(int(header.split(b":")[1]))))
        self.inbox.put(None)


class Document:
    """An open file. A place in it is named by a piece of its text, with `‸` for the cursor."""

    def __init__(self, server, path):
        self.server, self.text, self.version = server, Path(path).read_text(), 0
        self.id = {"uri": Path(path).as_uri()}
        opened = {**self.id, "languageId": "rust", "version": 0, "text": self.text}
        server.notify("textDocument/didOpen", textDocument=opened)

    def write(self, text):
        self.text, self.version = text, self.version + 1
        self.server.notify(
            "textDocument/didChange",
            textDocument={**self.id, "version": self.version},
            contentChanges=[{"text": text}],
        )

    def offset(self, place):
        plain = place.replace("‸", "")
        assert self.text.count(plain) == 1, f"`{plain}` is not in the text just once"
        return self.text.index(plain) + place.index("‸")

    def errors(self):
        """Each error and warning of the server's own, with the text that it underlines."""
        found = self.server.request("textDocument/diagnostic", textDocument=self.id)["items"]
        return [(self._text(it["range"]), it["message"]) for it in found if it["severity"] <= 2]

    def hover(self, place):
        hover = self._ask("textDocument/hover", place)
        return hover["contents"]["value"] if hover else ""

    def definitions(self, place):
        return self._offsets(self._ask("textDocument/definition", place))

    def references(self, place):
        context = {"includeDeclaration": True}
        return self._offsets(self._ask("textDocument/references", place, context=context))

    def completions(self, place):
        found = self._ask("textDocument/completion", place) or {"items": []}
        return {item.get("filterText", item["label"]) for item in found["items"]}

    def renamed(self, place, name):
        """The text as it would be after the renaming."""
        [change] = self._ask("textDocument/rename", place, newName=name)["documentChanges"]
        assert change["textDocument"]["uri"] == self.id["uri"], change
        edits = change["edits"]
        text = self.text
        for edit in sorted(edits, key=lambda edit: -self._index(edit["range"]["start"])):
            start, end = (self._index(edit["range"][it]) for it in ("start", "end"))
            text = text[:start] + edit["newText"] + text[end:]
        return text

    def _ask(self, method, place, **more):
        lines = self.text[: self.offset(place)].split("\n")
        position = {"line": len(lines) - 1, "character": len(lines[-1])}
        return self.server.request(method, textDocument=self.id, position=position, **more)

    def _offsets(self, locations):
        """A place in another file is given by that file's name."""
        here = lambda it: it["uri"] == self.id["uri"]
        return {self._index(it["range"]["start"]) if here(it) else it["uri"] for it in locations or []}

    def _index(self, position):
        before = self.text.split("\n")[: position["line"]]
        return sum(len(line) + 1 for line in before) + position["character"]

    def _text(self, span):
        return self.text[self._index(span["start"]) : self._index(span["end"])]
