# yaml-language-server: $schema=../schemas/profile.schema.json
title: Keithley 6485 picoammeter
protocol: scpi
checked: manual
serial: { baud: 9600, format: 8N1 }
settings:
  range: { default: 2e-2, choices: [2e-9, 2e-8, 2e-7, 2e-6, 2e-5, 2e-4, 2e-3, 2e-2], about: in amperes }
  nplc: { default: 5, min: 0.01, max: 50, about: integration time in mains cycles }
unit: A
timeout: 10s
ending: "\r"
identity: "MODEL 6485,"
errors: SYST:ERR?
# After a reset the input is shorted, and reads a plausible offset, until zero check is off.
start: ["*RST", "*CLS", FORM:ELEM READ, CURR:RANG $(range), CURR:NPLC $(nplc), SYST:ZCH OFF]
stop: [SYST:ZCH ON]
query: READ?
accuracy:
  source: "6485, 1 year"
  coverage: rectangular
  range: $(range)
  ranges:
    2e-9: [0.4, 0.02]
    2e-8: [0.4, 0.005]
    2e-7: [0.2, 0.005]
    2e-6: [0.15, 0.005]
    2e-5: [0.1, 0.005]
    2e-4: [0.1, 0.005]
    2e-3: [0.1, 0.005]
    2e-2: [0.1, 0.005]
simulator: { identity: "KEITHLEY INSTRUMENTS INC.,MODEL 6485,4038279,C01   Jun 23 2010 12:22:00/A02  /H", line: "{0:+0.000000E+00;-0.000000E+00}" }
