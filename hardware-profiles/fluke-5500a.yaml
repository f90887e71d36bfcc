# yaml-language-server: $schema=../schemas/profile.schema.json
title: Fluke 5500A, 5502A, 5520A or 5522A calibrator, DC
protocol: scpi
checked: captures
# On a serial line, set REMOTE I/F to comp on the panel.
serial: { baud: 9600, format: 8N1 }
timeout: 15s
clear: true
identity: "FLUKE, ?55(00|02|20|22)A"
remote: [REMOTE]
local: [LOCAL]
errors: ERR?
start: ["*CLS"]
# *OPC? is answered once the output has settled. The frequency is always sent, since the last one would be kept.
outputs:
  voltage:
    unit: V
    set: ["OUT {value} V, 0 HZ", "*OPC?"]
    get: OUT?
    reply: '^(?<value>[^,]+), ?V,[^,]+,[^,]+, ?[0.]+(E[-+]\d+)?$'
    min: -1000
    max: 1000
  current:
    unit: A
    set: ["OUT {value} A, 0 HZ", "*OPC?"]
    get: OUT?
    reply: '^(?<value>[^,]+), ?A,[^,]+,[^,]+, ?[0.]+(E[-+]\d+)?$'
    min: -2
    max: 2
  resistance: { unit: Ω, set: ["OUT {value} OHM", "*OPC?"], get: OUT?, reply: '^(?<value>[^,]+), ?OHM,', min: 0, max: 100000000 }
enable: [OPER, "*OPC?"]
safe: [STBY]
state: { query: OPER?, enabled: "^1$", disabled: "^0$" }
simulator: { model: fluke-5522a }
