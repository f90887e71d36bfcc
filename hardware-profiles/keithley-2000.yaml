# yaml-language-server: $schema=../schemas/profile.schema.json
title: Keithley 2000 multimeter
protocol: scpi
checked: manual
# Needs a straight cable. 4800 baud is the factory setting.
serial: { baud: 4800, format: 8N1 }
settings:
  function:
    default: dcv
    about: what to measure
    choices:
      dcv: { scpi: "VOLT:DC", unit: V, reply: VDC, range: 10 }
      dci: { scpi: "CURR:DC", unit: A, reply: ADC, range: auto }
      ohms: { scpi: RES, unit: Ω, reply: OHM, range: 10 }
      ohms4: { scpi: FRES, unit: Ω, reply: OHM4W, range: 10 }
  range:
    default: $(function.range)
    about: in volts, amperes or ohms
    choices: [auto, 0.01, 0.1, 1, 3, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000]
  nplc: { default: 1, min: 0.01, max: 10, about: integration time in mains cycles }
unit: $(function.unit)
ending: "\r"
clear: true
identity: "MODEL 2000"
local: [":SYST:LOC"]
errors: ":SYST:ERR?"
start:
  - "*RST"
  - "*CLS"
  - ":INIT:CONT OFF"
  - ":CONF:$(function.scpi)"
  - { send: ":$(function.scpi):RANG $(range)", unless: [$(range), auto] }
  - ":$(function.scpi):NPLC $(nplc)"
  - ":FORM:ELEM READ,UNIT"
query: ":READ?"
pattern: '^(?<value>[-+]?[0-9.]+E[-+]?\d+)(?<unit>[A-Z][A-Z0-9]*)?(, ?\d+INTCHAN)?$'
replyUnit: $(function.reply)
shape: "+9.99999999E+99"
simulator: { model: keithley-2000 }
