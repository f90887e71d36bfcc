# yaml-language-server: $schema=../../schemas/budget.schema.json
# The sensitivity of a pressure transducer, from ten simultaneous readings (Zakharov, Neyezhmakov and Botsiura, 2021).
model: γ = I / P
unit: mA/MPa
inputs:
  I:
    unit: mA
    readings: [8.008, 8.008, 8.006, 8.006, 8.010, 8.006, 8.010, 8.006, 8.006, 8.006]
    typeB: [{ uniform: 0.001 }]
  P:
    unit: MPa
    readings: [0.10001, 0.10001, 0.10000, 0.10000, 0.10002, 0.10000, 0.10002, 0.10000, 0.10000, 0.10000]
    typeB: [{ uniform: 0.00001 }]
simultaneous: [[I, P]]
independentReadings: true
