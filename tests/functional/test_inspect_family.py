# SPDX-License-Identifier: GPL-2.0-or-later
"""tvmcu-inspect names a family only if the firmware is for it."""

import json
import os
import random
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from harness import BUILD, QEMU, TIMEOUT, compile_c, demo, tool

INSPECT = BUILD / "tvmcu-inspect"
FAMILIES = {"sda": "sda55xx", "saa52": "saa5288", "saa": "saa56xx",
            "tda": "saa56xx", "p8": "p8xcx70", "i8052": "unknown"}
DEMOS = ["sda5550", "saa5667", "saa5288", "p87c770"]

# "make stress" sets these.
KEPT_FIRMWARE = os.environ.get("TVMCU_ALL_FIRMWARE")
ALL_HEADERS = os.environ.get("TVMCU_ALL_HEADERS")


def identify(path):
    return json.loads(tool(INSPECT, "--json", "--effort=0", path))


def family_of(machine):
    return next((family for start, family in FAMILIES.items()
                 if machine.startswith(start)), None)


@pytest.mark.parametrize("machine", DEMOS)
def test_demos(machine):
    assert identify(demo(machine))["family"] == family_of(machine)


OTHER_8051S = {
    "8052": """
        #include <8052.h>
        void main(void) {
            T2CON = 0x34; RCAP2L = 0xdc; RCAP2H = TH2 = TL2 = 0xff;
            SCON = 0x50;
            for (;;) { while (!RI); RI = 0; SBUF = SBUF; }
        }""",
    "C515C": """
        #include <regc515c.h>
        void main(void) {
            ADCON0 = 8; CCEN = 2; CRCL = CRCH = 1; IEN1 = 4; T2CON = 0x11;
            for (;;) { P4 = ADDATH; P5 = IRCON; }
        }""",
    "C8051F330": """
        #include <C8051F330.h>
        void main(void) {
            PCA0MD = 0; OSCICN = 0x83; XBR0 = 1; XBR1 = 0x40; P0MDOUT = 0x10;
            ADC0CN = 0x80; REF0CN = 3; TMR2CN = 4;
            for (;;) { AD0BUSY = 1; PCA0CPH0 = ADC0H; }
        }""",
}


@pytest.mark.parametrize("name", OTHER_8051S)
def test_other_8051_is_unknown(tmp_path, name):
    report = identify(compile_c(tmp_path, OTHER_8051S[name]))
    assert (report["family"], report["machine"]) == ("unknown", "i8052")
    assert report["dump"]["is_8051"]


def sdcc_headers():
    """The first of these have a whole row of SFRs where Philips has TXTn."""
    folder = Path(shutil.which("sdcc")).parents[1] / "share/sdcc/include/mcs51"
    if ALL_HEADERS:
        return sorted(folder.glob("*.h"))
    return [folder / f"{name}.h"
            for name in ("sab80515", "regc515c", "p89c66x", "C8051F120")]


def foreign_program(rng, sfrs, count):
    """Reads and writes of so many SFRs, and perhaps of some XDATA."""
    code = bytearray(b"\x02\x00\x80".ljust(0x80, b"\xff"))
    for sfr in rng.sample(sfrs, min(count, len(sfrs))):
        code += bytes([0x75, sfr, rng.randrange(256)] if rng.random() < 0.75
                      else [0xe5, sfr])
    base = rng.choice([None, None, 0, 0x2000, 0x8000, 0xf000])
    for _ in range(0 if base is None else 4):
        address = base + rng.randrange(0x400)
        code += b"\x90" + address.to_bytes(2, "big") + b"\xf0"
    return code + b"\x80\xfe"


@pytest.mark.parametrize("header", sdcc_headers(), ids=lambda path: path.stem)
def test_another_makers_sfrs_are_unknown(tmp_path, header):
    found = re.findall(r"(?:__sfr\s+__at\W*|\bSFR\s*\(\w+,\s*)0[xX](\w\w)\b",
                       header.read_text(errors="replace"))
    sfrs = sorted({int(address, 16) for address in found})
    if not sfrs:
        pytest.skip("this header names no SFR")
    rng = random.Random(header.name)
    for count in (6, 12, 24, 48):
        (tmp_path / "dump").write_bytes(foreign_program(rng, sfrs, count))
        assert identify(tmp_path / "dump")["family"] == "unknown", count


def run(*command):
    return subprocess.run(command, capture_output=True, errors="replace",
                          timeout=TIMEOUT)


def writes_a_word(path):
    """Odd characters are no proof: random writes to XDATA bring those too."""
    text = run(QEMU, "-kernel", path, "-display", "none", "-M",
               f"{path.name},speed=max,run-for=2s,screen-text=-").stdout
    return any(len(set(word)) > 1 for word in re.findall("[A-Za-z]{3,}", text))


def machines_of(copies):
    """Tests of the loader give the demos to an 8052."""
    content = copies[0].read_bytes()
    demos = [path.stem for machine in DEMOS
             for path in demo(machine).parent.glob(f"{machine}.*")
             if path.is_file() and path.read_bytes() == content]
    return demos or [path.name for path in copies]


if KEPT_FIRMWARE:
    @pytest.mark.parametrize("folder", sorted(Path(KEPT_FIRMWARE).iterdir()),
                             ids=lambda path: path.name)
    def test_firmware_of_the_other_tests(folder, record_property):
        """It is kept once for each machine that it ran on."""
        copies = [path for path in folder.iterdir() if family_of(path.name)]
        result = copies and run(INSPECT, "--json", "--effort=0", copies[0])
        if not copies or result.returncode == 1:
            pytest.skip("a test of bad input")
        family = json.loads(result.stdout)["family"]
        record_property("family", family)
        if family == "unknown":
            assert not any(map(writes_a_word, copies))
        else:
            assert family in map(family_of, machines_of(copies))
