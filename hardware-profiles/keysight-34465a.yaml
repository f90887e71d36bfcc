# yaml-language-server: $schema=../schemas/profile.schema.json
title: Keysight 34465A multimeter, on LAN port 5025 or USB
protocol: scpi-buffered
checked: manual
usb: ["2a8d:0101"]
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
  interval: { default: 0.5, min: 0.001, max: 3600, about: "seconds between readings; at least twice the integration time" }
interval: $(interval)
unit: $(function.unit)
identity: "34465A"
errors: SYST:ERR?
start:
  - ABOR
  - "*RST"
  - "*CLS"
  - CONF:$(function.scpi) $(range)
  - $(function.scpi):NPLC $(nplc)
  - TRIG:SOUR IMM
  - SAMP:SOUR TIM
  - SAMP:TIM $(interval)
  - SAMP:COUN 1000000
  - TRIG:COUN INF
  - INIT
stop: [ABOR, SYST:LOC]
query: R? 2000
status: STAT:QUES:COND?
overflowBit: 14
tooFastBit: 2
shape: "+9.99999999E+99"
accuracy:
  source: "34465A, DC volts, 1 year, after 90 minutes' warm-up, within 2 days and 2 °C of an ACAL"
  coverage: 2
  when: { function: dcv }
  conditions: { nplc: [10, 100] }
  range: $(range)
  ranges:
    0.1: [0.0050, 0.0035]
    1: [0.0035, 0.0004]
    10: [0.0030, 0.0004]
    100: [0.0040, 0.0006]
    # The sheet gives 0.0040 % and adds 0.02 mV for each volt above 500 V. This row is exact at 1000 V, and a little wide below.
    1000: [0.0050, 0.0006]
simulator: { model: keysight-34465a }
