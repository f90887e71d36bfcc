# yaml-language-server: $schema=../schemas/profile.schema.json
title: DATAQ DI-2108 converter, ±10 V, in serial mode
protocol: dataq
checked: driver
usb: ["0683"]
serial: { baud: 115200, format: 8N1 }
settings:
  channels: { default: 2, min: 1, max: 8, about: "how many inputs to scan, from the first" }
  rate: { default: 1000, min: 2, max: 160000, about: scans a second }
unit: V
model: "2108"
inputs: $(channels)
rate: $(rate)
bits: 16
fullScale: 10
leastDivisor: 375
mostDecimation: 512
simulator: { model: dataq }
