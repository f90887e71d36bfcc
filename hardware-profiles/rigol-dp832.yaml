# yaml-language-server: $schema=../schemas/profile.schema.json
title: Rigol DP832 supply, one channel
protocol: scpi
checked: driver
settings:
  channel: { default: 1, choices: { 1: { max: 30 }, 2: { max: 30 }, 3: { max: 5 } }, about: the output to use }
  limit: { default: 0.1, min: 0.001, max: 3, about: the current limit in amperes }
identity: "RIGOL TECHNOLOGIES,DP832"
errors: ":SYST:ERR?"
start: [":INST:NSEL $(channel)", ":SOUR:CURR $(limit)"]
outputs:
  voltage: { unit: V, set: [":INST:NSEL $(channel)", ":SOUR:VOLT {value:0.000}"], get: ":SOUR:VOLT?", min: 0, max: $(channel.max) }
enable: [":INST:NSEL $(channel)", ":OUTP ON"]
safe: [":INST:NSEL $(channel)", ":OUTP OFF"]
state: { query: ":OUTP?", enabled: "^(1|ON)$", disabled: "^(0|OFF)$" }
verify: { query: ":OUTP:MODE?", reply: "^CV$", advice: It has reached its current limit. Check the load. }
simulator: { model: rigol-dp832 }
