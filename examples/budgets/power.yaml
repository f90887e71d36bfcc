# yaml-language-server: $schema=../../schemas/budget.schema.json
# The power in two resistors in series, from stated values alone. Both were calibrated against one standard, so their errors are correlated.
model: P = V^2 / ((R1 + R2) * (1 + alpha * dT))
unit: W
inputs:
  V:
    value: 10.00012
    unit: V
    typeB:
      - { name: meter, specification: 0.0035% of reading + 0.0005% of 10 }
      - { resolution: 0.00001 }
  R1: { value: 100.0021, unit: Ω, certificate: 0.004, k: 2 }
  R2: { value: 99.9987, unit: Ω, certificate: 0.004, k: 2 }
  alpha: { value: 10e-6, unit: 1/K, triangular: 5e-6 }
  dT: { value: 1, unit: K, name: thermostat, uShaped: 2 }
correlations:
  - [R1, R2, 0.8]
