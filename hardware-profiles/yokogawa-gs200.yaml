# yaml-language-server: $schema=../schemas/profile.schema.json
title: Yokogawa GS200 DC source
protocol: scpi
checked: driver
usb: ["0b21:0039"]
settings:
  range:
    default: 10V
    about: the range, which also chooses voltage or current
    choices:
      10mV: { name: voltage, scpi: VOLT, unit: V, max: 0.01, other: CURR, limit: 0.01 }
      100mV: { name: voltage, scpi: VOLT, unit: V, max: 0.1, other: CURR, limit: 0.01 }
      1V: { name: voltage, scpi: VOLT, unit: V, max: 1, other: CURR, limit: 0.01 }
      10V: { name: voltage, scpi: VOLT, unit: V, max: 10, other: CURR, limit: 0.01 }
      30V: { name: voltage, scpi: VOLT, unit: V, max: 30, other: CURR, limit: 0.01 }
      1mA: { name: current, scpi: CURR, unit: A, max: 0.001, other: VOLT, limit: 10 }
      10mA: { name: current, scpi: CURR, unit: A, max: 0.01, other: VOLT, limit: 10 }
      100mA: { name: current, scpi: CURR, unit: A, max: 0.1, other: VOLT, limit: 10 }
      200mA: { name: current, scpi: CURR, unit: A, max: 0.2, other: VOLT, limit: 10 }
  limit: { default: $(range.limit), min: 0.001, max: 30, about: "the limit of current or voltage, in amperes or volts" }
# It calls itself GS210 or GS211.
identity: "YOKOGAWA,GS2[01]"
errors: ":SYST:ERR?"
start: ["*CLS", ":SOUR:FUNC $(range.scpi)", ":SOUR:RANG $(range.max)", ":SOUR:PROT:$(range.other) $(limit)"]
outputs:
  $(range.name): { unit: $(range.unit), set: ":SOUR:LEV {value}", get: ":SOUR:LEV?", min: -$(range.max), max: $(range.max) }
enable: [":OUTP 1"]
safe: [":OUTP 0"]
state: { query: ":OUTP?", enabled: "^(1|ON)$", disabled: "^(0|OFF)$" }
simulator: { model: yokogawa-gs200 }
