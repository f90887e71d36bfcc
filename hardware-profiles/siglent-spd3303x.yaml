# yaml-language-server: $schema=../schemas/profile.schema.json
title: Siglent SPD3303X or SPD1168X supply, one channel
protocol: scpi
checked: driver
settings:
  channel:
    default: 1
    about: the output to use
    # Bits 4 and 5 of the status are the outputs; bits 0 and 1 show a current limit.
    choices:
      1: { live: 13579BDF, dead: 02468ACE, free: 02468ACE }
      2: { live: 2367ABEF, dead: 014589CD, free: 014589CD }
  limit: { default: 0.1, min: 0.001, max: 8, about: the current limit in amperes }
pause: 100ms
identity: "Siglent Technologies,SPD(3303X|1168X)"
start: ["CH$(channel):CURR $(limit)"]
outputs:
  voltage: { unit: V, set: "CH$(channel):VOLT {value:0.000}", get: "CH$(channel):VOLT?", min: 0, max: 32 }
enable: ["OUTP CH$(channel),ON"]
safe: ["OUTP CH$(channel),OFF"]
state: { query: SYST:STAT?, enabled: '(?i)^0x\w*[$(channel.live)]\w$', disabled: '(?i)^0x(\w*[$(channel.dead)])?\w$' }
verify: { query: SYST:STAT?, reply: '(?i)[$(channel.free)]$', advice: It has reached its current limit. Check the load. }
simulator: { model: siglent-spd3303x }
