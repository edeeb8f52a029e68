"""hdmicts cdf init and hdmicts cdf check."""
import json
import unittest

from harness import FULL_CDF, PROJECT, Case, hdmicts, hdmicts_json


def understood(path):
    code, report = hdmicts_json("cdf", "check", path)
    assert code == 0, report
    return report


class Init(Case):
    def test_the_starter_has_every_field_and_no_warning(self):
        self.assertEqual(hdmicts("cdf", "init", "dut.json", cwd=self.folder).returncode, 0)
        starter = self.folder / "dut.json"
        self.assertEqual(json.loads(starter.read_text()).keys(), json.loads(FULL_CDF.read_text()).keys())
        report = understood(starter)
        self.assertEqual(report["warnings"], [])
        self.assertEqual({test["verdict"] for test in report["tests"]}, {"SKIP"})
        self.assertEqual(hdmicts("cdf", "init").stdout, starter.read_bytes())

    def test_a_file_is_replaced_only_when_asked(self):
        path = self.write("dut.json", "an hour's work")
        done = hdmicts("cdf", "init", "-o", path)
        self.assertEqual((done.returncode, path.read_text()), (2, "an hour's work"))
        self.assertIn("--force", done.err)
        self.assertEqual(hdmicts_json("cdf", "init", path, "--force"), (0, {"schema": 1, "file": str(path)}))
        self.assertIn("Source_Above_340", path.read_text())

    def test_wrong_usage(self):
        for arguments, cause in [(["frob"], "cdf init"), (["check"], "a file is needed"),
                                 (["init", "a", "-o", "b"], "once"), (["init", "no/folder"], "cannot write"),
                                 (["check", FULL_CDF, "--force"], "--force"), (["check", "gone.json"], "gone.json")]:
            done = hdmicts("cdf", *arguments, cwd=self.folder)
            self.assertEqual(done.returncode, 2)
            self.assertIn(cause, done.err)
        self.assertEqual(list(self.folder.iterdir()), [])


class Check(Case):
    def test_every_example_is_clean(self):
        examples = list((PROJECT / "cdf-examples").glob("*.json"))
        self.assertGreaterEqual(len(examples), 4)
        for example in examples:
            self.assertEqual(hdmicts("cdf", "check", example, "--strict").returncode, 0, example)

    def test_it_shows_the_answers_and_the_work(self):
        out = hdmicts("cdf", "check", FULL_CDF).out
        self.assertRegex(out, r"Source_HDR_SMPTE_ST_2084 +Y")
        self.assertIn("95 frame-packing", out)
        self.assertIn("HF1-18  23 required iterations, 9 optional", out)

    def test_its_json_holds_an_equivalent_cdf(self):
        report = understood(FULL_CDF)
        self.assertEqual(understood(self.write("again.json", json.dumps(report["cdf"]))), report)

    def test_however_it_was_saved(self):
        text = FULL_CDF.read_text().replace("Example Instruments", "Müller & Söhne")
        clean = understood(self.write("clean.json", text))
        self.assertEqual(clean["cdf"]["Manufacturer"], "Müller & Söhne")
        for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"):
            for line_end in ("\r\n", "\r"):
                saved = self.write("saved.json", text.replace("\n", line_end).encode(encoding))
                self.assertEqual(understood(saved), clean, encoding)

    def test_every_warning_is_listed_and_strict_fails_on_them(self):
        path = self.write("full.json", json.dumps({"Source_HDR": "N", **{f"Source_Other_{n}": "Y" for n in range(300)}}))
        done = hdmicts("cdf", "check", path)
        self.assertEqual((done.returncode, done.err.count("is ignored")), (0, 300))
        self.assertEqual(hdmicts("cdf", "check", path, "--strict").returncode, 1)

    def test_text_cannot_steer_the_terminal(self):
        done = hdmicts("cdf", "check", "-", stdin=json.dumps({"Model": "a\x1b[2J", "b\x1b[2J": 1}).encode())
        self.assertIn("a\\x1b[2J", done.out)
        self.assertNotIn("\x1b", done.out + done.err)

    def test_an_endless_file_is_refused(self):
        code, report = hdmicts_json("cdf", "check", "/dev/zero")
        self.assertEqual(code, 2)
        self.assertIn("limit", report["error"])


if __name__ == "__main__":
    unittest.main()
