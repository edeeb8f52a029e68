"""The constraints against the top level's ports."""
import re
import unittest
from pathlib import Path

BOARD = Path(__file__).resolve().parents[2] / "src/gateware/boards/nexys_video"


def text_of(name, comment):
    return re.sub(f"{comment}.*", "", (BOARD / name).read_text())


def ports():
    """Each bit's name, and its direction."""
    header = re.search(r"module nexys_video \((.*?)\);", text_of("nexys_video.v", "//"), re.S)[1]
    bits = {}
    for declaration in header.split(","):
        direction, top, name = re.fullmatch(r"\s*(\w+)\s+wire\s+(?:\[(\d+):0\]\s+)?(\w+)\s*", declaration).groups()
        bits.update({f"{name}[{i}]": direction for i in range(int(top) + 1)} if top else {name: direction})
    return bits


def named_by(command, name):
    """The bits that the lines which begin with `command` name."""
    patterns = " ".join(re.findall(rf"^{command}.*\[get_ports {{(.*?)}}\]", text_of(name, "#"), re.M)).split()
    named = set()
    for pattern in patterns:
        matched = {bit for bit in ports() if pattern in (bit, re.sub(r"\[\d+\]", "[*]", bit))}
        assert matched, f"{name} names {pattern}, which is not a port"
        named |= matched
    return named


class Pins(unittest.TestCase):
    def test_every_port_has_one_pin_of_its_own_and_a_standard(self):
        placed = re.findall(r"^set_property -dict {PACKAGE_PIN ([A-Z]+\d+) +IOSTANDARD \w+} +\[get_ports {(\S+)}\]$",
                            text_of("pins.xdc", "#"), re.M)
        self.assertCountEqual([port for _, port in placed], ports())
        self.assertEqual(len({pin for pin, _ in placed}), len(placed))
        self.assertEqual(named_by("set_property", "pins.xdc"), set(ports()))

    def test_every_input_is_a_clock_or_timed_or_declared_untimed(self):
        inputs = {bit for bit, direction in ports().items() if direction != "output"} - {"tmds_clock_n"}
        self.assertEqual(named_by("(?:create_clock|set_input_delay|set_false_path -from)", "timing.xdc"), inputs)

    def test_every_output_is_timed_or_declared_untimed(self):
        outputs = {bit for bit, direction in ports().items() if direction != "input"}
        self.assertEqual(named_by("(?:set_output_delay|set_false_path -to)", "timing.xdc"), outputs)


if __name__ == "__main__":
    unittest.main()
