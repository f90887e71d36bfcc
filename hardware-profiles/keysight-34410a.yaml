# yaml-language-server: $schema=../schemas/profile.schema.json
title: Agilent or Keysight 34410A or 34411A multimeter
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
  nplc: { default: 10, choices: [0.02, 0.2, 1, 2, 10, 100], about: integration time in mains cycles }
unit: $(function.unit)
timeout: 10s
identity: ",3441[01]A,"
errors: SYST:ERR?
start:
  - "*RST"
  - "*CLS"
  - CONF:$(function.scpi)
  - { send: "$(function.scpi):RANG $(range)", unless: [$(range), auto] }
  - $(function.scpi):NPLC $(nplc)
query: READ?
simulator: { identity: "Agilent Technologies,34410A,MY47006594,2.35-2.35-0.09-46-09", line: "{0:+0.00000000E+00;-0.00000000E+00}" }
