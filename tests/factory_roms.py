# SPDX-License-Identifier: GPL-2.0-or-later
"""Builds dumps like a factory's, each with its wiring drawn from a seed."""

import random
from dataclasses import dataclass, field
from pathlib import Path

from harness import TOP, tool

SOURCES = TOP / "tests/data/factory"


@dataclass
class Chip:
    family: str
    header: str
    cycle_ns: int
    rom_kib: int
    int0: str
    controller: tuple = ()      # SCL, SDA and what connects them


PORT_0 = ("P1.6", "P1.7", "TXT21 |= TXT21_I2C_PORT_0")
CHIPS = [
    [Chip("sda55xx", "sda55xx.h", 360, 128, "P3.2")],
    [Chip("saa56xx", "saa56xx.h", 500, 128, "P1.2", PORT_0),
     Chip("saa56xx", "saa56xx.h", 1000, 64, "P1.2", PORT_0)],
    [Chip("saa5288", "saa5288.h", 1000, 16, "P1.2",
          ("P1.6", "P1.7", "TXT8 = TXT8_I2C_SELECT"))],
    [Chip("p8xcx70", "p8xcx70.h", 1000, 64, "P3.2",
          ("P3.4", "P3.5", "P1SEL |= P1SEL_I2CE"))],
]


@dataclass
class Rom:
    family: str
    menu: str
    path: Path = None
    compiler: str = None
    bus: tuple = ()
    remote: tuple = ()          # pin, protocol and address
    eeprom_size: int = 0
    low_pins: list = field(default_factory=list)
    power: tuple = ()           # pin and level, if a key must wake the set


def port_address(pin):
    return 0x80 + 16 * int(pin[1])


def bit_address(pin):
    return port_address(pin) + int(pin[3])


def free_pins(chip, rng):
    pins = [f"P{port}.{bit}" for port in (0, 1, 3) for bit in range(8)]
    pins = [pin for pin in pins if pin not in (chip.int0, *chip.controller)]
    rng.shuffle(pins)
    if chip.family == "p8xcx70":
        # The comparator has these, so they come last and are never used.
        pins.sort(key=lambda pin: pin in ("P1.0", "P1.1", "P1.2"))
    return pins


def draw_stranger(rng):
    """A chip that has no model, and the status that it must give."""
    mask = rng.choice([0x01, 0x40, 0x30, 0x0F, 0xC1, 0xFF])
    value = rng.choice([v for v in range(1, 256) if v & mask == v
                        and (v != mask or mask & (mask - 1) == 0)])
    return {"STRANGER": rng.choice([0x11, 0x22, 0x2C, 0x44, 0x47, 0x6A]),
            "STRANGER_MASK": mask, "STRANGER_VALUE": value}


def draw_remote(rng):
    """The protocol, the address and the decoder's constants."""
    byte, word = rng.randrange(256), rng.randrange(256, 0x10000)
    nec = {"UNIT_US": 562, "LEADER": 16, "LEADER_GAP": 8, "BYTES": 4}
    return rng.choice([
        ("rc5", rng.choice([0, byte % 32]), {"RC5": 1, "UNIT_US": 889}),
        ("rc6", byte, {"RC6": 1, "UNIT_US": 444}),
        ("sirc", byte % 32, {"SIRC": 1, "UNIT_US": 600}),
        ("nec", byte, {**nec, "SECOND_BYTE": byte ^ 0xFF}),
        ("nec", word, {**nec, "SECOND_BYTE": word >> 8}),
        ("samsung", byte, {**nec, "LEADER": 8, "SECOND_BYTE": byte}),
        ("panasonic", word & 0x0FFF,
         {"UNIT_US": 432, "LEADER": 8, "LEADER_GAP": 4, "BYTES": 6,
          "SECOND_BYTE": word >> 8 & 0x0F}),
    ])


def draw_checks(rng):
    first = ["check_eeprom"]
    later = rng.sample(["check_pin", "check_supply", "check_processor",
                        "check_tuner", "check_stranger", "warm_up"],
                       rng.randint(2, 4))
    if "check_pin" in later and rng.random() < 0.5:
        later.remove("check_pin")
        first.insert(rng.randrange(2), "check_pin")
    return first, later


def draw_habits(rng, protocol):
    """Ways of real sets that hide keys from a search."""
    habits = {name: rng.randrange(2) for name in
              ("SWITCHES_OFF", "SUPPRESSES_REPEATS", "SHOWS_PROGRAMME")}
    # Or the three frames of one press would switch off and on again.
    if protocol == "sirc":
        habits["SUPPRESSES_REPEATS"] |= habits["SWITCHES_OFF"]
    return habits


