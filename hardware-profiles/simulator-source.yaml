# yaml-language-server: $schema=../schemas/profile.schema.json
title: A source made inside the program, which simulated meters can follow; needs no port
protocol: simulator
settings:
  output: { default: voltage, choices: { voltage: { unit: V }, current: { unit: A } }, about: what it puts out }
  range: { default: 10, min: 0.000001, max: 1000000, about: the largest set point of either sign }
  rate: { default: 100, min: 0.0001, max: 1000000, about: how often a second its noise changes }
  seed: { default: 1000, min: 0, max: 2147483647, about: the same seed gives the same noise }
rate: $(rate)
seed: $(seed)
count: 1
output: { name: $(output), unit: $(output.unit), range: $(range) }
accuracy:
  source: The simulated source's made-up data sheet
  coverage: rectangular
  range: $(range)
  ranges:
    $(range): [0.001, 0.0002]
