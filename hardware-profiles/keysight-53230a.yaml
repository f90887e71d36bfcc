# yaml-language-server: $schema=../schemas/profile.schema.json
title: Keysight 53220A or 53230A counter, frequency
protocol: scpi
checked: manual
settings:
  expected: { default: 10000000, min: 0.1, max: 350000000, about: roughly the frequency in hertz }
  gate: { default: 1, min: 0.001, max: 10, about: the gate time in seconds }
  input: { default: 1, choices: [1, 2], about: the input to use }
unit: Hz
timeout: 15s
identity: ",532[23]0A,"
errors: SYST:ERR?
# No reset is sent, so that the impedance and the reference stay as they were set.
start: ["*CLS", "CONF:FREQ $(expected),(@$(input))", "SENS:FREQ:GATE:TIME $(gate)"]
query: READ?
simulator: { identity: "Agilent Technologies,53230A,MY50001484,02.05-1519.666-1.19-4.15-127-155-35", line: "{0:+0.00000000000000E+000}" }
