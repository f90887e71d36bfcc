# yaml-language-server: $schema=../schemas/profile.schema.json
title: Keithley 2450 SourceMeter, as a source
protocol: scpi
checked: driver
settings:
  output:
    default: voltage
    about: what it puts out
    choices:
      voltage: { scpi: VOLT, other: ILIM, unit: V, max: 210, limit: 0.01 }
      current: { scpi: CURR, other: VLIM, unit: A, max: 1.05, limit: 10 }
  limit: { default: $(output.limit), min: 0.000000001, max: 210, about: "the compliance, in amperes or volts" }
identity: "MODEL 2450,"
require:
  - { query: "*LANG?", reply: "^SCPI$", advice: "Choose the SCPI command set under MENU, Settings, and restart the instrument." }
releasePort: 5030
errors: ":SYST:ERR?"
start: ["*RST", "*CLS", ":SOUR:FUNC $(output.scpi)", ":SOUR:$(output.scpi):$(output.other) $(limit)"]
outputs:
  $(output): { unit: $(output.unit), set: ":SOUR:$(output.scpi) {value}", get: ":SOUR:$(output.scpi)?", min: -$(output.max), max: $(output.max) }
enable: [":OUTP ON"]
safe: [":OUTP OFF"]
state: { query: ":OUTP?", enabled: "^(1|ON)$", disabled: "^(0|OFF)$" }
verify: { query: ":SOUR:$(output.scpi):$(output.other):TRIP?", reply: "^0$", advice: It has reached its limit. Check the load. }
simulator: { model: keithley-2450 }
