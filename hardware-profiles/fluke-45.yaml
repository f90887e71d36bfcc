# yaml-language-server: $schema=../schemas/profile.schema.json
title: Fluke 45 multimeter
protocol: scpi
checked: driver
# Echo may be on or off.
serial: { baud: 9600, format: 8N1 }
settings:
  function:
    default: dcv
    about: what to measure
    choices:
      dcv: { command: VDC, unit: V }
      acv: { command: VAC, unit: V }
      dci: { command: ADC, unit: A }
      aci: { command: AAC, unit: A }
      ohms: { command: OHMS, unit: Ω }
  range: { default: auto, choices: [auto, 1, 2, 3, 4, 5, 6, 7], about: "the range's number, from the lowest" }
  rate:
    default: M
    about: slow, medium or fast
    choices: { S: { time: 400ms }, M: { time: 200ms }, F: { time: 50ms } }
unit: $(function.unit)
ending: "\r\n"
clear: true
prompts: ["=>", "?>", "!>"]
identity: "FLUKE, ?45,"
start:
  - $(function.command)
  - RATE $(rate)
  - { send: RANGE $(range), unless: [$(range), auto] }
  - FORMAT 2
local: [LOCS]
# MEAS1? waits for a new reading; VAL1? would repeat the display.
query: MEAS1?
paced: true
conversion: $(rate.time)
pattern: '^(?<value>[-+]?[0-9.]+E[-+]\d+) ?(?<unit>[A-Z]+)?$'
replyUnit: $(function.command)
overload: 1e9
underload: 1e-9
simulator: { model: fluke-45 }
