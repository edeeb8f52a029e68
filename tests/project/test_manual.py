"""The pages' links lead somewhere, every page can be reached, and the user's manual stays short."""
import os
import re
import tempfile
import unittest
from pathlib import Path
from urllib.parse import unquote

PROJECT = Path(__file__).resolve().parents[2]
PAGES = [PROJECT / "README.md", *sorted((PROJECT / "docs").rglob("*.md"))]
WORD_LIMIT = 12000


def outside_fences(page):
    return re.sub(r"^ *```.*?^ *```", "", page.read_text(), flags=re.S | re.M)


def anchors(page):
    """As GitHub makes them from the headings."""
    found = []
    for heading in re.findall(r"^#+ +(.+)", outside_fences(page), re.M):
        slug = re.sub(r"[^\w\- ]", "", re.sub(r"\]\(.*?\)", "", heading).strip().lower()).replace(" ", "-")
        found.append(next(name for n in range(len(found) + 1) if (name := f"{slug}-{n}" if n else slug) not in found))
    return found


def links(page):
    """Those within the project: each as written, its file and its anchor."""
    prose = re.sub(r"`[^`\n]*`", "", outside_fences(page))
    for found in re.findall(r"\]\(([^)\s]+)[^)]*\)|^\[[^]]+\]: +(\S+)", prose, re.M):
        link = "".join(found)
        name, _, anchor = link.partition("#")
        if not re.match(r"[a-z]+:", link):
            yield link, Path(os.path.normpath(page.parent / unquote(name))) if name else page, anchor


def broken_links(page):
    return [link for link, target, anchor in links(page)
            if not target.exists() or anchor and target.suffix == ".md" and anchor not in anchors(target)]


class Manual(unittest.TestCase):
    maxDiff = None

    def test_every_link_leads_somewhere(self):
        self.assertEqual([f"{page.relative_to(PROJECT)}: {link}" for page in PAGES for link in broken_links(page)], [])

    def test_a_broken_link_is_noticed(self):
        with tempfile.TemporaryDirectory() as folder:
            page = Path(folder) / "a.md"
            page.write_text("# The `--out` folder, again\n## Twice\n## Twice\n```sh\n# comment\n[x](fenced.md)\n```\n"
                            "[a](#the---out-folder-again) [`b`](a.md#twice-1) [c](https://example.org) `[d](code)`\n"
                            "[e](#comment) [f](a.md#twice-2) [over\ntwo lines](b.md) ![g](c.png)\n\n[h]: d.md\n")
            self.assertEqual(broken_links(page), ["#comment", "a.md#twice-2", "b.md", "c.png", "d.md"])

    def test_every_page_can_be_reached_from_the_readme(self):
        reached = PAGES[:1]
        for page in reached:
            reached += {target for _, target, _ in links(page) if target in PAGES and target not in reached}
        self.assertEqual([str(page.relative_to(PROJECT)) for page in PAGES if page not in reached], [])

    def test_the_pages_that_the_code_names_exist(self):
        files = [PROJECT / "dev", PROJECT / ".ci/run",
                 *(path for folder in ("src", "include", "tests", "cmake") for path in (PROJECT / folder).rglob("*"))]
        named = [(path, page) for path in files if path.is_file()
                 for page in re.findall(r"docs/[\w/-]+\.md", path.read_text(errors="replace"))]
        self.assertTrue(named)
        self.assertEqual([f"{path.relative_to(PROJECT)}: {page}" for path, page in named
                          if not (PROJECT / page).exists()], [])

    def test_the_users_pages_stay_short(self):
        words = {page.name: len(page.read_text().split()) for page in (PROJECT / "docs").glob("*.md")}
        self.assertLess(sum(words.values()), WORD_LIMIT, words)


if __name__ == "__main__":
    unittest.main()
