"""hdmicts edid, judged by edid-decode."""
import json
import base64
import json
import os
import re
import subprocess
import unittest

from harness import FULL_CDF, PROJECT, Case, hdmicts, hdmicts_json

FAST = (96, 97, 101, 102, 106, 107)
SLOW = (93, 94, 95, 98, 99, 100, 103, 104, 105)
LEAST = "template-version = 1\nformats = 16 1\ndetailed-timings = 16\n"


def section(decoded, heading):
    """The lines that edid-decode indents under each `heading`."""
    return "".join(body for _, body in re.findall(rf"^( +){re.escape(heading)}.*\n((?:\1 .*\n)*)", decoded, re.M))


def vics(lines):
    return [int(vic) for vic in re.findall(r"VIC +(\d+):", lines)]


class EdidCase(Case):
    def decoded(self, *arguments):
        path = self.folder / "edid.bin"
        done = hdmicts("edid", *arguments, "-o", path)
        self.assertEqual((done.returncode, done.err), (0, ""))
        checked = subprocess.run(["edid-decode", "--check", path], capture_output=True, text=True).stdout
        self.assertIn("EDID conformity: PASS", checked)
        return checked


class Iterations(EdidCase):
    def check_hf1_18(self, iteration, decoded):
        self.assertLessEqual({*FAST, *SLOW, 1, 2, 3, 4, 16, 17, 31}, set(vics(section(decoded, "Video Data Block"))))
        for offer in ("Character Rate: 600 MHz", "SCDC Present", "DC_30bit", "DC_36bit", "Basic audio"):
            self.assertIn(offer, decoded)
        self.assertNotIn("4:2:0", decoded)
        stereo = re.fullmatch(r"vic(\d+)-3d-(\w+)", iteration)
        self.assertEqual("3D present" in decoded, bool(stereo))
        if stereo:
            entries = section(decoded, "3D VIC indices")
            self.assertEqual(vics(entries), [int(stereo[1])])
            self.assertIn({"fp": "frame packing", "sbs": "side-by-side, horizontal", "tab": "top-and-bottom"}[stereo[2]],
                          entries)
        self.assertEqual("Colorimetry Data Block" in decoded, iteration.startswith("bt2020"))
        self.assertEqual(section(decoded, "Colorimetry Data Block").split(),
                         {"bt2020-cycc": ["BT2020cYCC"], "bt2020": ["BT2020YCC", "BT2020RGB"]}.get(iteration, []))

    def check_hf1_34(self, iteration, decoded):
        self.assertEqual(vics(section(decoded, "YCbCr 4:2:0 Video Data Block")), list(FAST))
        self.assertFalse(set(FAST) & set(vics(section(decoded, "Video Data Block"))))
        self.assertIn("Character Rate: 595 MHz", decoded)
        self.assertEqual(re.findall(r"(\d+)-bits/component Deep Color 4:2:0", decoded), [str(int(iteration[-5:-3]) // 3)])

    def check_hf1_53(self, iteration, decoded):
        block = section(decoded, "HDR Static Metadata")
        offered = ["SDR luminance" in block, "HDR luminance" in block, "ST2084" in block]
        self.assertEqual(offered, [True, iteration in ("hdr", "st2084-off"), iteration in ("st2084", "hdr-off")])
        self.assertIn("Static metadata type 1", block)

    def test_every_edid_of_every_possible_iteration(self):
        cdf = json.loads(FULL_CDF.read_text())
        cdf["Source_2160p_3D_Video_Formats_Above_340"] = [
            {"vic": SLOW, "structure": "frame-packing"},
            {"vic": FAST, "structure": ["side-by-side-half", "top-and-bottom"]}]
        path = self.write("dut.json", json.dumps(cdf))
        _, plan = hdmicts_json("plan", "--cdf", path, "--all")
        self.assertEqual([len(test["iterations"]) for test in plan["tests"]], [49, 18, 5])
        for test, check in zip(plan["tests"], (self.check_hf1_18, self.check_hf1_34, self.check_hf1_53)):
            for iteration in test["iterations"]:
                with self.subTest(iteration["id"]):
                    decoded = self.decoded("--cdf", path, "--test", test["id"], "--iter", iteration["id"])
                    check(iteration["id"], decoded)

    def test_an_iteration_that_the_cdf_lacks_writes_nothing(self):
        camera = PROJECT / "cdf-examples/camera.json"
        for arguments in (["--test", "HF1-18", "--iter", "vic97"], ["--iter", "hdr"], ["--test", "HF1-53"]):
            self.assertEqual(hdmicts("edid", "--cdf", camera, *arguments, "-o", self.folder / "e").returncode, 2)
        self.assertEqual(list(self.folder.iterdir()), [])


class Templates(EdidCase):
    def test_the_shipped_templates_are_the_built_in_ones(self):
        for name, iteration in (("uhd.txt", "st2084"), ("uhd-420.txt", "vic97-36bpp")):
            chosen = ["--cdf", FULL_CDF, "--iter", iteration]
            self.assertEqual(self.decoded(*chosen, "--template", PROJECT / "edid-templates" / name), self.decoded(*chosen))

    def test_the_least_template(self):
        decoded = self.decoded("--template", self.write("tv.txt", LEAST))
        self.assertEqual(vics(section(decoded, "Video Data Block")), [16, 1])
        for absent in ("HDMI Forum", "Audio", "Supports YCbCr", "DC_"):
            self.assertNotIn(absent, decoded)

    def test_every_key_reaches_the_edid(self):
        template = self.write("tv.txt", LEAST + """name = Thirteen char
            manufacturer = QRS
            product-code = 4660
            year = 2019
            size-mm = 1210 x 680
            physical-address = 2.3.0.0
            formats = 2-15 17-40 95 97
            formats-420-only = 96
            formats-420-also = 97
            hdmi-vics = 1
            deep-colour = 36 48
            max-character-rate-mcsc = 600
            scrambling-below-340 = yes
            audio-channels = 8
            audio-rates-hz = 32000 44100 48000 192000""")
        decoded = self.decoded("--template", template, "--cdf", FULL_CDF, "--iter", "vic95-3d-fp")
        for shown in ("'Thirteen char'", "Manufacturer: QRS", "Model: 4660", "2019", "1210 mm x 680 mm", "2.3.0.0",
                      "HDMI VIC 1:", "DC_48bit", "Supports scrambling for <= 340", "Max channels: 8", "192 48 44.1 32"):
            self.assertIn(shown, decoded)
        self.assertEqual(sorted(vics(section(decoded, "Video Data Block"))), [*range(1, 41), 95, 97])
        self.assertEqual(vics(section(decoded, "YCbCr 4:2:0 Capability Map")), [97])
        self.assertEqual(vics(section(decoded, "3D VIC indices")), [95])

    def test_a_template_that_lacks_the_iteration_is_named(self):
        chosen = ["edid", "--template", self.write("tv.txt", LEAST), "--cdf", FULL_CDF, "--iter"]
        self.assertIn("does not offer", hdmicts(*chosen, "vic97").err)
        done = hdmicts(*chosen, "vic95-3d-fp")
        self.assertEqual(done.returncode, 2)
        self.assertIn("tv.txt: the iteration needs VIC 95", done.err)


class Files(EdidCase):
    CHOSEN = ("edid", "--cdf", FULL_CDF, "--iter", "sdr")

    def test_hex_and_binary_agree(self):
        binary = hdmicts(*self.CHOSEN, "-o", "-").stdout
        self.assertEqual(len(binary), 256)
        self.assertEqual(bytes.fromhex(hdmicts(*self.CHOSEN).out), binary)
        hdmicts(*self.CHOSEN, "--hex", "-o", self.folder / "edid.txt")
        self.assertEqual(bytes.fromhex((self.folder / "edid.txt").read_text()), binary)

    def test_a_pipe_is_written_through(self):
        pipe = self.folder / "pipe"
        os.mkfifo(pipe)
        with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
            hdmicts(*self.CHOSEN, "-o", pipe)
            self.assertEqual(len(reader.read()), 256)

    def test_an_input_is_never_the_output(self):
        template = self.write("tv.txt", LEAST)
        self.assertEqual(hdmicts("edid", "--template", template, "-o", template).returncode, 2)
        self.assertEqual(template.read_text(), LEAST)

    def test_from_converts_what_other_tools_print(self):
        binary = self.write("tv.bin", hdmicts(*self.CHOSEN, "-o", "-").stdout)
        edid = binary.read_bytes()
        tools = (["xxd", "-e"], ["xxd", "-b"], ["xxd", "-i"], ["hexdump"], ["od"], ["od", "-tx1"], ["base64"],
                 ["base64", "-w0"], ["od", "-An", "-v", "-tx2"])
        texts = [subprocess.run([*tool, binary], capture_output=True, check=True).stdout for tool in tools]
        texts += [subprocess.run(["edid-decode", "-o", "xml", binary, "-"], capture_output=True, check=True).stdout,
                  json.dumps({"edid": base64.encodebytes(edid).decode()}).replace("/", "\\/").encode(),
                  base64.encodebytes(edid).replace(b"=", b"") + b"Thanks\n",
                  base64.encodebytes(edid * 2),
                  json.dumps({"edid": list(edid)}).encode(),
                  ('"EDID"=hex:' + edid.hex(",") + "\r\n").encode("utf-16")]
        for text in texts:
            with self.subTest(text[:60]):
                done = hdmicts("edid", "--from", self.write("tv.txt", text), "-o", "-")
                self.assertEqual(done.stdout, edid, done.err)

    def test_from_names_what_is_wrong(self):
        text = base64.encodebytes(hdmicts(*self.CHOSEN, "-o", "-").stdout)
        path = self.write("tv.txt", text[:100] + b"!" + text[100:])
        for more, cause in (([], "tv.txt: line 2"), (["--iter", "sdr"], "as it is"), (["-o", path], "is an input")):
            done = hdmicts("edid", "--from", path, *more)
            self.assertEqual(done.returncode, 2)
            self.assertIn(cause, done.err)

    def test_a_run_takes_what_other_tools_print(self):
        binary = self.write("tv.bin", hdmicts(*self.CHOSEN, "-o", "-").stdout)
        for number, tool in enumerate((["edid-decode"], ["edid-decode", "-o", "carray", binary, "-"],
                                       ["od", "-Ax", "-tx1z"], ["od", "-An", "-v", "-tx1"])):
            with self.subTest(tool):
                command = tool if binary in tool else [*tool, binary]
                dump = self.write("tv.txt", subprocess.run(command, capture_output=True, check=True).stdout)
                out = self.folder / str(number)
                done = hdmicts("run", *self.CHOSEN[1:], "--device", "sim", "--edid", dump, "--out", out)
                self.assertEqual(done.returncode, 0, done.err)
                self.assertIn(binary.read_bytes(), [kept.read_bytes() for kept in out.rglob("*") if kept.is_file()])


if __name__ == "__main__":
    unittest.main()
