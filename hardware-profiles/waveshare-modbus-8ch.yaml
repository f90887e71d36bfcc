# yaml-language-server: $schema=../schemas/profile.schema.json
title: Waveshare Modbus RTU Analog Input 8CH
protocol: modbus
checked: manual
serial: { baud: 9600, format: 8N1 }
address: 1
timeout: 1s
fastest: 100ms
settings:
  framing: { default: auto, choices: [auto, rtu, tcp], about: rtu for a gateway that passes the bytes through unchanged }
framing: $(framing)
registers:
  - { function: 4, address: 0, type: uint16, count: 8 }
# Each channel's mode must agree with its jumper, which the module cannot check.
modes:
  function: 3
  address: 0x1000
  values:
    0: { unit: V, gain: 0.001 }
    1: { unit: V, gain: 0.001 }
    2: { unit: mA, gain: 0.001 }
    3: { unit: mA, gain: 0.001 }
    4: { unit: counts }
simulator: { model: waveshare-8ch }
