# SPDX-License-Identifier: GPL-2.0-or-later
"""What the functional tests and the benchmarks share."""

import contextlib
import hashlib
import json
import os
import socket
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import pytest

TOP = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("TVMCU_BUILD", TOP / "build"))
QEMU = BUILD / "qemu-system-tvmcu"
SLICE = BUILD / "tvmcu-slice"
PAGES = BUILD / "tvmcu-pages"
TIMEOUT = 120


def sample(name):
    """The path of a third-party sample; skips the test if there are none."""
    folder = os.environ.get("TVMCU_SAMPLES")
    if not folder:
        pytest.skip("TVMCU_SAMPLES is not set")
    return Path(folder).resolve() / name


def demo(machine):
    return BUILD / "firmware" / f"{machine}.hex"


def tool(*command, **options):
    """Run a program that must succeed, and return its output."""
    result = subprocess.run([str(word) for word in command], timeout=TIMEOUT,
                            capture_output=True, errors="replace", **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def compile_c(folder, source, *flags, name="fw"):
    """Compile C text with SDCC, and return the path of the Intel HEX file."""
    (folder / f"{name}.c").write_text(source)
    tool("sdcc", "-mmcs51", "--std-sdcc11", f"-I{TOP}/firmware/include",
         *flags, f"{name}.c", "-o", f"{name}.hex", cwd=folder)
    return folder / f"{name}.hex"


def assemble(folder, source, name="fw"):
    """Assemble sdas8051 text that starts at address 0, to Intel HEX."""
    (folder / f"{name}.asm").write_text(
        f".area CODE (ABS)\n.org 0\n{source}\n")
    tool("sdas8051", "-lo", f"{name}.asm", cwd=folder)
    tool("sdld", "-n", "-i", f"{name}.ihx", f"{name}.rel", cwd=folder)
    return folder / f"{name}.ihx"


def keep_firmware(machine, firmware):
    """For "make stress", which shows all of it to tvmcu-inspect."""
    folder = os.environ.get("TVMCU_KEPT_FIRMWARE")
    if folder and firmware and Path(firmware).is_file():
        content = Path(firmware).read_bytes()
        kept = Path(folder, hashlib.sha256(content).hexdigest()[:16])
        kept.mkdir(parents=True, exist_ok=True)
        (kept / machine.split(",")[0]).write_bytes(content)


def command_line(machine, firmware, args, properties, program=QEMU):
    """Keywords become machine properties: run_for="1s" is run-for=1s."""
    keep_firmware(machine, firmware)
    for name, value in {"speed": "max", **properties}.items():
        text = str(value).replace(",", ",,")
        machine += f",{name.replace('_', '-')}={text}"
    kernel = ["-kernel", firmware] if firmware else []
    return [str(word) for word in
            (program, "-M", machine, *kernel, "-display", "none", *args)]


@dataclass
class Result:
    status: int
    serial: bytes
    stderr: str


def run(machine, firmware, *args, serial_input=b"", check=True, **properties):
    """Run flat out until the emulator exits, with the UART on stdio."""
    result = subprocess.run(
        command_line(machine, firmware, ("-serial", "stdio", *args),
                     properties),
        input=serial_input, capture_output=True, timeout=TIMEOUT)
    stderr = result.stderr.decode(errors="replace")
    assert not check or result.returncode == 0, stderr
    return Result(result.returncode, result.stdout, stderr)


def wait_until(condition):
    deadline = time.monotonic() + TIMEOUT
    while not condition():
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.005)


class Emulator:
    """A running emulator, reached over QMP."""

    def __init__(self, process, stream):
        self.process = process
        self.stream = stream
        self.stream.readline()
        self.qmp("qmp_capabilities")

    def try_qmp(self, command, **arguments):
        request = {"execute": command, "arguments": arguments}
        self.stream.write(json.dumps(request) + "\n")
        self.stream.flush()
        while True:
            reply = json.loads(self.stream.readline())
            if "event" not in reply:
                return reply

    def qmp(self, command, **arguments):
        reply = self.try_qmp(command, **arguments)
        assert "return" in reply, reply
        return reply["return"]

    def hmp(self, line):
        return self.qmp("human-monitor-command", **{"command-line": line})

    def get(self, name, path="/machine"):
        return self.qmp("qom-get", path=path, property=name)

    def set(self, name, value, path="/machine"):
        self.qmp("qom-set", path=path, property=name, value=value)

    def wait_for_status(self, status):
        wait_until(lambda: self.qmp("query-status")["status"] == status)

    def read(self, address, size):
        with tempfile.NamedTemporaryFile() as file:
            self.qmp("memsave", val=address, size=size, filename=file.name)
            return Path(file.name).read_bytes()


@contextlib.contextmanager
def launch(machine, firmware, *args, program=QEMU, **properties):
    """Start the emulator, and end it afterwards if it still runs."""
    ours, theirs = socket.socketpair()
    ours.settimeout(TIMEOUT)
    monitor = ("-chardev", f"socket,id=qmp,fd={theirs.fileno()}",
               "-mon", "qmp,mode=control")
    with ours, subprocess.Popen(
            command_line(machine, firmware, (*monitor, *args), properties,
                         program),
            stdin=subprocess.DEVNULL, pass_fds=[theirs.fileno()]) as process:
        theirs.close()
        try:
            yield Emulator(process, ours.makefile("rw"))
        finally:
            # A normal exit lets a coverage build write its counts.
            process.terminate()
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(10)
            process.kill()