def build_from_c(folder, chip, rng, rom, settings):
    pins = free_pins(chip, rng)
    by_controller = bool(chip.controller) and rng.random() < 0.5
    by_interrupt = rng.random() < 0.5
    rom.bus = chip.controller[:2] if by_controller else (pins[0], pins[1])
    named = {"CLOCK": rom.bus[0], "DATA": rom.bus[1], "GUARD": pins[2],
             "POWER": pins[3], "BUTTON": pins[4],
             "IR": chip.int0 if by_interrupt else pins[5]}
    protocol, address, decoder = draw_remote(rng)
    first, later = draw_checks(rng)
    panel = rng.choice(["HAS_LADDER", "HAS_BUTTON", "HAS_NO_PANEL"])
    supply_adc, ladder_adc = rng.sample(range(3), 2)
    ladder_power, ladder_menu = rng.sample(range(1, 6), 2)
    rom.eeprom_size = rng.choice([256, 512, 1024, 2048, 4096, 8192])
    values = {
        **decoder, **draw_stranger(rng), panel: 1, "ADDRESS": address,
        "CYCLE_NS": chip.cycle_ns, "SERIAL": f'"{rom.menu[-4:]}"',
        "I2C_BY_CONTROLLER": int(by_controller),
        "I2C_BY_MASKS": rng.randrange(2),
        "CONNECT_I2C": chip.controller[2] if by_controller else "",
        "REMOTE_BY_INTERRUPT": int(by_interrupt),
        "COMMANDS": str(rng.sample(range(64), 4))[1:-1],
        "EEPROM_SIZE": rom.eeprom_size, "TUNER": rng.randrange(0x60, 0x64),
        "PROCESSOR_REGISTERS": rng.choice([0x13, 0x10]),
        "PIN_IS_FATAL": rng.randrange(2), "POWER_ON": rng.randrange(2),
        "SUPPLY_ADC": supply_adc, "SUPPLY_LEVEL": rng.randrange(3, 12),
        "LADDER_ADC": ladder_adc, "LADDER_POWER": ladder_power,
        "LADDER_MENU": ladder_menu, "WARM_UP_MS": rng.randrange(500, 6000),
        "STARTS_IN_STANDBY": int(rng.random() < 0.75),
        "MENU_NEEDS_KEY": rng.randrange(2),
        "FIRST_CHECKS": ", ".join(f"{name}()" for name in first),
        "LATER_CHECKS": ", ".join(f"{name}()" for name in later),
    }
    if rng.random() < 0.2:
        values["SIGNATURE"] = rng.randrange(1, 255)
    values |= draw_habits(rng, protocol) | settings
    for name, pin in named.items():
        values[f"{name}_PORT"] = pin[:2]
        values[f"{name}_MASK"] = 1 << int(pin[3])

    (folder / "wiring.h").write_text("\n".join([
        f"#include <{chip.header}>", "__sfr __at(0xa8) INTERRUPT_ENABLE;",
        *(f"__sbit __at({bit_address(pin)}) {name};"
          for name, pin in named.items()),
        *(f"#define {name} {value}" for name, value in values.items()), ""]))
    tool("sdcc", "--std-sdcc11", "--no-xinit-opt", "--nooverlay", "-I.",
         f"-I{TOP}/firmware/include", "--less-pedantic",
         rng.choice(["--opt-code-size", "--opt-code-speed", "--no-peep",
                     "--stack-auto"]), SOURCES / "tv.c", "-o", "tv.ihx",
         cwd=folder)

    rom.compiler = "SDCC"
    rom.remote = (named["IR"], protocol, address)
    rom.low_pins = [named["GUARD"]] * ("check_pin" in first + later)
    if values["STARTS_IN_STANDBY"] or values["SWITCHES_OFF"]:
        rom.power = (named["POWER"], values["POWER_ON"])


def build_from_assembly(folder, chip, rng, rom):
    def reversed_bits(byte):
        return int(f"{byte:08b}"[::-1], 2)

    pins = free_pins(chip, rng)
    address, command = rng.randrange(256), rng.randrange(256)
    guards = rng.sample(range(4), 3)
    tick_us = 256 * chip.cycle_ns / 1000 * 0.9
    values = {
        **draw_stranger(rng), "AT_ONCE": rng.randrange(2),
        "SDA55XX": chip.family == "sda55xx",
        "SAA": chip.family.startswith("saa"),
        "P8XCX70": chip.family == "p8xcx70",
        "HAS_MMRS": chip.family in ("saa56xx", "p8xcx70"),
        "TXT13": 0xB8 if chip.family == "saa5288" else 0xF8,
        "TICK_CYCLES": 230, "ONE_TICKS": round(1700 / tick_us),
        "LEADER_TICKS": round(9000 / tick_us),
        "GUARD_PORT": 0xA0, "GUARD_MASK": sum(1 << bit for bit in guards),
        "GUARD_VALUE": 1 << guards[0],
        "ADDRESS_BITS": reversed_bits(address),
        "COMMAND_BITS": reversed_bits(command),
        **dict(zip(["CLOCK", "DATA", "IR", "POWER"], map(bit_address, pins))),
        **{f"SERIAL_{n}": ord(digit)
           for n, digit in enumerate(rom.menu[-4:], 1)},
    }
    (folder / "tv.asm").write_text("".join(
        f"{name} = {int(value)}\n" for name, value in values.items()) +
        (SOURCES / "tv.asm").read_text())
    tool("sdas8051", "-lo", "tv.asm", cwd=folder)
    tool("sdld", "-n", "-i", "tv.ihx", "tv.rel", cwd=folder)

    rom.bus = (pins[0], pins[1])
    rom.remote = (pins[2], "nec", address)
    rom.low_pins = sorted(f"P2.{bit}" for bit in guards[1:])
    rom.power = (pins[3], 0)


def build(folder, seed, **settings):
    """The families take turns, and every fifth round is in assembly.

    Settings overrule what the seed gives to tv.c.
    """
    rng = random.Random(seed)
    chip = rng.choice(CHIPS[seed % len(CHIPS)])
    rom = Rom(chip.family, f"INSTALL {rng.randrange(1000, 10000)}",
              folder / "dump.bin")
    if seed // len(CHIPS) % 5 == 1:
        build_from_assembly(folder, chip, rng, rom)
    else:
        build_from_c(folder, chip, rng, rom, settings)
    tool("makebin", "-s", chip.rom_kib << 10, folder / "tv.ihx", rom.path)
    return rom
