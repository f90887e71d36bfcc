# yaml-language-server: $schema=../schemas/profile.schema.json
title: HP, Agilent or Keysight 34420A nanovoltmeter, channel 1
protocol: scpi
checked: driver
serial: { baud: 9600, format: 8N2, dtr: true }
settings:
  range: { default: 0.01, choices: [0.001, 0.01, 0.1, 1, 10, 100], about: in volts }
  nplc: { default: 10, choices: [0.2, 1, 2, 10, 20, 100, 200], about: integration time in mains cycles }
unit: V
timeout: 15s
clear: true
identity: ",34420A,"
remote: [SYST:REM]
local: [SYST:LOC]
errors: SYST:ERR?
# The filter would make each reading depend on those before it.
start: ["*RST", "*CLS", "CONF:VOLT:DC $(range),MAX,(@FRON1)", ROUT:TERM FRON1, VOLT:DC:NPLC $(nplc), INP:FILT:STAT OFF]
query: READ?
simulator: { identity: "HEWLETT-PACKARD,34420A,0,10.0-5.0-3.0", line: "{0:+0.00000000E+00;-0.00000000E+00}" }
