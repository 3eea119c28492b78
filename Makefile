# SPDX-License-Identifier: GPL-2.0-or-later
#
# QEMU's ninja build does the real work; this file sets it up and calls it.

BUILD ?= build
PREFIX ?= /usr/local
MACHINE ?= sda5550
PYTHON ?= /usr/bin/python3
NINJA = ninja -C $(BUILD)/obj $(NINJAFLAGS)
PROGRAMS = qemu-system-tvmcu tvmcu/tools/tvmcu-slice tvmcu/tools/tvmcu-pages \
           tvmcu/tools/tvmcu-inspect/tvmcu-inspect
SANITIZE = -g1 -fsanitize=address,undefined -fno-sanitize-recover=all
STRESS_ROMS ?= 1000
STRESS_SEEDS ?= 100
SUITE ?= trixie
RELEASED = ca4af2b

-include $(BUILD)/config.mk

# Lets ccache share objects between checkouts.
export CCACHE_BASEDIR = $(CURDIR)
export TVMCU_BUILD = $(abspath $(BUILD))

.PHONY: all configured programs test-programs demos packages demo check bench lint \
        sanitized stress coverage baseline fresh-root install deb clean

all: programs demos

include firmware/firmware.mk
include tests/fuzz/fuzz.mk

configured:
	@test -f $(BUILD)/obj/build.ninja -a -d $(BUILD)/qemu-source/tvmcu/applied || \
	    ./configure --build-dir=$(BUILD) --prefix="$(PREFIX)" $(CONFIGUREFLAGS)

# The patches may have changed since this tree was configured.
programs: configured
	@scripts/overlay.sh "$(CURDIR)" $(BUILD)/qemu-source
	$(NINJA) $(PROGRAMS)
	@for p in $(PROGRAMS); do ln -sf obj/$$p $(BUILD)/; done
	@ln -sf "$(CURDIR)/tools/tvmcu-gdb" "$(CURDIR)/tools/tvmcu-profile" $(BUILD)/

demos: firmware
	@ln -sf "$(CURDIR)/firmware/pages" "$(CURDIR)/firmware/captions.scc" \
	    "$(CURDIR)/firmware/sets" "$(CURDIR)/firmware/stations" \
	    $(BUILD)/firmware/

test-programs: programs
	$(NINJA) tvmcu-tests

packages:
	@scripts/install-packages.sh build

demo: packages
	@$(MAKE) --no-print-directory all
	@scripts/demo.sh $(BUILD) $(MACHINE)

check:
	@scripts/install-packages.sh build test
	@$(MAKE) --no-print-directory all test-programs sanitized
	$(PYTHON) -m pytest -n auto $(PYTESTFLAGS)

sanitized:
	@$(MAKE) --no-print-directory BUILD=$(BUILD)/sanitized programs \
	    PROGRAMS=qemu-system-tvmcu CONFIGUREFLAGS="--instrument='$(SANITIZE)'"

# tests/fuzz/fuzz.mk has the rest of "make fuzz".
fuzz: stress

stress:
	@scripts/install-packages.sh build test
	@$(MAKE) --no-print-directory all sanitized
	TVMCU_STRESS_ROMS=$(STRESS_ROMS) TVMCU_REVERSE_POINTS=1000 \
	    $(PYTHON) -m pytest -n auto tests/functional/test_stress.py \
	    tests/functional/test_reverse_random.py
	TVMCU_FUZZ_ROUNDS=5000 $(PYTHON) -m pytest -n auto \
	    tests/functional/test_symbol_fuzz.py
	TVMCU_STRESS_SEEDS=$(STRESS_SEEDS) $(PYTHON) -m pytest \
	    tests/functional/test_inspect.py -k untuned -s
	rm -rf $(BUILD)/kept
	TVMCU_KEPT_FIRMWARE=$(TVMCU_BUILD)/kept $(PYTHON) -m pytest -n auto \
	    tests/functional -k "not stress and not fuzz and not inspect"
	TVMCU_ALL_FIRMWARE=$(BUILD)/kept TVMCU_ALL_HEADERS=1 $(PYTHON) -m pytest \
	    -n auto tests/functional/test_inspect_family.py
	TVMCU_STRESS_PAGES=10000 $(PYTHON) -m pytest -n auto \
	    tests/functional/test_pages_combining.py -k no_verified_page

coverage:
	@scripts/install-packages.sh build test coverage
	@$(MAKE) --no-print-directory BUILD=$(BUILD)/coverage all test-programs \
	    CONFIGUREFLAGS=--instrument=--coverage
	scripts/coverage.sh $(BUILD)/coverage

# The last release, for the benchmarks that have no other peer.
baseline:
	@test -d $(BUILD)/baseline || { mkdir -p $(BUILD) && \
	    git clone -q . $(BUILD)/baseline && \
	    git -C $(BUILD)/baseline checkout -q $(RELEASED); }
	@$(MAKE) -C $(BUILD)/baseline BUILD=build all test-programs

ifneq ($(wildcard $(BUILD)/baseline/build/qemu-system-tvmcu),)
export TVMCU_BASELINE ?= $(abspath $(BUILD))/baseline/build
endif

bench:
	@scripts/install-packages.sh build test
	@$(MAKE) --no-print-directory all test-programs
	@set -e; for b in $(or $(BENCH),$(wildcard tests/bench/bench_*.py)); do \
	    PYTHONPATH=tests $(PYTHON) $$b; done

lint:
	@scripts/install-packages.sh build lint
	@$(MAKE) --no-print-directory programs
	scripts/lint.sh $(BUILD)

# The README's commands, on a system that has nothing but make.
fresh-root:
	@scripts/install-packages.sh fresh-root
	scripts/fresh-root.sh $(BUILD)/fresh-root $(SUITE)

install: all
	scripts/install.sh $(BUILD) "$(DESTDIR)$(PREFIX)"

deb: packages
	@$(MAKE) --no-print-directory all
	scripts/make-deb.sh $(BUILD)

clean:
	rm -rf $(BUILD)/firmware
	$(NINJA) clean
