# yaml-language-server: $schema=../schemas/profile.schema.json
title: Keithley DMM6500 multimeter, on LAN port 5025 or USB
protocol: scpi
checked: driver
usb: ["05e6:6500"]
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
    choices: [auto, 0.00001, 0.0001, 0.001, 0.01, 0.1, 1, 3, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000]
  nplc: { default: 1, min: 0.0005, max: 12, about: integration time in mains cycles }
unit: $(function.unit)
identity: "DMM6500"
require:
  - { query: "*LANG?", reply: "^SCPI$", advice: "Choose the SCPI command set under MENU, Settings, and restart the meter." }
errors: ":SYST:ERR?"
start:
  - "*RST"
  - "*CLS"
  - ':SENS:FUNC "$(function.scpi)"'
  - { send: ":SENS:$(function.scpi):RANG $(range)", unless: [$(range), auto] }
  - ":SENS:$(function.scpi):NPLC $(nplc)"
stop: [logout]
releasePort: 5030
query: ":READ?"
# The touch screen can change the function at any time.
watch: ":SENS:FUNC?"
simulator: { model: keithley-dmm6500 }
