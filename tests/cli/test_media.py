"""decode --picture, --map and --audio, check --html, and the drawings in a run's report."""
import base64
import os
import re
import struct
import subprocess
import tempfile
import unittest
import zlib
from pathlib import Path

from harness import FULL_CDF, Case, hdmicts, hdmicts_json
from schemas import validate

BARS = [(235, 235, 235), (235, 235, 16), (16, 235, 235), (16, 235, 16),
        (235, 16, 235), (235, 16, 16), (16, 16, 235), (16, 16, 16)]


def first_row(png):
    """The size and the top row of an 8-bit RGB PNG. With nothing above it, the Up filter leaves a row as it is."""
    at, packed = 8, b""
    while at < len(png):
        size, kind = struct.unpack_from(">I4s", png, at)
        packed += png[at + 8:at + 8 + size] if kind == b"IDAT" else b""
        at += size + 12
    width, height = struct.unpack_from(">2I", png, 16)
    return (width, height), list(struct.iter_unpack("3B", zlib.decompress(packed)[1:1 + 3 * width]))


def images(page):
    return [base64.b64decode(data, validate=True) for data in re.findall(r'"data:image/png;base64,([^"]*)"', page)]


class Media(Case):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.raw, cls.stored = Path(scratch.name) / "a.tmds", Path(scratch.name) / "a.hcap"
        for path in (cls.raw, cls.stored):
            done = hdmicts("capture", "--device", "sim", "--cdf", FULL_CDF, "--iter", "hdr-off", "--fields", 4,
                           "-o", path)
            assert done.returncode == 0, done.err

    def test_a_pipe_gives_the_chart_the_tone_and_a_map_at_once(self):
        picture, sound, drawn = (self.folder / name for name in ("a.png", "a.wav", "map.png"))
        code, seen = hdmicts_json("decode", "-", "--rate", "27M", "--picture", picture, "--audio", sound,
                                  "--map", drawn, "--field", 2, stdin=self.raw.read_bytes())
        validate("decode", seen)
        self.assertEqual((code, seen["picture"]["field"], seen["map"]["field"]), (0, 2, 2))
        size, row = first_row(picture.read_bytes())
        self.assertEqual((size, row[45::90]), ((720, 480), BARS))
        self.assertEqual(drawn.read_bytes()[1:4], b"PNG")
        audio = seen["audio"]
        self.assertEqual((audio["sample_rate_hz"], audio["rate_source"]), (48000, "counted"))
        self.assertIn({"name": "Word length", "value": "16 bits"}, audio["channel_status"]["description"])

        told = [subprocess.check_output(["sox", "--info", key, sound], text=True).strip() for key in ("-r", "-c", "-s")]
        self.assertEqual(told, ["48000", "2", str(audio["frames"])])
        frames = subprocess.check_output(["sox", "-D", sound, "-t", "s16", "-L", "-"])
        wave = [270 * (min(step, 48 - step) - 12) for step in range(48)]
        self.assertEqual(list(struct.iter_unpack("<2h", frames)),
                         [(wave[n % 48], wave[2 * n % 48]) for n in range(audio["frames"])])

    def test_what_a_capture_lacks_is_said_and_the_rest_is_written(self):
        picture, sound = self.write("a.png", "kept"), self.folder / "a.wav"
        code, seen = hdmicts_json("decode", self.stored, "--picture", picture, "--audio", sound)
        validate("decode", seen)
        self.assertEqual((code, picture.read_text(), sound.exists()), (3, "kept", True))
        self.assertIn("holds no pixels", seen["error"])
        dump = self.write("avi.txt", "82 02 0d 6f" + " 00" * 13 + "\n")
        for file, options, words in ((dump, ["--picture", picture], "no pixels"), (dump, ["--audio", picture], "no samples"),
                                     (dump, ["--map", picture], "no whole line"),
                                     (self.raw, ["--picture", picture, "--field", 99], "field 99"),
                                     (self.stored, ["--map", picture, "--field", 99], "field 99")):
            done = hdmicts("decode", file, *options)
            self.assertEqual((done.returncode, picture.read_text()), (3, "kept"))
            self.assertIn(words, done.err)

    def test_a_file_that_cannot_be_written_is_refused_first(self):
        out = self.folder / "out"
        for options, words in ((["--picture", self.stored], "is an input"), (["--audio", self.folder], "is a folder"),
                               (["--map", out / "a.png"], "cannot write"), (["--picture", "-"], "standard output"),
                               (["--picture", out, "--audio", out], "the same file"), (["--field", 1], "--picture"),
                               (["--map", out, "--field", "x"], "whole number")):
            done = hdmicts("decode", self.stored, *options)
            self.assertEqual((done.returncode, done.out, out.exists()), (2, "", False))
            self.assertIn(words, done.err)
        done = hdmicts("decode", self.stored, "--audio", out, env={**os.environ, "TMPDIR": str(out)})
        self.assertEqual(done.returncode, 2)
        self.assertIn("TMPDIR", done.err)

    def test_the_page_has_the_finding_its_strip_the_picture_and_the_map(self):
        words = bytearray(self.raw.read_bytes())
        at = 4 * (858 * (4 + 525 + 100) + 500)  # a pixel in field 1
        words[at:at + 2] = (int.from_bytes(words[at:at + 2], "little") & ~0x3FF | 0x155).to_bytes(2, "little")
        capture, page = self.write("<b>&.tmds", words), self.folder / "page.html"
        done = hdmicts("check", capture, "--html", page)
        self.assertEqual((done.returncode, done.out), (1, hdmicts("check", capture).out))
        text = page.read_text()
        for part in ("&lt;b&gt;&amp;.tmds", 'id="legal-code.video"', '<td class="wrong">155</td>', "of field 1",
                     "legal-code.video, at field 1, line 100", "Channel status", "AVI InfoFrame, version 2"):
            self.assertIn(part, text)
        picture, _ = images(text)
        self.assertEqual(first_row(picture)[1][45::90], BARS)
        self.assertEqual({address[:5] for address in re.findall(r'(?:src|href)="([^#][^"]*)"', text)}, {"data:"})

    def test_every_kind_of_input_has_a_page(self):
        page = self.folder / "page.html"
        dump = self.write("avi.txt", "82 02 0d 00" + " 00" * 13 + "\n")
        short = self.write("short.tmds", self.raw.read_bytes()[:4 * 858 * 60])
        for file, code, drawings, words in ((self.stored, 0, 1, "holds no pixels"), (dump, 1, 0, "checksum.avi"),
                                            (short, 3, 1, "which is not whole")):
            self.assertEqual(hdmicts("check", file, "--html", page).returncode, code)
            self.assertEqual(len(images(page.read_text())), drawings)
            self.assertIn(words, page.read_text())

    def test_a_finding_against_the_sink_has_its_strip_too(self):
        sink, capture, page = (self.folder / name for name in ("sink.bin", "hdr.hcap", "page.html"))
        hdmicts("edid", "--cdf", FULL_CDF, "--iter", "vic97", "-o", sink)
        hdmicts("capture", "--device", "sim", "--cdf", FULL_CDF, "--iter", "st2084", "-o", capture)
        _, seen = hdmicts_json("check", capture, "--edid", sink, "--html", page)
        self.assertEqual({finding["id"].split(".")[0] for finding in seen["findings"]}, {"sink"})
        self.assertEqual(page.read_text().count('<div class="strip">'), len(seen["findings"]))

    def test_a_run_draws_what_failed_and_so_does_its_replay(self):
        pages = []
        for name, device in (("live", "sim:drm-version-2"), ("again", f"replay:{self.folder / 'live'}")):
            done = hdmicts("run", "--cdf", FULL_CDF, "--device", device, "--iter", "st2084", "--iter", "hdr-off",
                           "--fields", 3, "--out", self.folder / name)
            self.assertEqual(done.returncode, 1, done.err)
            pages.append((self.folder / name / "report.html").read_text())
            self.assertIn('<b class="right">01</b>', pages[-1])
        self.assertEqual(len(images(pages[0])), 1)
        self.assertEqual(images(pages[0]), images(pages[1]))


if __name__ == "__main__":
    unittest.main()
