# SPDX-License-Identifier: GPL-2.0-or-later
"""Each demo on its whole set with 20 channels, beside the bare machine.

Both receive the same signal.  The set has searched the band beforehand, and
starts from the EEPROM that it filled.  Speeds are by CPU time.
"""

import os
import re
import subprocess
import tempfile
from pathlib import Path

from harness import TOP, command_line, demo

SETS = TOP / "firmware" / "sets"
# Of chip time: about a second of the host's, so that start-up counts little.
SECONDS = {"sda5550": 1500, "saa5667": 2000, "saa5288": 60000, "p87c770": 5000}
CHANNELS = 20
SEARCH_SECONDS = 30
RUNS = 5


def measure(machine, *args, **properties):
    """Returns the CPU time and the peak resident bytes."""
    process = subprocess.Popen(
        command_line(machine, demo(machine), args, properties))
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = status
    assert status == 0
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024


def whole_set(machine, folder):
    """The set's options with more channels, and its first station's signal."""
    config = SETS / f"{machine}.cfg"
    text = config.read_text()
    signals = re.findall(r'cvbs = "(.*)"', text)
    signal = {"cvbs": SETS / signals[0]} if signals else {}
    args = ["-readconfig", config,
            "-set", f"device.eeprom.file={folder}/{machine}.bin"]
    for n in range(CHANNELS - text.count('"tv-channel"')):
        args += ["-device", f"tv-channel,mhz={551.25 + 8 * n}" +
                 "".join(f",cvbs={path}" for path in signal.values())]
    return args, signal


def compare(machine, folder):
    args, signal = whole_set(machine, folder)
    script = folder / "script.txt"
    script.write_text("1s expect tube on\n+0s expect tuner.mhz 44..900\n")
    measure(machine, *args, run_for=f"{SEARCH_SECONDS}s")

    run_for = f"{SECONDS[machine]}s"
    bare, full = [], []
    for _ in range(RUNS):
        bare.append(measure(machine, run_for=run_for, **signal))
        full.append(measure(machine, *args, script=script, run_for=run_for))
    return min(bare)[0], min(full)[0], max(memory for _, memory in full)


def main():
    row = ("{:10}" + "{:>11}" * 4).format
    print(row("set", "bare", "whole set", "share", "resident"))
    print(row("(goal)", "", "", "70 %", "64 MB"))
    with tempfile.TemporaryDirectory() as folder:
        for machine, seconds in SECONDS.items():
            bare, full, memory = compare(machine, Path(folder))
            print(row(machine, f"{seconds / bare:.0f} x",
                      f"{seconds / full:.0f} x", f"{bare / full:.0%}",
                      f"{memory / 1e6:.0f} MB"))


if __name__ == "__main__":
    main()
