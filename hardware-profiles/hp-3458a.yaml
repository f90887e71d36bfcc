# yaml-language-server: $schema=../schemas/profile.schema.json
title: HP, Agilent or Keysight 3458A multimeter, on GPIB
protocol: scpi
checked: driver
settings:
  function:
    default: dcv
    about: what to measure
    choices:
      dcv: { command: DCV, unit: V, range: 10 }
      dci: { command: DCI, unit: A, range: AUTO }
      ohms: { command: OHM, unit: Ω, range: AUTO }
      ohms4: { command: OHMF, unit: Ω, range: AUTO }
  range: { default: $(function.range), pattern: 'AUTO|[0-9.]+(E-?\d+)?', about: "the largest input in volts, amperes or ohms, or AUTO" }
  nplc: { default: 10, choices: { 1: { wait: 3s }, 10: { wait: 3s }, 100: { wait: 15s }, 1000: { wait: 60s } }, about: integration time in mains cycles }
unit: $(function.unit)
timeout: $(nplc.wait)
clear: true
identify: END ALWAYS;ID?
identity: "3458A"
# Without END no reply is marked as ended, and a reset would switch it off again.
start: [ "OFORMAT ASCII", "TARM HOLD", "TRIG AUTO", "NRDGS 1,AUTO", "$(function.command) $(range)", "NPLC $(nplc)", "NDIG 8"]
errors: ERRSTR?
stop: [TARM AUTO]
query: TARM SGL
simulator: { identity: HP3458A, line: " {0:0.000000000E+00}" }
