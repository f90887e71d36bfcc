# yaml-language-server: $schema=../schemas/profile.schema.json
title: Keithley 2400 SourceMeter, as a source
protocol: scpi
checked: driver
serial: { baud: 9600, format: 8N1 }
settings:
  output:
    default: voltage
    about: what it puts out
    choices:
      voltage: { scpi: VOLT, other: CURR, unit: V, max: 210, limit: 0.01 }
      current: { scpi: CURR, other: VOLT, unit: A, max: 1.05, limit: 10 }
  limit: { default: $(output.limit), min: 0.000000001, max: 210, about: "the compliance, in amperes or volts" }
ending: "\r"
identity: "MODEL 240[01],"
local: [":SYST:LOC"]
errors: ":SYST:ERR?"
start: ["*RST", "*CLS", ":SOUR:FUNC $(output.scpi)", ":SENS:$(output.other):PROT $(limit)"]
outputs:
  $(output): { unit: $(output.unit), set: ":SOUR:$(output.scpi) {value}", get: ":SOUR:$(output.scpi)?", min: -$(output.max), max: $(output.max) }
enable: [":OUTP ON"]
safe: [":OUTP OFF"]
state: { query: ":OUTP?", enabled: "^(1|ON)$", disabled: "^(0|OFF)$" }
simulator: { model: keithley-2400 }
