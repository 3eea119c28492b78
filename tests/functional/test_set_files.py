# SPDX-License-Identifier: GPL-2.0-or-later
"""Set files, which -readconfig reads."""

import re
import subprocess

import pytest

import board
import harness

SET = """\
# My set
[machine]
  type = "sda5550"
  script = "check.txt"
  screen-text = "out/text"

[device "tuner"]
  driver = "tsa5523"
  address = "0x61"

[device]
  driver = "tv-channel"
  mhz = "471.25"
  cvbs = "p100.tti"

[device "nvm"]
  driver = "eeprom-24c02"
  file = "nvm.bin"
"""

TYPED = """\
\t; My set
[Machine]  # the chip
type=sda5550
script = 'check.txt'
screen-text=“out/text”
\t
[ device tuner ]
driver\t=\ttsa5523
address = 0x61 ; not the usual one
[device]
driver="tv-channel"
mhz=471.25
cvbs=p100.tti
[device"nvm"]
driver=eeprom-24c02
file=nvm.bin"""


def start(config, *args, cwd=None):
    return subprocess.run(
        [harness.QEMU, "-display", "none", "-readconfig", config,
         "-M", "speed=max,run-for=1ms", *args], cwd=cwd, text=True,
        capture_output=True, timeout=harness.TIMEOUT)


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "my, télé"
    (folder / "out").mkdir(parents=True)
    (folder / "p100.tti").write_text("PN,10000\nOL,1,Hello\n")
    (folder / "check.txt").write_text("0s expect tuner.address 0x61\n"
                                      "0s expect tv-channel.mhz 471.25")
    return folder


@pytest.mark.parametrize("text, encoding, newline", [
    (SET, "utf-8", "\n"), (SET, "utf-8-sig", "\r\n"),
    (TYPED, "utf-16", "\r\n"),
], ids=["plain", "notepad", "typed"])
def test_names_are_relative_to_the_file(folder, text, encoding, newline):
    (folder / "tv.cfg").write_text(text, encoding, newline=newline)
    result = start(f"{folder.name}/tv.cfg", cwd=folder.parent)
    assert result.returncode == 0, result.stderr
    assert (folder / "nvm.bin").stat().st_size == 256
    assert (folder / "out/text").exists()


def test_link_and_file_in_the_working_directory(folder):
    (folder / "tv.cfg").write_text(SET)
    (folder.parent / "link.cfg").symlink_to(folder / "tv.cfg")
    (folder.parent / "nvm.bin").write_bytes(bytes(256))
    assert start("link.cfg", cwd=folder.parent).returncode == 0
    assert not (folder / "nvm.bin").exists()


@pytest.mark.parametrize("machine", ["sda5550", "saa5667", "saa5288",
                                     "p87c770"])
def test_our_own_sets(tmp_path, machine):
    result = start(machine, "-kernel", board.idle(), "-set",
                   "device.eeprom.file=nvm.bin", cwd=tmp_path)
    assert (result.returncode, result.stderr) == (0, "")
    assert (tmp_path / "nvm.bin").stat().st_size == 2048


@pytest.mark.parametrize("old, new, message", [
    ('"0x61"', '"0xc2"', "tv.cfg:7: tsa5523: address=0xc2 has 8 bits"),
    ("address", "adress", "tv.cfg:7: tsa5523: Property 'tsa5523.adress' not"),
    ("p100.tti", "p101.tti", "tv.cfg:11: tv-channel: "),
    ('"471.25"', '"471.25', "tv.cfg:13: a quote is not closed"),
    ('"nvm.bin"', "my nvm.bin", "tv.cfg:18: put the whole value of 'file' in"),
    ("[device]", "[device", "tv.cfg:11: a group begins with"),
    ("[device]", "[chip]", "tv.cfg:11: tv-channel: There is no option group"),
    ("[device]", "", "tv.cfg:12: a second driver needs a [device]"),
    ("[machine]", "", "tv.cfg:3: 'type' comes before any [machine]"),
    ("mhz =", "mhz", 'tv.cfg:13: a line is [GROUP] or NAME = "VALUE"'),
    ("sda5550", "z80", 'tv.cfg:3: unsupported machine type: "z80"'),
    ("script", "scirpt", "tv.cfg:4: Property 'sda5550-machine.scirpt' not"),
    ("screen-text", "i2c0-scl", "tv.cfg:5: i2c0-scl=out/text: give a pin"),
])
def test_wrong_set_file(folder, old, new, message):
    (folder / "tv.cfg").write_text(SET.replace(old, new))
    result = start(folder / "tv.cfg", "-kernel", board.idle())
    assert result.returncode == 1 and message in result.stderr


def test_command_line_is_blamed_for_what_it_overrides(folder):
    (folder / "tv.cfg").write_text(SET.replace("# My set", """[machine]
        osd-delay = 10us"""))
    result = start(folder / "tv.cfg", "-M", "osd-delay=soon")
    assert result.stderr.startswith("qemu-system-tvmcu: osd-delay=soon: ")


def test_every_file_property_is_known_to_the_reader():
    reader = (harness.TOP / "hw/board/set-file/reader.c").read_text()
    help_text = harness.tool(harness.QEMU, "-M", "saa5667,help")
    files = re.findall(r"(\S+)=<str\S* +- .*(?:[Aa]|this|[A-Z]+) file\b",
                       help_text)
    assert len(files) > 8
    assert {name for name in files if f'"{name}"' not in reader} <= {
        "dumpdtb", "vcd-pins"}
