# yaml-language-server: $schema=../../schemas/stand.schema.json
# Two voltages of one simulated scanner on a wandering supply. The wander and the scanner's gain error both cancel in the ratio.
devices:
  - name: scanner
    profile: simulator
    settings: { rate: 200, channels: 2 }
    signals: [mean=10 white=0.0002, mean=5 white=0.0002 common=0.5]
    common: ar=0.005:0.9
    typeB:
      - { name: accuracy, specification: 0.01% of reading + 0.0002% of 10 }
    channels:
      - { name: supply, unit: V }
      - { name: load, unit: V }
constants:
  R: { value: 100.002, certificate: 0.004, k: 2 }
derived:
  ratio: load / supply
  power: { formula: load^2 / R, unit: W, limits: { low: 0.249, high: 0.251 } }
