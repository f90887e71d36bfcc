# yaml-language-server: $schema=../schemas/profile.schema.json
title: DATAQ DI-1100 converter, ±10 V, in serial mode
protocol: dataq
checked: driver
usb: ["0683"]
serial: { baud: 115200, format: 8N1 }
settings:
  channels: { default: 2, min: 1, max: 4, about: "how many inputs to scan, from the first" }
  rate: { default: 1000, min: 916, max: 20000, about: scans a second }
unit: V
model: "1100"
inputs: $(channels)
rate: $(rate)
bits: 12
fullScale: 10
leastDivisor: 1500
simulator: { model: dataq }
