# yaml-language-server: $schema=../schemas/profile.schema.json
title: Keysight E36312A supply, one channel
protocol: scpi
checked: driver
usb: ["2a8d:1102"]
settings:
  channel: { default: 1, choices: { 1: { max: 6 }, 2: { max: 25 }, 3: { max: 25 } }, about: the output to use }
  limit: { default: 0.1, min: 0.001, max: 5, about: the current limit in amperes }
identity: ",E36312A,"
errors: SYST:ERR?
start: ["*CLS", "CURR $(limit),(@$(channel))"]
outputs:
  voltage: { unit: V, set: "VOLT {value},(@$(channel))", get: "VOLT? (@$(channel))", resolution: 0.001, min: 0, max: $(channel.max) }
enable: ["OUTP 1,(@$(channel))"]
safe: ["OUTP 0,(@$(channel))"]
state: { query: "OUTP? (@$(channel))", enabled: "^(1|ON)$", disabled: "^(0|OFF)$" }
simulator: { model: keysight-e36312a }
