"""`decode` and `check`, on captures of the virtual source and on dumps."""
import collections
import functools
import tempfile
import unittest
from pathlib import Path

from harness import FULL_CDF, Case, hdmicts
from schemas import valid_json


@functools.cache
def recording(device, iteration="hdr-off"):
    with tempfile.TemporaryDirectory() as folder:
        hdmicts("run", "--cdf", FULL_CDF, "--iter", iteration, "--device", device, "--out", f"{folder}/out")
        return next(Path(folder).rglob("*.hcap")).read_bytes()


def infoframe(kind, version, payload):
    header = bytes([kind, version, len(payload)])
    return header + bytes([-sum(header + payload) % 256]) + payload


AVI = infoframe(0x82, 2, bytes([0x10, 0x28, 0, 16]) + bytes(9))
DEAD_LINK = bytes(400000)


class Decode(Case):
    def test_timing_and_packets(self):
        code, seen = valid_json("decode", "-", stdin=recording("sim"))
        self.assertEqual((code, seen["simulated"], seen["scrambled"], seen["bits_per_pixel"]), (0, True, False, 24))
        timing = [seen["timing"][key] for key in ("vics", "h_total", "h_front", "v_total", "v_front")]
        self.assertEqual(timing, [[2, 3], 858, 16, 525, 9])
        avi, = [packet for packet in seen["packets"] if packet["header"] == "82020d"]
        self.assertEqual((len(avi["body"]), avi["count"]), (56, seen["packet_counts"]["0x82"]))
        text = hdmicts("decode", "-", stdin=recording("sim")).out
        self.assertRegex(text, r"(?s)^\*\* SIMULATED.*pixels, VIC 2 +720 +16 +62 +60 +858.*AVI InfoFrame, version 2")

    def test_a_scrambled_capture_shows_its_bit_order(self):
        capture = self.write("4k.hcap", recording("sim", "vic97"))
        _, seen = valid_json("decode", capture)
        self.assertEqual((seen["scrambled"], seen["timing"]["vics"]), (True, [97, 107]))
        self.assertIn(seen["control_order"]["description"], " ".join(hdmicts("decode", capture).out.split()))

    def test_the_listing_has_every_packet_in_order(self):
        capture = self.write("damaged.hcap", recording("sim:avi-damaged"))
        _, seen = valid_json("decode", capture, "--packets")
        packets = seen["packet_list"]
        self.assertEqual(collections.Counter("0x" + packet["header"][:2] for packet in packets), seen["packet_counts"])
        self.assertEqual(sum(packet["damaged"] for packet in packets), seen["damaged_packets"])
        self.assertGreater(seen["damaged_packets"], 0)
        self.assertEqual(packets, sorted(packets, key=lambda packet: packet["character"]))
        lines = hdmicts("decode", capture, "--packets").out.split("\n\n")[0].splitlines()[1:]
        self.assertEqual(len(lines), len(packets))
        self.assertEqual(lines[-1].split()[:5],
                         [str(packets[-1][key]) for key in ("field", "line", "position", "header", "body")])

    def test_a_dump_gives_its_own_bytes_and_no_timing(self):
        self.write("avi", AVI)
        self.write("hdr_drm", b"")
        code, seen = valid_json("decode", self.folder, "--packets")
        self.assertEqual((code, seen["snapshot"], seen["not_sent"]), (0, True, ["0x87"]))
        self.assertNotIn("timing", seen)
        self.assertEqual([packet["body"] for packet in seen["packets"] + seen["packet_list"]], [AVI[3:].hex()] * 2)
        self.assertRegex(hdmicts("decode", self.folder).out, r"not sent +0x87")

    def test_no_signal_is_exit_3_with_the_cause(self):
        done = hdmicts("decode", "-", stdin=DEAD_LINK)
        self.assertEqual(done.returncode, 3)
        self.assertIn("no signal", done.err)
        code, seen = valid_json("decode", "-", "--packets", stdin=DEAD_LINK)
        self.assertEqual((code, seen["timing"], seen["packet_list"]), (3, None, []))
        self.assertIn("no signal", seen["error"])

    def test_names_from_a_source_or_a_file_stay_text(self):
        dump = self.write("spd\x1b[2J\udcff", infoframe(0x83, 1, b'\x1b[2J<b>"' + b"\xff\x9b\n".ljust(16, b"\0") + b"\1"))
        for command in ("decode", "check"):
            text = hdmicts(command, dump).stdout.decode()
            self.assertIn("spd\\x1b[2J\\xff", text)
            self.assertTrue(text.replace("\n", "").isprintable())
            self.assertIn("spd\\x1b[2J\\xff", valid_json(command, dump)[1]["file"])
        self.assertIn("[2J<b>", hdmicts("decode", dump).out)


