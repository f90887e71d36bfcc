# yaml-language-server: $schema=../schemas/profile.schema.json
title: Siglent SDM3045X, SDM3055 or SDM3065X multimeter
protocol: scpi
checked: driver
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
  nplc: { default: 10, choices: [0.3, 1, 10], about: integration time in mains cycles }
unit: $(function.unit)
timeout: 10s
identity: "Siglent Technologies,SDM30[456]5"
usb: ["f4ec:1203"]
errors: SYST:ERR?
start:
  - "*RST"
  - "*CLS"
  - CONF:$(function.scpi)
  - { send: "$(function.scpi):RANG $(range)", unless: [$(range), auto] }
  - $(function.scpi):NPLC $(nplc)
query: READ?
simulator: { identity: "Siglent Technologies,SDM3055,SDM35GBQ4R0653,1.01.01.20R2", line: "{0:+0.00000000E+00;-0.00000000E+00}" }
