# yaml-language-server: $schema=../../schemas/stand.schema.json
# A voltage reference watched for months, with limits, a SCPI port for the test sequencer and a broker for the lab.
name: bench-3
deviceUnderTest: 10 V reference, serial 0042
ambient: 23 °C ± 1 °C, 45 % relative humidity
devices:
  - name: dmm
    profile: keysight-34401a
    port: /dev/ttyUSB0
    certificate: { number: K-2026-117, date: 2026-02-01, due: 2027-02-01 }
    channels:
      - name: vref
        window: 1000
        limits: { low: 9.99990, high: 10.00010, maxU: 5e-6, maxDrift: 2e-6/h }
recording: { maxSize: 10GB, keepReadings: 365d, resultInterval: 1min }
scpi: { listen: 127.0.0.1:5025 }
mqtt: { broker: "mqtt://localhost:1883", interval: 10s }