class Check(Case):
    def test_a_clean_capture_has_no_findings(self):
        code, seen = valid_json("check", "-", stdin=recording("sim"))
        self.assertEqual((code, seen["verdict"], seen["findings"], seen["not_checked"]), (0, "PASS", [], []))
        self.assertTrue(hdmicts("check", "-", stdin=recording("sim")).out.endswith("no findings (simulated)\n"))

    def test_repeats_are_one_finding(self):
        capture = self.write("wide.hcap", recording("sim:hsync-too-wide"))
        code, seen = valid_json("check", capture)
        finding, = [finding for finding in seen["findings"] if finding["id"] == "timing.h-sync"]
        self.assertEqual(code, 1)
        self.assertGreater(finding["count"], 1000)
        text = " ".join(hdmicts("check", capture).out.split())
        self.assertEqual(text.count("timing.h-sync"), 1)
        for part in ("message", "expected", "observed", "source"):
            self.assertIn(finding[part], text)
        self.assertIn(f"{finding['count']:,} times, first at field {finding['field']}, line {finding['line']}", text)

    def test_ignored_findings_are_shown_apart(self):
        capture = self.write("wide.hcap", recording("sim:hsync-too-wide"))
        code, seen = valid_json("check", capture, "--ignore", "timing.h-sync")
        ids = [[finding["id"] for finding in seen[key]] for key in ("findings", "ignored_findings")]
        self.assertEqual((code, ids), (1, [["timing.h-back"], ["timing.h-sync"]]))
        done = hdmicts("check", capture, "--ignore", "timing")
        self.assertEqual(done.returncode, 0)
        self.assertIn("Ignored findings\n  timing.h-sync", done.out)
        self.assertEqual(hdmicts("check", capture, "--ignore", "timming").returncode, 2)

    def test_doubt_alone_is_exit_3(self):
        code, seen = valid_json("check", "-", stdin=DEAD_LINK)
        self.assertEqual((code, seen["verdict"], seen["findings"]), (3, "ERROR", []))
        self.assertIn("no signal", seen["doubt"])

    def test_an_input_that_breaks_off_still_shows_what_was_found(self):
        cut = self.write("cut.hcap", recording("sim:hsync-too-wide")[:-3])
        code, seen = valid_json("check", cut)
        self.assertEqual((code, seen["findings"][0]["id"]), (2, "timing.h-sync"))
        self.assertIn("cut.hcap", seen["error"])
        code, seen = valid_json("decode", cut, "--packets")
        self.assertEqual((code, seen["timing"]["h_total"]), (2, 858))
        done = hdmicts("check", self.write("clean.hcap", recording("sim")[:-3]))
        self.assertEqual(done.returncode, 2)
        self.assertIn("Result: cannot judge", done.out)

    def test_an_unreadable_input_is_exit_2(self):
        for command in ("check", "decode"):
            for path in (self.folder / "absent", self.write("empty", b""), self.write("notes", "Nothing here.\n" * 50)):
                code, seen = valid_json(command, path)
                self.assertEqual((code, sorted(seen)), (2, ["error", "schema"]))
                self.assertIn(path.name, seen["error"])

    def test_a_dump_says_what_it_cannot_show(self):
        code, seen = valid_json("check", self.write("avi", AVI))
        self.assertEqual((code, len(seen["not_checked"])), (0, 1))
        self.assertIn("no timing or repetition", seen["not_checked"][0])

    def test_list_prints_every_rule_and_never_stands_for_a_check(self):
        code, seen = valid_json("check", "--list")
        ids = [rule["id"] for rule in seen["rules"]]
        self.assertEqual((code, len(set(ids))), (0, len(ids)))
        self.assertIn("timing.h-sync", ids)
        self.assertEqual([line for line in hdmicts("check", "--list").out.splitlines() if line[0] != " "], ids)
        self.assertEqual(hdmicts("check", "--list", self.write("avi", AVI)).returncode, 2)
        self.assertEqual(hdmicts("check").returncode, 2)


if __name__ == "__main__":
    unittest.main()
