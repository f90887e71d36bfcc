# yaml-language-server: $schema=../schemas/profile.schema.json
title: Lake Shore 336 or 335 temperature controller, one input
protocol: scpi
checked: driver
usb: ["1fb9:0301"]
serial: { baud: 57600, format: 7O1 }
settings:
  input: { default: A, choices: [A, B, C, D], about: the input to read }
unit: K
identity: "LSCI,MODEL33[56],"
pause: 50ms
# A bad sensor still gives a number, so its status is asked after each reading.
require:
  - { query: "RDGST? $(input)", reply: '^\+?0+$', advice: "The sensor is missing or out of range." }
query: KRDG? $(input)
watch: RDGST? $(input)
conversion: 200ms
simulator: { identity: "LSCI,MODEL336,LSA2CMQ/LSA2C8R,2.9", line: "{0:+000.000}", answers: { "RDGST? $(input)": "000" } }
