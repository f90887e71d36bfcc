# yaml-language-server: $schema=../schemas/profile.schema.json
title: Keithley 2182A nanovoltmeter, channel 1
protocol: scpi
checked: driver
serial: { baud: 9600, format: 8N1 }
settings:
  range: { default: 0.01, choices: [0.01, 0.1, 1, 10, 100], about: in volts }
  nplc: { default: 5, min: 0.01, max: 50, about: integration time in mains cycles }
unit: V
timeout: 10s
ending: "\r"
identity: "MODEL 2182A?,"
local: [":SYST:LOC"]
errors: ":SYST:ERR?"
start: ["*RST", "*CLS", ":SENS:CHAN 1", ":SENS:FUNC 'VOLT'", ":SENS:VOLT:NPLC $(nplc)", ":SENS:VOLT:CHAN1:RANG $(range)", ":SENS:VOLT:DFIL OFF"]
query: ":READ?"
simulator: { identity: "KEITHLEY INSTRUMENTS INC.,MODEL 2182A,1340129,C02  /A02", line: "{0:+0.00000000E+00;-0.00000000E+00}" }
