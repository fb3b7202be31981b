"""Fails on a relative link that leads nowhere, in the Markdown pages or in what `cargo doc` has made.

rustdoc checks the links to items, but passes a link to a file through unread.
"""

import html
import re
import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote, urlsplit


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text(), flags=re.M | re.S)


def anchors(page):
    """The names that GitHub gives to the headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def is_dead(page, link):
    url = urlsplit(link)
    if url.scheme:
        return False
    target = page.parent / unquote(url.path) if url.path else page
    if not target.exists():
        return True
    return target.suffix == ".md" and url.fragment != "" and url.fragment not in anchors(target)


def manual_links():
    for name in subprocess.check_output(["git", "ls-files", "*.md"], text=True).splitlines():
        page = Path(name)
        without_code = re.sub(r"`[^`\n]*`", "", prose(page))
        yield from ((page, link) for link in re.findall(r"\]\(([^)\s]+)\)", without_code))


def rustdoc_links():
    for page in Path("target/doc/ll1").rglob("*.html"):
        # Docs that a page inherits with the impls of other crates' traits are not ours to mend.
        own = page.read_text().split('id="synthetic-implementations"')[0]
        links = re.findall(r'<(?:a|img)\b[^>]* (?:href|src)="([^"]+)"', own)
        yield from ((page, html.unescape(link)) for link in links)


manual, rustdoc = list(manual_links()), list(rustdoc_links())
assert manual and rustdoc, "run this at the root of the checkout, after `cargo doc`"
dead = sorted({f"{page}: {link}" for page, link in manual + rustdoc if is_dead(page, link)})
print(*dead, f"{len(manual) + len(rustdoc)} links, of which {len(dead)} are dead", sep="\n")
sys.exit(bool(dead))
