# yaml-language-server: $schema=../../schemas/budget.schema.json
# JCGM 100, annex H.2, from the columns of a file. With sin for cos it gives the reactance.
model: R = V / (I / 1000) * cos(phi)
unit: Ω
inputs:
  V: { file: impedance.csv, column: V, unit: V }
  I: { file: impedance.csv, column: I, unit: mA }
  phi: { file: impedance.csv, column: phi, unit: rad }
simultaneous: [[V, I, phi]]
independentReadings: true
