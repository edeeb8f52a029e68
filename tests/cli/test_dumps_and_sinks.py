"""Dumps that are cut or show only part of a packet, and what is sent against what an EDID offers."""
import unittest

from harness import FULL_CDF, Case, hdmicts
from runs import iterations, run
from schemas import valid_json

AVI = "82 02 0d 27 10 28 00 10 00 00 00 00 00 00 00 00 00\n"
CUT_DRM = "87 01 1a 5c 02 00 ...\n"
CONFIG = "VIC: 97 3840x2160p60hz\nColour depth: 12-bit\nColourspace: YUV420\nEOTF: HDR10\nColourimetry: BT.2020nc\n"


def ids(report):
    return [finding["id"] for finding in report["findings"]]


class Dumps(Case):
    def judged(self, iteration, *options):
        code, report = valid_json("run", "--cdf", FULL_CDF, "--iter", iteration, *options)
        judged = iterations(report)[iteration]
        return code, judged, {step["step"]: step["verdict"] for step in judged["steps"]}

    def test_a_cut_packet_beside_a_whole_one_never_exits_0(self):
        dump = self.write("dump.txt", AVI + CUT_DRM)
        for command in ("check", "decode"):
            code, report = valid_json(command, dump)
            self.assertEqual(code, 3)
            self.assertIn("line 2: the DRM InfoFrame is cut short", report["doubt"])
        self.assertEqual([packet["header"] for packet in report["packets"]], ["82020d"])
        self.assertIn("line 2", hdmicts("decode", dump).err)
        out = self.folder / "out"
        for source in (["--capture", dump, "--out", out], ["--device", f"replay:{out}"]):
            code, judged, _ = self.judged("vic97", *source)
            self.assertEqual(code, 3)
            self.assertIn("line 2", judged["reason"])
        code, report = valid_json("check", self.write("dump.txt", AVI.replace("27", "28") + CUT_DRM))
        self.assertEqual((code, ids(report)), (1, ["checksum.avi"]))

    def test_a_packet_with_bad_parity_is_described_and_marked(self):
        dump = self.write("dump.txt", "HB: 81 01 05 f4\nSP0: 7d d8 5d c4 01 02 00 13\n")
        code, report = valid_json("decode", dump)
        self.assertEqual((code, report["packets"][0]["damaged"]), (3, True))
        self.assertRegex(hdmicts("decode", dump).out, r"(?s)\(damaged\).*wrong in subpacket 0.*HDMI Forum")
        self.assertIn("parity 0x13, where 0x12 is right", hdmicts("check", dump).out)
        self.assertEqual(hdmicts("check", dump, "--ignore", "ecc").returncode, 3)

    def test_a_driver_s_sections_that_are_not_read_are_mentioned(self):
        avi = "--------parsing AVIInfo--------\nAVIInfo.enable: enable\ncolorspace: RGB\nvic: 16\n"
        self.assertEqual(valid_json("check", self.write("pkt.txt", avi))[1].get("notes", []), [])
        for section in "--------parsing VSIF--------\nieee_id: 0xc03\n", "ACR.N[7:0]: 0x0\nACR.enable : enable\n":
            for text in section + avi, avi + section:
                code, report = valid_json("check", self.write("pkt.txt", text))
                self.assertEqual(code, 0)
                self.assertIn("vendor InfoFrame, SPD and ACR are not read", " ".join(report["notes"]))

    def test_nothing_is_judged_that_a_status_does_not_show(self):
        dump = self.write("config.txt", CONFIG)
        self.assertEqual(hdmicts("check", dump).returncode, 0)
        self.assertEqual(valid_json("decode", dump)[1]["packets"][0]["header_mask"], "ff0000")
        self.assertIn("82 ?? ?? |", hdmicts("decode", dump).out)
        for iteration, passed in (("vic97", {"4.6.1"}), ("st2084", {"5.5.4"}), ("vic97-36bpp", {"8"})):
            code, _, steps = self.judged(iteration, "--capture", dump)
            self.assertEqual(code, 3)
            self.assertEqual({step for step, verdict in steps.items() if verdict != "ERROR"}, passed)
        by_hdmi_vic = self.write("config.txt", "VIC: 95 3840x2160p30hz\nColourspace: RGB\n")
        self.assertEqual(self.judged("vic95-36bpp", "--capture", by_hdmi_vic)[0], 3)


class Sinks(Case):
    def edid(self, iteration):
        return self.write(f"{iteration}.txt", hdmicts("edid", "--cdf", FULL_CDF, "--iter", iteration).stdout)

    def test_a_dump_is_held_against_the_edid(self):
        dump = self.write("config.txt", CONFIG)
        code, report = valid_json("check", dump, "--edid", self.edid("vic97-30bpp"))
        self.assertEqual((code, ids(report)), (1, ["sink.depth", "sink.colorimetry", "sink.eotf"]))
        self.assertEqual(hdmicts("check", dump, "--edid", self.edid("vic97-30bpp"), "--ignore", "sink").returncode, 0)
        done = hdmicts("check", dump, "--edid", dump)
        self.assertEqual(done.returncode, 2)
        self.assertIn("not an EDID", done.err)

    def test_a_stream_is_held_against_the_edid(self):
        stream = hdmicts("capture", "--device", "sim", "--vic", "16", "--bpp", "36", "-o", "-").stdout
        self.assertEqual(hdmicts("check", "-", "--edid", self.edid("vic97"), stdin=stream).returncode, 0)
        least = self.write("least.txt", "template-version = 1\nformats = 4 1\ndetailed-timings = 4\n")
        small = self.write("small.bin", hdmicts("edid", "--template", least, "-o", "-").stdout)
        _, report = valid_json("check", "-", "--edid", small, stdin=stream)
        self.assertLessEqual({"sink.format", "sink.depth"}, set(ids(report)))

    def test_a_run_shows_what_its_edid_did_not_offer(self):
        out = self.folder / "out"
        for device, more in (("sim:bt2020-ignores-edid", ["--out", out]), (f"replay:{out}", [])):
            _, report = run("--iter", "bt2020-off", *more, device=device)
            self.assertEqual(ids(iterations(report)["bt2020-off"]), ["sink.colorimetry"])


if __name__ == "__main__":
    unittest.main()
