# Every kind of scale, term and formula that enters a fingerprint or a recorded setting. The signals end after 400 readings.
name: golden
deviceUnderTest: reference 4711
operator: night shift
ambient: 23 °C
constants:
  R: { value: 100.25, unit: Ω, certificate: 0.002, k: 2 }
devices:
  - name: sim
    profile: simulator
    settings: { rate: 200 }
    signals: ["mean=10 ar=0.001:0.7", "mean=1.5 white=0.01", "mean=2.5 white=0.001", "mean=109.5 white=0.01"]
    faults: ["silence at=400 for=1d"]
    certificate: { number: K-1, date: 2026-01-15, due: 2099-01-15 }
    typeB: { uniform: 0.001% + 0.0001 }
    channels:
      - { name: vref, unit: V, limits: { low: 9.5, high: 10.5, staleAfter: 1d }, typeB: { certificate: 0.0006, k: 2, dof: 9 } }
      - { name: force, unit: N, scale: { gain: 2.5, offset: -0.25, domain: [-1.5, 20.5] }, limits: { high: 3, staleAfter: 1d } }
      - { name: level, unit: mm, scale: { table: [[0.5, 0], [4.5, 100.5]] }, clean: none, limits: { staleAfter: 1d } }
      - { name: oven, scale: { rtd: pt100, r0: 100.02 }, limits: { staleAfter: 1d } }
      - { name: curve, field: 2, scale: { polynomial: [0.5, 1.25, 0.125] }, limits: { staleAfter: 1d } }
derived:
  power: { formula: vref^2 / R, unit: W, limits: { staleAfter: 1d } }
