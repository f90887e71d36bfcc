# yaml-language-server: $schema=../schemas/profile.schema.json
title: Signals with known truth, made inside the program; needs no port
protocol: simulator
settings:
  rate: { default: 100, min: 0.0001, max: 10000000, about: readings a second }
  seed: { default: 1, min: 0, max: 2147483647, about: the same seed gives the same readings }
  channels: { default: 1, min: 1, max: 4096, about: the listed signals repeat to fill this many }
rate: $(rate)
seed: $(seed)
count: $(channels)
