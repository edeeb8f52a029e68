"""Files as real tools write them: Icarus Verilog, Verilator, GHDL, fst2vcd, zstd and gzip."""
import gzip
import os
import shutil
import subprocess
import unittest

from harness import BINARY, PROJECT, Case, hdmicts, hdmicts_json

TESTBENCH = PROJECT / "tests/fixtures/dvi_testbench.v"
TIMING = dict(h_total=100, h_active=64, h_front=8, h_sync=12, v_total=20, v_active=12, v_sync=2)


def needs(*tools):
    return unittest.skipUnless(all(map(shutil.which, tools)), f"needs {', '.join(tools)}")


class Simulators(Case):
    def call(self, *command):
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)

    def icarus(self, *options):
        self.call("iverilog", "-o", "tb", TESTBENCH)
        self.call("vvp", "tb", *options)

    def assert_decodes(self, name, characters=9988, delta=1):
        code, seen = hdmicts_json("decode", self.folder / name)
        self.assertEqual(code, 0, seen)
        self.assertEqual({key: seen["timing"][key] for key in TIMING}, TIMING)
        self.assertAlmostEqual(seen["characters"], characters, delta=delta)
        _, checked = hdmicts_json("check", self.folder / name)
        self.assertEqual([f["id"] for f in checked["findings"] if not f["id"].startswith("timing.")], [])
        return seen

    def assert_all_decode(self):
        self.assertAlmostEqual(self.assert_decodes("tb.vcd")["character_rate_hz"], 25e6, delta=1)
        self.assertIn("tmds_blue", hdmicts("decode", self.folder / "tb.vcd").out)
        self.assert_decodes("symbols.txt")

    def assert_advice_works(self, name):
        done = hdmicts("check", "--", name, cwd=self.folder)
        self.assertEqual(done.returncode, 2)
        command = done.err.split("pipe it in with: ")[1].replace("check -", "decode -")
        path = os.path.dirname(BINARY) + os.pathsep + os.environ["PATH"]
        piped = subprocess.run(command, shell=True, cwd=self.folder, capture_output=True, text=True,
                               env={**os.environ, "PATH": path, "TMPDIR": str(self.folder)})
        self.assertIn("tb.tmds_blue", piped.stdout, piped.stderr)

    @needs("iverilog")
    def test_icarus(self):
        self.icarus()
        self.assert_all_decode()
        self.assert_decodes("words.txt")

    @needs("iverilog")
    def test_serial_pins_and_enables(self):
        self.call("iverilog", "-o", "tb", "-s", "board", TESTBENCH, TESTBENCH.with_name("serial_testbench.v"))
        pins = "serial lanes board.hdmi_p[0],board.hdmi_p[1],board.hdmi_p[2]"
        for scope, signals in (("+all", pins), ("+pins", pins), ("+encoders", "clock board.clk, enable board.tx.load")):
            self.call("vvp", "tb", scope)
            seen = self.assert_decodes("tb.vcd", 4460, 40)
            self.assertIn(signals, seen["signals"])
            self.assertAlmostEqual(seen["character_rate_hz"], 25e6, delta=100)

    @needs("ghdl")
    def test_ghdl(self):
        self.call("ghdl", "-a", TESTBENCH.with_name("array_testbench.vhd"))
        self.call("ghdl", "--elab-run", "tb", "--vcd=tb.vcd")
        self.assertIn("leaves every array and record out of a VCD, here tmds", hdmicts("check", self.folder / "tb.vcd").err)
        self.call("ghdl", "--elab-run", "tb", "-gCOPIES=true", "--vcd=tb.vcd")
        self.assertIn("the first 701 characters, with X or Z", " ".join(self.assert_decodes("tb.vcd", 9288)["notes"]))

    @needs("verilator", "c++")
    def test_verilator(self):
        self.call("verilator", "--cc", "--main", "--timing", "--trace", "-Wno-fatal", "--Mdir", ".", "--prefix", "Vtb",
                  TESTBENCH)
        # One translation unit builds in a third of the time that Verilator's makefile takes.
        root = subprocess.check_output(["verilator", "--getenv", "VERILATOR_ROOT"], text=True).strip()
        sources = [f"verilated{part}.cpp" for part in ("", "_vcd_c", "_timing", "_threads")]
        sources += sorted(path.name for path in self.folder.glob("Vtb*.cpp"))
        self.write("all.cpp", "".join(f'#include "{source}"\n' for source in sources))
        self.call("c++", "-std=c++20", "-w", "-pthread", "-DVM_TRACE", "-DVL_TIME_CONTEXT", f"-I{root}/include",
                  f"-I{root}/include/vltstd", "all.cpp", "-o", "tb")
        self.call("./tb")
        self.assert_all_decode()

    @needs("iverilog", "fst2vcd", "zstd")
    def test_the_advice_for_fst_works_as_typed(self):
        self.icarus("-fst")
        name = "-it's $(a) wave.fst"
        (self.folder / "tb.vcd").rename(self.folder / name)
        self.assert_advice_works(name)
        self.call("zstd", "--", name)
        self.assert_advice_works(name + ".zst")

    @needs("iverilog", "zstd")
    def test_compressed(self):
        self.icarus()
        waveform = (self.folder / "tb.vcd").read_bytes()
        self.assert_advice_works(self.write("tb.vcd.gz", gzip.compress(waveform, 1)).name)
        self.write("long", subprocess.run(["zstd", "-1", "--long=30"], input=waveform, capture_output=True).stdout)
        self.assert_decodes("long")


if __name__ == "__main__":
    unittest.main()
