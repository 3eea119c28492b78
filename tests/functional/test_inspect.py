# SPDX-License-Identifier: GPL-2.0-or-later
"""tvmcu-inspect, on firmware that it knows nothing about."""

import json
import os
import random
import subprocess

import pytest

import factory_roms
from cpu_harness import intel_hex
from harness import BUILD, QEMU, TIMEOUT, assemble, compile_c, launch, tool

INSPECT = BUILD / "tvmcu-inspect"

# Two for each family, one in C and one in assembly.  "make stress" takes
# others, on which nothing was tuned.
FIRST_UNTUNED_SEED = 3000
STRESS_SEEDS = int(os.environ.get("TVMCU_STRESS_SEEDS", 0))


def inspect(path, *options):
    return json.loads(tool(INSPECT, "--json", path, *options))


def screen_after(set_file, dump):
    """From another folder, and with no more options than it takes to look."""
    return tool(QEMU, "-readconfig", set_file, "-kernel", dump, "-display",
                "none", "-M", "speed=max,run-for=20s,screen-text=-", cwd="/")


def binary(folder, firmware, size):
    tool("makebin", "-s", size, firmware, folder / "dump.bin")
    return folder / "dump.bin"


@pytest.mark.parametrize("seed", range(8))
def test_from_a_bare_dump_to_its_menu(tmp_path, seed):
    rom = factory_roms.build(tmp_path, seed)
    report = inspect(rom.path, "-o", tmp_path / "my tv.cfg")

    assert report["family"] == rom.family
    assert rom.menu in report["screen"] and report["stuck"] is None
    assert rom.menu in screen_after(tmp_path / "my tv.cfg", rom.path)
    assert (tmp_path / "my tv.png").read_bytes().startswith(b"\x89PNG")

    remote, (bus,) = report["remote"], report["i2c"]
    assert report["dump"]["compiler"] == rom.compiler
    assert (bus["scl"], bus["sda"]) == rom.bus
    assert (remote["pin"], remote["protocol"], remote["address"]) == rom.remote
    assert report["eeprom_size"] == rom.eeprom_size
    assert report["low_pins"] == rom.low_pins
    if rom.power:
        pin, level = rom.power
        assert report["standby"]["on_when_" + ("low", "high")[level]] == [pin]


def test_set_file_runs_when_no_remote_key_was_found(tmp_path):
    """This ROM wakes by a button, and shows its menu without any key."""
    rom = factory_roms.build(tmp_path, 1017)
    inspect(rom.path, "-o", tmp_path / "tv.cfg")
    assert rom.menu in screen_after(tmp_path / "tv.cfg", rom.path)


# The power key comes just before the menu's, and the set starts switched on.
WATCHING = {"STARTS_IN_STANDBY": 0, "MENU_NEEDS_KEY": 1, "SHOWS_PROGRAMME": 1,
            "SWITCHES_OFF": 1, "COMMANDS": "12, 14, 16, 17",
            "LATER_CHECKS": "check_processor()"}


@pytest.mark.parametrize("repeats", [0, 1])
def test_power_key_hides_no_other_and_shows_the_standby_pin(tmp_path, repeats):
    rom = factory_roms.build(tmp_path, 2, **WATCHING, HAS_LADDER=0,
                             HAS_BUTTON=0, SUPPRESSES_REPEATS=repeats)
    report = inspect(rom.path)
    assert rom.menu in report["screen"]
    assert {12, 14, 16, 17} <= set(report["remote"]["commands"])
    pin, level = rom.power
    assert report["standby"]["on_when_" + ("low", "high")[level]] == [pin]


def test_ladder_with_a_key_at_0_volts_is_left_at_rest(tmp_path):
    rom = factory_roms.build(tmp_path, 2, HAS_LADDER=1, LADDER_POWER=0,
                             LADDER_ADC=1, STARTS_IN_STANDBY=1,
                             MENU_NEEDS_KEY=0, LATER_CHECKS="check_tuner()")
    report = inspect(rom.path)
    assert rom.menu in report["screen"]
    assert report["adc_millivolts"][1] == 5000


def test_extended_nec_that_is_polled(tmp_path):
    rom = factory_roms.build(tmp_path, 1031)
    report = inspect(rom.path, "-o", tmp_path / "tv.cfg")
    assert "menu nec 31162 47 esc\n" in (tmp_path / "tv.keys").read_text()
    assert rom.menu in report["screen"]
    assert report["remote"]["address"] == rom.remote[2] > 255


def reaches_its_menu(folder, seed):
    folder.mkdir()
    rom = factory_roms.build(folder, seed)
    report = inspect(rom.path, "-o", folder / "tv.cfg")
    assert report["family"] == rom.family, seed
    return rom.menu in screen_after(folder / "tv.cfg", rom.path)


if STRESS_SEEDS:
    def test_untuned_seeds(tmp_path):
        seeds = range(FIRST_UNTUNED_SEED, FIRST_UNTUNED_SEED + STRESS_SEEDS)
        missed = [seed for seed in seeds
                  if not reaches_its_menu(tmp_path / str(seed), seed)]
        print(f"{len(missed)} of {len(seeds)} missed their menu: {missed}")
        assert not missed


