name: golden
deviceUnderTest: reference 4711
constants: { gain: { value: 1.5, u: 0.01 } }
devices:
  - name: sim
    profile: simulator
    settings: { rate: 200 }
    signals: ["mean=10 white=0.001"]
    channels:
      - { name: v, unit: V, scale: { gain: 2.5, offset: 0.5 } }
derived:
  w: gain * v
