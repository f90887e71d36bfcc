# yaml-language-server: $schema=../schemas/profile.schema.json
title: Fluke 8845A or 8846A multimeter, on LAN port 3490 or serial
protocol: scpi
checked: manual
settings:
  function:
    default: dcv
    about: what to measure
    choices:
      dcv: { scpi: "VOLT:DC", unit: V }
      dci: { scpi: "CURR:DC", unit: A }
      ohms: { scpi: RES, unit: Ω }
      ohms4: { scpi: FRES, unit: Ω }
  range: { default: auto, pattern: 'auto|[0-9.]+', about: "in volts, amperes or ohms, or auto" }
  nplc: { default: 10, choices: [0.02, 0.2, 1, 10, 100], about: integration time in mains cycles }
unit: $(function.unit)
timeout: 10s
identity: "FLUKE, ?884[56]A"
serial: { baud: 9600, format: 8N1 }
remote: [SYST:REM]
local: [SYST:LOC]
errors: SYST:ERR?
start:
  - "*RST"
  - "*CLS"
  - CONF:$(function.scpi)
  - { send: "$(function.scpi):RANG $(range)", unless: [$(range), auto] }
  - $(function.scpi):NPLC $(nplc)
query: READ?
simulator: { identity: "FLUKE,8846A,3821015,08/02/10-11:53", line: "{0:+0.00000000E+00;-0.00000000E+00}" }
