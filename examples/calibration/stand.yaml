# yaml-language-server: $schema=../../schemas/stand.schema.json
# A simulated source, and two simulated meters on its output. The item reads 50 ppm high with an offset of 100 µV, and settles slowly.
devices:
  - { name: cal, profile: simulator-source, signals: ["ar=0.00002:0.9"] }
  - name: meters
    profile: simulator
    follows: cal
    settings: { rate: 200 }
    signals: ["gain=1.00005 mean=0.0001 lag=0.02 white=0.00005", "white=0.00001"]
    certificate: { number: EXAMPLE-1, due: 2099-01-01 }
    channels:
      - { name: dut, unit: V }
      - { name: ref, unit: V, typeB: { name: calibration, certificate: 8ppm + 10uV, k: 2 } }
  - name: room
    profile: simulator
    settings: { rate: 5 }
    signals: ["mean=23.1 white=0.02"]
    channels: [{ name: temperature, unit: °C }]
