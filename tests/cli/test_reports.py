"""The reports of real runs, read back by other parsers than ours."""
import copy
import json
import unittest
from html.parser import HTMLParser
from xml.etree import ElementTree

import jsonschema

from harness import FULL_CDF, Case, hdmicts
from schemas import SCHEMAS, valid_json, validate


class Page(HTMLParser):
    """Fails on an element that is closed out of turn."""

    def __init__(self, path):
        super().__init__()
        self.open, self.elements, self.text = [], [], ""
        self.feed(path.read_text(encoding="utf-8"))
        assert not self.open, f"never closed: {self.open}"

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))
        if tag not in ("meta", "br"):
            self.open.append(tag)

    def handle_endtag(self, tag):
        assert self.open.pop() == tag, tag

    def handle_data(self, data):
        self.text += data

    def values(self, attribute):
        return [attributes[attribute] for _, attributes in self.elements if attribute in attributes]


class Reports(Case):
    def cdf(self, **changes):
        return self.write("dut.json", json.dumps({**json.loads(FULL_CDF.read_text()), **changes}))

    def run_into_folder(self, *arguments, cdf=FULL_CDF):
        out = self.folder / "out"
        done = hdmicts("run", "--cdf", cdf, "--out", out, *arguments)
        results = validate("run", json.loads((out / "results.json").read_bytes()))
        return done, results, ElementTree.parse(out / "junit.xml").getroot(), Page(out / "report.html")

    def test_every_report_of_a_failing_run_agrees(self):
        done, results, junit, page = self.run_into_folder(
            "--device", "sim:hdr-exit-short", "--iter", "st2084", "--iter", "hdr-off")
        failed, passed = results["tests"][0]["iterations"]
        step, = [step for step in failed["steps"] if step["verdict"] == "FAIL"]
        self.assertEqual((done.returncode, step["step"], passed["verdict"]), (1, "5.9", "PASS"))
        self.assertEqual([notice["id"] for notice in results["notices"]], ["simulated", "partial"])
        window = (failed["switch"]["window_end"] - failed["switch"]["at"]) / failed["capture"]["character_rate_hz"]
        self.assertAlmostEqual(window, 2, delta=0.02)

        cases = {case.get("name"): case.find("failure") for case in junit.iter("testcase")}
        self.assertEqual((list(cases), cases["hdr-off"]), (["st2084", "hdr-off"], None))
        self.assertEqual((junit.get("tests"), junit.get("failures")), ("2", "1"))
        for report in (done.out, cases["st2084"].text, page.text):
            for part in (step["expected"], step["observed"], f"first at field {step['field']}"):
                self.assertIn(part, " ".join(report.split()))
        for part in ("SIMULATED", "pre-compliance", results["started"], results["tool"]["version"], "EOTF 2",
                     "two seconds from the switch", "HDR static metadata", "DRM InfoFrame, version 1"):
            self.assertIn(part, page.text)

    def test_the_page_stands_alone_and_its_links_lead_somewhere(self):
        _, results, _, page = self.run_into_folder("--device", "sim", "--iter", "hdr-off", "--iter", "bt2020")
        self.assertEqual(results["totals"]["pass"], 2)
        self.assertEqual(len(page.values("id")), len(set(page.values("id"))))
        self.assertEqual(len(page.values("href")), 4)
        self.assertLessEqual(set(page.values("href")), {f"#{name}" for name in page.values("id")})
        self.assertFalse(page.values("src") or "url(" in page.text or "@import" in page.text)
        self.assertEqual([tag for tag, _ in page.elements].count("svg"), 4)

    def test_a_name_stays_text(self):
        name = '<script>alert("x")</script> & Söhne ]]> \x1b[2J\n\u202e\uffff'
        shown = '<script>alert("x")</script> & Söhne ]]> \\x1b[2J\\x0a\\u202e\\uffff'
        capture = self.write("<i>\udcff.txt", "87 01 1a 5c 02" + " 00" * 25 + "\n")
        done, results, junit, page = self.run_into_folder(
            "--iter", "st2084", "--capture", capture, cdf=self.cdf(Manufacturer="", Model=name))
        self.assertEqual(results["dut"]["model"], shown)
        self.assertEqual(junit.find(".//property[@name='model']").get("value"), shown)
        self.assertIn(shown, page.text)
        self.assertIn("<i>\\xff.txt", page.text)
        self.assertNotIn("script", [tag for tag, _ in page.elements])
        self.assertIn(shown, " ".join(done.stdout.decode().split()))

    def test_what_the_cdf_decides_reaches_every_report(self):
        cdf = self.cdf(Source_Above_340="N")
        done, results, junit, page = self.run_into_folder("--test", "HF1-18", "--test", "HF1-34", cdf=cdf)
        self.assertEqual([test["verdict"] for test in results["tests"]], ["SKIP", "FAIL"])
        self.assertEqual([case[0].tag for case in junit.iter("testcase")], ["skipped", "failure"])
        self.assertIn("step 3 FAIL", done.out)
        self.assertIn(results["tests"][1]["reason"], page.text)
        _, plan = valid_json("plan", "--cdf", cdf, "--all")
        self.assertEqual([test.get("verdict") for test in plan["tests"]], ["SKIP", "FAIL", None])

    def test_errors_and_findings_fit_the_schema(self):
        for fault, code in (("no-signal", 3), ("avi-bad-checksum", 1)):
            seen, _ = valid_json("run", "--cdf", FULL_CDF, "--iter", "hdr-off", "--device", f"sim:{fault}", "--strict")
            self.assertEqual(seen, code)
        for command in ("run", "plan", "check", "decode"):
            code, document = valid_json(command, "--no-such-option")
            self.assertEqual((code, sorted(document)), (2, ["error", "schema"]))

    def test_the_schema_refuses_a_wrong_document(self):
        _, good = valid_json("run", "--cdf", FULL_CDF, "--iter", "hdr-off", "--device", "sim")
        for spoil in (lambda iteration: iteration.pop("findings"),
                      lambda iteration: iteration["steps"][0].update(verdict="FAIL"),
                      lambda iteration: iteration["capture"]["timing"].update(h_total=1.5)):
            bad = copy.deepcopy(good)
            spoil(bad["tests"][0]["iterations"][0])
            self.assertRaises(jsonschema.ValidationError, validate, "run", bad)

    def test_the_schemas_are_sound(self):
        for schema in SCHEMAS.values():
            jsonschema.Draft7Validator.check_schema(schema)


if __name__ == "__main__":
    unittest.main()
