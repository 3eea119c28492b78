# SPDX-License-Identifier: GPL-2.0-or-later

inspect_pages = []
foreach family, pages : {
  'sda55xx': ['sda55xx', 'sda55xx-display'],
  'saa56xx': ['saa56xx', 'philips-teletext', 'philips-captions'],
  'saa5288': ['saa5288', 'philips-teletext'],
  'p8xcx70': ['p8xcx70', 'philips-captions'],
}
  foreach page : pages
    inspect_pages += [family, files('../../docs' / page + '.md')]
  endforeach
endforeach

inspect_assumptions = custom_target('assumptions.c.inc',
  output: 'assumptions.c.inc', capture: true,
  command: [python, files('list-assumptions.py'), inspect_pages])

executable('tvmcu-inspect', files(
  '../../hw/set/remote/infrared.c',
  'main.c',
  'report/caveats.c',
  'report/identity.c',
  'report/json.c',
  'report/outcome.c',
  'report/part.c',
  'report/standby.c',
  'report/stuck.c',
  'report/text.c',
  'rom/chip.c',
  'rom/code.c',
  'rom/contents.c',
  'rom/emulator.c',
  'rom/evidence.c',
  'rom/program.c',
  'run/cost.c',
  'run/coverage.c',
  'run/edges.c',
  'run/screen.c',
  'run/set-files.c',
  'run/setup.c',
  'run/traffic.c',
  'run/trial.c',
  'search/clues.c',
  'search/companions.c',
  'search/remote-crack.c',
  'search/remote-guess.c',
  'search/search.c',
  'search/state.c',
  'search/sweep.c',
  'search/tidy.c',
  'search/try-analog.c',
  'search/try-eeprom.c',
  'search/try-i2c.c',
  'search/try-pins.c',
  'search/try-remote.c',
  'search/try-time.c',
), mcs51_instruction, inspect_assumptions,
  dependencies: [qemuutil, tvmcu_firmware],
  c_args: '-DVERSION="@0@"'.format(tvmcu_version))
