# yaml-language-server: $schema=../schemas/profile.schema.json
title: Fluke 5700A or 5720A calibrator, DC
protocol: scpi
checked: manual
# On a serial line, change the interface from TERM to COMP. Until REMOTE is sent there, even STBY is ignored.
serial: { baud: 9600, format: 8N1, flow: xonxoff }
timeout: 30s
identity: "FLUKE, ?57[02]0A"
remote: [REMOTE]
local: [LOCAL]
errors: FAULT?
start: ["*CLS"]
outputs:
  voltage: { unit: V, set: ["OUT {value} V, 0 HZ", "*OPC?"], get: OUT?, reply: '^(?<value>[^,]+), ?V, ?[0.]+(E[-+]\d+)?$', min: -1100, max: 1100 }
  current: { unit: A, set: ["OUT {value} A, 0 HZ", "*OPC?"], get: OUT?, reply: '^(?<value>[^,]+), ?A, ?[0.]+(E[-+]\d+)?$', min: -2.2, max: 2.2 }
enable: [OPER, "*OPC?"]
safe: [STBY]
# Bit 0 is operate.
state: { query: ISR?, enabled: '^\d*[13579]$', disabled: '^\d*[02468]$' }
simulator: { model: fluke-5720a }
