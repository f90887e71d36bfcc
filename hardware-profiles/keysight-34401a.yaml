# yaml-language-server: $schema=../schemas/profile.schema.json
title: HP, Agilent or Keysight 34401A multimeter
protocol: scpi
checked: manual
# Needs a null-modem cable. The meter sends only while DTR is raised. It leaves the factory at 7E2.
serial: { baud: 9600, format: 8N2, dtr: true }
settings:
  function:
    default: dcv
    about: what to measure
    choices:
      dcv: { scpi: "VOLT:DC", unit: V, range: 10 }
      dci: { scpi: "CURR:DC", unit: A, range: auto }
      ohms: { scpi: RES, unit: Ω, range: 10 }
      ohms4: { scpi: FRES, unit: Ω, range: 10 }
  range:
    default: $(function.range)
    about: in volts, amperes or ohms
    choices: [auto, 0.01, 0.1, 1, 3, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000]
  nplc:
    default: 10
    about: integration time in mains cycles
    choices: { 0.02: { wait: 3s }, 0.2: { wait: 3s }, 1: { wait: 3s }, 10: { wait: 3s }, 100: { wait: 10s } }
unit: $(function.unit)
timeout: $(nplc.wait)
clear: true
identity: "34401A"
remote: [SYST:REM]
local: [SYST:LOC]
errors: SYST:ERR?
start:
  - "*RST"
  - "*CLS"
  - FUNC "$(function.scpi)"
  - { send: "$(function.scpi):RANG $(range)", unless: [$(range), auto] }
  - $(function.scpi):NPLC $(nplc)
  - TRIG:SOUR IMM
  - SAMP:COUN 1
query: READ?
shape: "+9.99999999E+99"
accuracy:
  source: "34401A, DC volts, 1 year, after an hour's warm-up, at 23 °C ± 5 °C"
  coverage: rectangular
  when: { function: dcv }
  conditions: { nplc: [10, 100] }
  range: $(range)
  ranges:
    0.1: [0.0050, 0.0035]
    1: [0.0040, 0.0007]
    10: [0.0035, 0.0005]
    100: [0.0045, 0.0006]
    1000: [0.0045, 0.0010]
simulator: { model: keysight-34401a }
