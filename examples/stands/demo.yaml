# yaml-language-server: $schema=../../schemas/stand.schema.json
# The stand behind `instrument run --demo`. Every channel is truly 10 V at the start, with noise of the same spread, 1 mV.
# s/√n gives them all one uncertainty. Only for the first is it right.
name: demo
deviceUnderTest: Simulated 10 V references, each with 1 mV of noise
devices:
  - name: simulator
    profile: simulator
    settings: { rate: 200 }
    signals:
      - mean=10 white=0.001                             # independent readings: n_eff = n
      - mean=10 ar=0.001:0.95                           # behind a low-pass filter: n_eff = n / 39
      - mean=10 white=0.001 tone=0.004:50 spikes=0.03:0.005
      - mean=10 white=0.001 drift=0.0004
      - mean=10 white=0.001 settle=0.02:3
    channels:
      - { name: white, unit: V, limits: { low: 9.999, high: 10.001 } }
      - { name: filtered, unit: V, limits: { low: 9.999, high: 10.001 } }
      - { name: hum and spikes, unit: V }
      - { name: drifting, unit: V }
      - { name: warming up, unit: V }
recording: { maxSize: 200MB, resultInterval: 1s }