MENU = """
        ljmp start
        .org 0x40
start:  mov r0,#40
1$:     mov a,0xb8
        jb acc.6,1$
%s
        mov 0xd5,#0x90
        mov 0xc5,#0x0c
        mov 0xc6,#0x0c
        mov 0xc7,#0
        mov 0xc9,#5
        mov 0xca,#5
        mov 0xcb,#0x4d
        mov 0xcb,#0x45
        mov 0xcb,#0x4e
        mov 0xcb,#0x55
        .rept 20
        nop
        .endm
        sjmp .
"""


def test_where_it_is_stuck(tmp_path):
    """No level on its pin can be both."""
    firmware = assemble(tmp_path, MENU % """
        mov 0xd6,#0x90
        mov 0xc4,#0
2$:     mov c,p0.3
        anl c,/p0.3
        jnc 2$""")
    report = inspect(firmware)
    assert report["family"] == "saa5288" and report["screen"] is None
    assert report["stuck"]["reads"] == ["P0.3"]
    assert "a pulse on each pin" in report["stuck"]["tried"]
    looping = [line for line in report["stuck"]["listing"] if line[0] == "*"]
    assert len(looping) == 3 and "anl   c,/P0.3" in looping[1]

    assert report == inspect(firmware)
    text = tool(INSPECT, firmware)
    assert looping[2] in text and "Where it is stuck" in text


def test_swapped_and_mirrored_dump(tmp_path):
    rom = binary(tmp_path, assemble(tmp_path, MENU % ""), 0x4000).read_bytes()
    for name, dump, swapped, size in [
            ("swapped", rom[0x2000:] + rom[:0x2000], True, 0x4000),
            ("mirrored", rom * 4, False, 0x4000)]:
        (tmp_path / name).write_bytes(dump)
        report = inspect(tmp_path / name, "-o", tmp_path / "tv.cfg")
        assert report["family"] == "saa5288"
        assert report["dump"]["swapped"] == swapped
        assert report["dump"]["unmirrored_size"] == size
        assert "MENU" in screen_after(tmp_path / "tv.cfg", tmp_path / name)


def test_caveats(tmp_path):
    firmware = compile_c(tmp_path, """
        #include <sda55xx.h>
        void main(void) { PSAVEX = PSAVEX_PLL_RES; CADCCO = 1; for (;;); }
        """, "--no-xinit-opt")
    report = inspect(firmware, "--machine=sda5525")
    assert report["machine"] == "sda5525"
    assert ["PSAVEX" in line for line in report["stored_only"]] == [True]
    assert any(line.startswith("ADC: ") for line in report["assumed"])


@pytest.mark.parametrize("content", [
    b"\xff" * 0x8000, bytes(0x8000), b"\x22", random.Random(1).randbytes(4096),
    b"\x02\x01\x00" + random.Random(2).randbytes((128 << 10) - 3),
    random.Random(3).randbytes(3 << 20)], ids=len)
def test_no_code_is_unknown(tmp_path, content):
    (tmp_path / "dump").write_bytes(content)
    report = inspect(tmp_path / "dump", "-o", tmp_path / "tv.cfg")
    assert (report["family"], report["machine"]) == ("unknown", None)
    assert not report["dump"]["is_8051"] and not (tmp_path / "tv.cfg").exists()


def test_rom_is_written_as_the_emulator_loads_it(tmp_path):
    common, *banks = (random.Random(n).randbytes(0x8000) for n in range(3))
    for n, bank in enumerate(banks):
        (tmp_path / f"tv.H0{n}").write_text(intel_hex(common + bank))
    tool(INSPECT, tmp_path / "tv.H00", "--machine=saa5667",
         f"--write-rom={tmp_path}/rom")
    rom = (tmp_path / "rom").read_bytes()
    assert rom == common + b"".join(banks)
    with launch("saa5667", tmp_path / "tv.H00", "-S") as emulator:
        assert emulator.read(0, len(rom)) == rom


@pytest.mark.parametrize("options, message", [
    ([], "give one dump"),
    (["none"], "none: No such file"),
    (["dump", "-o", "dump"], "dump: "),
    (["dump", "-o", "no/tv.cfg"], "no/tv.cfg: "),
    (["dump", "--machine=z80"], "-M z80: "),
    (["dump", "--rom-layout=keil"], "give one of auto, linear, banks-64k"),
    (["dump", "--effort=-1"], "give a number from 0 to 1000"),
    (["dump", "--write-rom=rom"], "needs --machine"),
    (["dump", "--machine=saa5288"], "the saa5288 has 16 KiB"),
], ids=str)
def test_wrong_use(tmp_path, options, message):
    dump = random.Random(4).randbytes(0x8000)
    (tmp_path / "dump").write_bytes(dump)
    result = subprocess.run([INSPECT, *options], cwd=tmp_path, text=True,
                            capture_output=True, timeout=TIMEOUT,
                            env={**os.environ, "TMPDIR": str(tmp_path)})
    assert result.returncode == 1 and not result.stdout
    assert result.stderr.count("\n") == 1 and message in result.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["dump"]
    assert (tmp_path / "dump").read_bytes() == dump
