# yaml-language-server: $schema=../schemas/profile.schema.json
title: Keysight 34461A multimeter, on LAN port 5025 or USB
protocol: scpi-buffered
checked: manual
usb: ["2a8d:1301", "0957:1a07"]
timeout: 10s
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
    about: "in volts, amperes or ohms; 10 A is the separate 10 A terminal"
    choices: [auto, 0.0001, 0.001, 0.01, 0.1, 1, 3, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000]
  nplc: { default: 10, choices: [0.02, 0.2, 1, 10, 100], about: integration time in mains cycles }
unit: $(function.unit)
identity: "34461A"
errors: SYST:ERR?
start:
  - ABOR
  - "*RST"
  - "*CLS"
  - CONF:$(function.scpi) $(range)
  - $(function.scpi):NPLC $(nplc)
  - TRIG:SOUR IMM
  - TRIG:COUN INF
  - INIT
stop: [ABOR, SYST:LOC]
query: R? 2000
status: STAT:QUES:COND?
overflowBit: 14
shape: "+9.99999999E+99"
accuracy:
  source: "34461A, DC volts, 1 year, after an hour's warm-up, within 5 °C of the calibration temperature"
  coverage: 2
  when: { function: dcv }
  conditions: { nplc: [10, 100] }
  range: $(range)
  ranges:
    0.1: [0.0050, 0.0035]
    1: [0.0040, 0.0007]
    10: [0.0035, 0.0005]
    100: [0.0045, 0.0006]
    1000: [0.0045, 0.0010]
simulator: { model: keysight-34461a }
