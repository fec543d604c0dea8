"""Opens pages in headless Chromium as a phone and a desktop, and prints what a reader could not see.

Usage: browser.py [--shots FOLDER] PAGE_OR_PLOT...    Exits 1 if it printed anything.
"""

import argparse
import base64
import json
import os
import pathlib
import subprocess
import sys
import tempfile

SCREENS = [(390, 844, "light"), (390, 844, "dark"), (1280, 800, "light"), (1280, 800, "dark")]

INSPECT = """(width, height, dark) => {
    const all = selector => [...document.querySelectorAll(selector)];
    const box = element => element.getBoundingClientRect();
    const isDark = colour => colour.match(/\\d+/g).slice(0, 3).every(part => part < 90);
    const faults = [];
    const require = (holds, fault) => holds || faults.includes(fault) || faults.push(fault);
    if (document.documentElement.tagName == 'svg') {
        require(isDark(getComputedStyle(all('#gnuplot_canvas > rect')[0]).fill) == dark, 'wrong paper');
        const lines = all('g path[stroke]').filter(line => !line.closest('defs')).map(line => getComputedStyle(line).stroke);
        const texts = all('text');
        require(!dark || !lines.some(ink => ['rgb(0, 0, 0)', 'rgb(51, 51, 51)'].includes(ink)), 'dark lines');
        require(texts.every(text => isDark(getComputedStyle(text).fill) != dark), 'wrong ink');
        require(texts.some(text => box(text).top < 14 && text.textContent.trim()), 'no title');
        require(texts.every(text => box(text).left > -2 && box(text).right < 396), 'text is cut off');
        return faults;
    }
    require(document.documentElement.scrollWidth <= width, 'slides sideways');
    require(isDark(getComputedStyle(document.body).backgroundColor) == dark, 'wrong paper');
    for (const part of ['.verdict', '.revision'])
        require(all(part).length && box(all(part)[0]).bottom < height, part + ' is not in view');
    for (const cell of all('.cards td, .tiles > div, .nights td:nth-child(2)'))
        require(box(cell).right <= width, 'results are off the screen');
    for (const picture of all('img')) {
        require(picture.naturalWidth > 0 && (!picture.checkVisibility() || box(picture).width >= 340),
                'a plot is missing or tiny');
        require(picture.closest('figure')?.querySelector('a[download]'), 'a plot cannot be saved');
    }
    for (const table of all('table')) {
        let next = table.parentElement.nextElementSibling;
        next = next?.matches('.key') ? next.nextElementSibling : next;
        require(next?.querySelector('a[href$=".csv"]') && next.querySelector('a[href$=".tex"]'),
                'a table cannot be saved');
    }
    if (all('.contents').length) {
        require(document.documentElement.scrollHeight < 5 * height, 'the index is long');
        require(all('#failures').length || all('#extremes + .tiles').every(t => box(t).bottom < height),
                'the extremes are not in view');
    }
    return faults;
}"""


class Browser:
    """Chromium, driven through its DevTools pipe."""

    def __init__(self, profile):
        theirs_in, self.out = os.pipe()
        self.replies, theirs_out = os.pipe()
        flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
                 "--disable-background-networking", "--disable-component-update", "--hide-scrollbars",
                 "--remote-debugging-pipe", "--user-data-dir=" + profile]
        flags += ["--no-sandbox"] if os.geteuid() == 0 else []
        self.process = subprocess.Popen(
            ["bash", "-c", f'exec chromium "$@" 60<&{theirs_in} 61>&{theirs_out} 3<&60 4>&61', "-", *flags],
            pass_fds=(theirs_in, theirs_out), stderr=subprocess.DEVNULL)
        os.close(theirs_in)
        os.close(theirs_out)
        self.unread, self.events, self.session = b"", [], {}
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        self.call("Page.enable")

    def receive(self):
        while b"\0" not in self.unread:
            more = os.read(self.replies, 1 << 20)
            if not more:
                sys.exit("Chromium has ended")
            self.unread += more
        message, self.unread = self.unread.split(b"\0", 1)
        message = json.loads(message)
        self.events.append(message.get("method"))
        return message

    def call(self, method, **params):
        os.write(self.out, json.dumps({"id": 1, "method": method, "params": params, **self.session}).encode() + b"\0")
        while "id" not in (reply := self.receive()):
            pass
        return reply["result"]

    def open(self, path):
        self.events = []
        self.call("Page.navigate", url=path.resolve().as_uri())
        while "Page.loadEventFired" not in self.events:
            self.receive()

    def evaluate(self, expression):
        return self.call("Runtime.evaluate", expression=expression, returnByValue=True)["result"]["value"]

    def inspect(self, width, height, scheme):
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=1, mobile=False)
        self.call("Emulation.setEmulatedMedia", features=[{"name": "prefers-color-scheme", "value": scheme}])
        return self.evaluate(f"({INSPECT})({width}, {height}, {json.dumps(scheme == 'dark')})")

    def screenshot(self, width):
        height = min(self.evaluate("document.documentElement.scrollHeight"), 8000)
        clip = {"x": 0, "y": 0, "width": width, "height": height, "scale": 1}
        return base64.b64decode(self.call("Page.captureScreenshot", captureBeyondViewport=True, clip=clip)["data"])


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("--shots", type=pathlib.Path)
    parser.add_argument("pages", type=pathlib.Path, nargs="+")
    arguments = parser.parse_args()
    status = 0
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        browser = Browser(profile)
        for page in arguments.pages:
            browser.open(page)
            for width, height, scheme in SCREENS[2 * (page.suffix == ".svg"):]:
                for fault in browser.inspect(width, height, scheme):
                    print(f"{page}, {width} px, {scheme}: {fault}")
                    status = 1
                if arguments.shots:
                    (arguments.shots / f"{page.stem}-{width}-{scheme}.png").write_bytes(browser.screenshot(width))
        browser.process.terminate()
        browser.process.wait()
    return status


sys.exit(main())
