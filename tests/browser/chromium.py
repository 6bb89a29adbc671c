"""One tab of headless Chromium, driven over its DevTools pipe with the standard library alone."""

from __future__ import annotations

import json
import os
import select
import subprocess
import time
from pathlib import Path
from typing import Any, Callable

PATIENCE_S = 60
# Chromium's own interface, spare processes and caches cost time, and no page sees them.
NEEDLESS_FEATURES = ("InitialWebUI,PreloadTopChromeWebUI,WebUIOmniboxPopup,WebUIOmniboxAimPopup,"
                     "SpareRendererForSitePerProcess,OptimizationHints,RenderDocument,"
                     "BackForwardCache")
FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-extensions",
    "--disable-component-extensions-with-background-pages",
    "--disable-software-rasterizer",
    f"--disable-features={NEEDLESS_FEATURES}",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--remote-debugging-pipe",
]
Message = dict[str, Any]


class Chromium:
    """`events` holds all that the browser has reported since the last page was opened."""

    def __init__(self, program: str, folder: Path) -> None:
        flags = [*FLAGS, f"--user-data-dir={folder / 'profile'}"]
        if os.geteuid() == 0:
            flags.append("--no-sandbox")  # Chromium refuses to start as root without it.
        self.log = folder / "chromium.log"
        with self.log.open("wb") as log:
            # It reads commands from descriptor 3 and answers on 4.
            self.process = subprocess.Popen(
                ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >&2', "sh", program, *flags],
                stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=log, bufsize=0)
        self.unread = b""
        self.last_id = 0
        self.events: list[Message] = []
        self.session: dict[str, str] = {}
        self.downloads = folder / "downloads"
        self.call("Browser.setDownloadBehavior", behavior="allow",
                  downloadPath=str(self.downloads), eventsEnabled=True)
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in ("Page", "Runtime", "Log", "Network"):
            self.call(f"{domain}.enable")

    def close(self) -> None:
        self.process.stdin.close()
        try:
            self.process.wait(PATIENCE_S)
        finally:
            self.process.kill()
            self.process.stdout.close()

    def wait_for(self, wanted: Callable[[Message], bool]) -> Message:
        deadline = time.monotonic() + PATIENCE_S
        while True:
            while b"\0" not in self.unread:
                left_s = max(0.0, deadline - time.monotonic())
                ready = select.select([self.process.stdout], [], [], left_s)[0]
                more = self.process.stdout.read(1 << 20) if ready else b""
                if not more:
                    raise RuntimeError(f"Chromium does not answer:\n{self.log.read_text()}")
                self.unread += more
            text, self.unread = self.unread.split(b"\0", 1)
            message = json.loads(text)
            if "method" in message:
                self.events.append(message)
            if wanted(message):
                return message

    def wait_for_event(self, method: str, **params: Any) -> None:
        def wanted(event: Message) -> bool:
            return event.get("method") == method and params.items() <= event["params"].items()

        found = next(filter(wanted, self.events), None) or self.wait_for(wanted)
        self.events.remove(found)

    def call(self, method: str, **params: Any) -> Message:
        self.last_id += 1
        request = {"id": self.last_id, "method": method, "params": params, **self.session}
        self.process.stdin.write(json.dumps(request).encode() + b"\0")
        answer = self.wait_for(lambda message: message.get("id") == self.last_id)
        if "error" in answer:
            raise RuntimeError(f"{method}: {answer['error']}")
        return answer["result"]

    def open(self, page: Path, *, width: int = 1200, dark: bool = False, media: str = "screen",
             scripts: bool = True) -> None:
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=900,
                  deviceScaleFactor=1, mobile=False)
        scheme = {"name": "prefers-color-scheme", "value": "dark" if dark else "light"}
        self.call("Emulation.setEmulatedMedia", media=media, features=[scheme])
        self.call("Emulation.setScriptExecutionDisabled", value=not scripts)
        self.events.clear()
        self.call("Page.navigate", url=page.as_uri())
        self.wait_for_event("Page.loadEventFired")

    def evaluate(self, expression: str) -> Any:
        answer = self.call("Runtime.evaluate", expression=expression, returnByValue=True)
        if "exceptionDetails" in answer:
            raise RuntimeError(answer["result"].get("description", expression))
        return answer["result"].get("value")

    def mouse(self, action: str, x: float, y: float) -> None:
        """`action` is "Moved", "Pressed" or "Released"."""
        button = "none" if action == "Moved" else "left"
        self.call("Input.dispatchMouseEvent", type=f"mouse{action}", x=x, y=y, button=button,
                  clickCount=1)
