"""The EEPROM recipe, taken from its page and run with the real ftdi_eeprom."""
import json
import re
import subprocess
import unittest

from rig import PATIENCE, PROJECT, Rig
from harness import Case

SECTION = (PROJECT / "docs/hardware/usb.md").read_text().split("\n## The EEPROM\n")[1].split("\n## ")[0]
_, BACK_UP, WRITE, RESTORE = re.findall(r"```sh\n(.*?)```", SECTION, re.S)

VENDOR = """printf 'cable 42' > user.bin
printf 'vendor_id=0x0403\\nproduct_id=0x6010\\neeprom_type=0x56\\nproduct="Board"\\nserial="B7"\\nuse_serial=true
user_data_addr=0x20\\nuser_data_file="user.bin"\\n' > vendor.conf
ftdi_eeprom --device $chip --flash-eeprom vendor.conf"""


class Recipe(Case):
    def only_chip(self, rig):
        found = json.loads(rig.hdmicts("devices", "--format", "json").stdout)
        [chip] = found["devices"] + found["left_alone"]
        return chip

    def carry_out(self, rig, *steps):
        """Returns the chip as it is when plugged in again, and what the steps printed."""
        chip = self.only_chip(rig)
        script = "\n".join(['sudo() { "$@"; }', f"chip=d:{chip['bus']}/{chip['address']}", *steps])
        done = subprocess.run(["sh", "-ec", script], cwd=self.folder, env=rig.environment, capture_output=True,
                              text=True, errors="replace", timeout=PATIENCE)
        self.assertEqual(done.returncode, 0, done)
        rig.send("fault unplug-now")
        rig.send("plug")
        return self.only_chip(rig), done.stdout + done.stderr

    def test_a_blank_ft232h_becomes_an_analyzer(self):
        with Rig("eeprom=blank") as rig:
            self.assertIn("may be blank", rig.hdmicts("devices").stdout)
            chip, printed = self.carry_out(rig, BACK_UP, WRITE)
        self.assertEqual((chip["product"], chip["serial"], chip["ready"]), ("hdmicts analyzer", "HC0001", True))
        self.assertRegex(printed, r"(?s)EEPROM size: -1.*Malloc failed")

    def test_without_the_part_s_type_it_does_not(self):
        with Rig("eeprom=blank") as rig:
            chip, _ = self.carry_out(rig, re.sub("eeprom_type.*", "", WRITE))
        self.assertNotEqual(chip["product"], "hdmicts analyzer")

    def test_a_vendor_s_image_survives_the_recipe_done_twice_and_comes_back(self):
        write = WRITE.replace("product_id=0x6014", "product_id=0x6010")
        with Rig("eeprom=blank,chip=ft2232h") as rig:
            self.carry_out(rig, VENDOR)
            chip, _ = self.carry_out(rig, BACK_UP, "cp backup.bin original.bin", write, BACK_UP, write)
            self.assertEqual((chip["serial"], chip["ready"]), ("HC0001", True))
            chip, _ = self.carry_out(rig, RESTORE, "mv backup.bin kept.bin", BACK_UP)
        self.assertEqual((chip["product"], chip["serial"]), ("Board", "B7"))
        original = (self.folder / "original.bin").read_bytes()
        self.assertIn(b"cable 42", original)
        self.assertEqual([(self.folder / name).read_bytes() for name in ("kept.bin", "backup.bin")], [original] * 2)


if __name__ == "__main__":
    unittest.main()
