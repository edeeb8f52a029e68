import unittest

from harness import FULL_CDF, Case, hdmicts, hdmicts_json


def names(*arguments):
    code, document = hdmicts_json("faults", *arguments)
    assert code == 0 and document["schema"] == 1, document
    return [fault["name"] for fault in document["faults"]]


class Faults(Case):
    def test_text_and_json_list_the_same_distinct_names(self):
        listed = names()
        self.assertEqual(len(listed), len(set(listed)))
        headings = [line for line in hdmicts("faults").out.splitlines() if line and " " not in line]
        self.assertEqual(headings, listed)

    def test_one_fault_has_its_outcomes(self):
        _, document = hdmicts_json("faults", "DRM-Descriptor-Misplaced")
        (fault,) = document["faults"]
        self.assertEqual(fault["seen_in"], "MiSTer")
        self.assertEqual(fault["outcomes"], [
            {"test": "HF1-53", "iteration": "st2084", "verdict": "FAIL", "steps": ["5.5.5", "5.5.11"]}])

    def test_a_step_is_matched_whole_and_within_its_test(self):
        self.assertEqual(names("--test", "hf1-53", "--step", "5.5.1"), ["drm-version-2"])
        self.assertEqual(names("--test", "HF1-18", "--step", "4.9"), ["avi-stale-bytes"])
        self.assertEqual(hdmicts("faults", "--test", "HF1-34", "--step", "4.9").returncode, 2)

    def test_a_mistyped_name_gets_a_suggestion(self):
        for arguments in ["faults", "avi-mising"], ["run", "--cdf", FULL_CDF, "--device", "sim:avi-mising"]:
            done = hdmicts(*arguments)
            self.assertEqual(done.returncode, 2)
            self.assertIn("Did you mean 'avi-missing'?", done.err)

    def test_a_run_fails_as_the_list_says(self):
        code, report = hdmicts_json("run", "--cdf", FULL_CDF, "--iter", "bt2020", "--device", "sim:bt2020-8-bit")
        steps = [step for test in report["tests"] for i in test["iterations"] for step in i["steps"]]
        self.assertEqual((code, report["simulated"]), (1, True))
        self.assertEqual([step["step"] for step in steps if step["verdict"] != "PASS"], ["6.4.3.1"])


if __name__ == "__main__":
    unittest.main()
