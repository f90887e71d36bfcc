# yaml-language-server: $schema=../schemas/profile.schema.json
title: Keithley DAQ6510, front input or one channel
protocol: scpi
checked: driver
settings:
  function:
    default: dcv
    about: what to measure
    choices:
      dcv: { scpi: "VOLT:DC", unit: V }
      ohms: { scpi: RES, unit: Ω }
      ohms4: { scpi: FRES, unit: Ω }
  range: { default: auto, pattern: 'auto|[0-9.]+', about: "in volts or ohms, or auto" }
  nplc: { default: 1, min: 0.0005, max: 12, about: integration time in mains cycles }
  channel: { default: front, pattern: 'front|[12]\d\d', about: "front, or a channel such as 101" }
unit: $(function.unit)
identity: "DAQ6510"
require:
  - { query: "*LANG?", reply: "^SCPI$", advice: "Choose the SCPI command set under MENU, Settings, and restart the meter." }
releasePort: 5030
errors: ":SYST:ERR?"
# Each channel has a function of its own, so the channel is closed first.
start:
  - "*RST"
  - "*CLS"
  - { send: ":ROUT:CLOS (@$(channel))", unless: [$(channel), front] }
  - ':SENS:FUNC "$(function.scpi)"'
  - { send: ":SENS:$(function.scpi):RANG $(range)", unless: [$(range), auto] }
  - ":SENS:$(function.scpi):NPLC $(nplc)"
stop: [logout]
query: ":READ?"
watch: ":SENS:FUNC?"
simulator: { identity: "KEITHLEY INSTRUMENTS,MODEL DAQ6510,04591126,1.7.12b", line: "{0:0.000000E+00}", answers: { "*LANG?": SCPI } }
