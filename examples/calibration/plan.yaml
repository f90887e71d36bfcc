stand: stand.yaml
source: { device: cal, output: voltage, min: 0, max: 10 }
channel: dut
reference: ref
points: [0, 1, 5, 10]
direction: both
measure: { wait: 0.4s, count: 100 }
tolerance: 100ppm + 300uV
ambient: [temperature]
item: { description: Simulated voltmeter }
