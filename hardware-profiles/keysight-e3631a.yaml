# yaml-language-server: $schema=../schemas/profile.schema.json
title: HP, Agilent or Keysight E3631A supply, one output; all three are switched together
protocol: scpi
checked: driver
serial: { baud: 9600, format: 8N2, dtr: true }
settings:
  channel:
    default: 1
    about: "the output to use: +6 V, +25 V or -25 V"
    choices: { 1: { min: 0, max: 6 }, 2: { min: 0, max: 25 }, 3: { min: -25, max: 0 } }
  limit: { default: 0.1, min: 0.001, max: 5, about: the current limit in amperes }
identity: ",E3631A,"
remote: [SYST:REM]
local: [SYST:LOC]
errors: SYST:ERR?
# The reset puts the other two outputs at 0 V.
start: ["*RST", "*CLS", INST:NSEL $(channel), CURR $(limit)]
outputs:
  voltage: { unit: V, set: "VOLT {value}", get: VOLT?, resolution: 0.001, min: $(channel.min), max: $(channel.max) }
enable: [OUTP 1]
safe: [OUTP 0]
state: { query: OUTP?, enabled: "^(1|ON)$", disabled: "^(0|OFF)$" }
simulator: { model: keysight-e3631a }
