"""hdmicts capture, and its files as the other commands read them."""
import re
import resource
import signal
import subprocess
import time
import unittest

from harness import BINARY, FULL_CDF, PROJECT, Case, hdmicts, hdmicts_json

ST2084 = ["--cdf", FULL_CDF, "--test", "HF1-53", "--iter", "st2084"]


class Capture(Case):
    def capture(self, name, *options, device="sim"):
        done = hdmicts("capture", "--device", device, "-o", self.folder / name, *options)
        self.assertEqual(done.returncode, 0, done.err)
        self.said = done.err
        return self.folder / name

    def judge(self, path, *options):
        code, report = hdmicts_json("run", *ST2084, "--capture", path, *options)
        steps = report["tests"][0]["iterations"][0]["steps"]
        return code, report["simulated"], [step["step"] for step in steps if step["verdict"] == "FAIL"]

    def test_a_format_is_recorded_with_its_rate(self):
        for options, width, depth, rate in ((["--vic", 4, "--bpp", 48], 1280, 48, 148.5e6),
                                            (["--vic", 42], 720, 24, 54e6),
                                            (["--vic", 97, "--ycbcr420", "--bpp", 30], 1920, 30, 371.25e6)):
            _, seen = hdmicts_json("decode", self.capture("a.hcap", "--force", "--fields", 1, *options))
            self.assertEqual((seen["timing"]["h_active"], seen["bits_per_pixel"], seen["character_rate_hz"]),
                             (width, depth, rate))
            self.assertIn("1 whole field,", self.said)
            self.assertIn("SIMULATED", self.said)

    def test_seconds_are_the_streams_own(self):
        _, seen = hdmicts_json("decode", self.capture("a.hcap", "--seconds", 0.25))
        self.assertAlmostEqual(seen["characters"] / seen["character_rate_hz"], 0.25, delta=0.002)

    def test_raw_characters_decode_as_the_capture_does(self):
        _, stored = hdmicts_json("decode", self.capture("a.hcap"))
        raw = self.capture("a.tmds")
        _, seen = hdmicts_json("decode", raw, "--rate", re.search(r"--rate (\d+)", self.said)[1])
        for key in ("characters", "character_rate_hz", "timing", "packets"):
            self.assertEqual(seen[key], stored[key])
        self.assertEqual(hdmicts("capture", "--device", "sim", "--as", "tmds", "-o", "-").stdout, raw.read_bytes())

    def test_a_pipe_carries_a_capture(self):
        piped = hdmicts("capture", "--device", "sim", "-o", "-").stdout
        self.assertEqual(hdmicts("check", "-", stdin=piped).returncode, 0)

    def test_the_switch_to_sdr_is_recorded(self):
        self.assertEqual(self.judge(self.capture("a.hcap", *ST2084)), (0, True, []))
        self.assertEqual(self.judge(self.capture("b.hcap", *ST2084, device="sim:hdr-exit-short")), (1, True, ["5.9"]))
        raw = self.capture("c.tmds", *ST2084)
        self.assertEqual(self.judge(raw, "--rate", re.search(r"--rate (\d+)", self.said)[1]), (0, False, []))

    def test_the_hook_is_asked(self):
        log = self.folder / "log"
        self.capture("a.hcap", *ST2084, "--dut-cmd", f'echo "$HDMICTS_ITER $HDMICTS_ACTION" >> {log}')
        self.assertEqual(log.read_text(), "st2084 output\nst2084 switch-to-sdr\n")

    def test_a_damaged_capture_cannot_pass(self):
        whole = self.capture("a.hcap", *ST2084).read_bytes()
        for data, cause in ((whole[:-1], "truncated"), (whole[:-40] + bytes(8) + whole[-32:], "corrupt")):
            done = hdmicts("run", *ST2084, "--capture", self.write("bad.hcap", data))
            self.assertEqual(done.returncode, 3)
            self.assertIn(cause, done.out)

    def test_a_raw_file_that_lost_a_byte_does_not_fail_the_source(self):
        off = ["--cdf", FULL_CDF, "--iter", "st2084-off"]
        whole = self.capture("a.tmds", *off).read_bytes()
        bad = self.write("bad.tmds", whole[:4000000] + whole[4000001:] + b"\0")
        self.assertEqual(hdmicts("run", *ST2084, "--capture", self.folder / "a.tmds").returncode, 1)
        self.assertEqual(hdmicts("run", *ST2084, "--capture", bad).returncode, 3)
        done = hdmicts("check", bad)
        self.assertEqual(done.returncode, 2)
        self.assertIn("byte 4000000", done.out + done.err)

    def test_nothing_is_overwritten_unasked(self):
        path = self.write("old.hcap", "precious")
        for options, code in (([], 2), (["--force", "--dut-cmd", "false"], 3)):
            self.assertEqual(hdmicts("capture", "--device", "sim", "-o", path, *options).returncode, code)
            self.assertEqual(path.read_text(), "precious")

    def test_wrong_usage_leaves_no_file(self):
        for options, cause in (("--device sim --fields 2 --seconds 1", "--seconds"), ("--device sim --bpp 30", "--vic"),
                               ("--device sim --vic 16 --ycbcr420", "4:2:0"), ("--device sim:nonsense", "nonsense"),
                               ("--as tmds", "only --device sim"), ("--device replay:x", "results folder"),
                               ("--device sim --iter vic97", "--cdf")):
            done = hdmicts("capture", "-o", self.folder / "a", *options.split())
            self.assertEqual(done.returncode, 2, options)
            self.assertIn(cause, done.err)
            self.assertEqual(list(self.folder.iterdir()), [])

    def test_a_full_disk_is_reported(self):
        for name in ("a.hcap", "a.tmds"):
            done = hdmicts("capture", "--device", "sim", "-o", self.folder / name,
                           preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)))
            self.assertEqual(done.returncode, 2)
            self.assertIn(f"{name}: cannot write", done.err)

    def test_ctrl_c_leaves_a_finished_file(self):
        path = self.folder / "a.hcap"
        with subprocess.Popen([BINARY, "capture", "--device", "sim", "--seconds", "9000", "-o", path],
                              stderr=subprocess.PIPE) as process:
            while process.poll() is None and not (path.exists() and path.stat().st_size > 1000):
                time.sleep(0.01)
            process.send_signal(signal.SIGINT)
            self.assertIn(b"interrupted", process.communicate()[1])
        self.assertEqual(process.returncode, 3)
        self.assertEqual(hdmicts("check", path).returncode, 0)

    def test_version_1_is_still_read(self):
        """The file was written by release 0.1.0. It must never be made again."""
        path = PROJECT / "tests/fixtures/version-1.hcap"
        code, report = hdmicts_json("run", "--cdf", FULL_CDF, "--iter", "vic97", "--capture", path)
        self.assertEqual((code, report["simulated"]), (0, True))
        _, seen = hdmicts_json("decode", path)
        self.assertEqual((seen["characters"], seen["character_rate_hz"], seen["scrambled"]), (29720576, 594e6, True))


if __name__ == "__main__":
    unittest.main()
