# yaml-language-server: $schema=../schemas/profile.schema.json
title: Keithley 2700 or 2701 multimeter, front input or one channel
protocol: scpi
checked: captures
serial: { baud: 9600, format: 8N1 }
settings:
  function:
    default: dcv
    about: what to measure
    choices:
      dcv: { scpi: "VOLT:DC", unit: V, reply: VDC }
      ohms: { scpi: RES, unit: Ω, reply: OHM }
      ohms4: { scpi: FRES, unit: Ω, reply: OHM4W }
  range: { default: auto, pattern: 'auto|[0-9.]+', about: "in volts or ohms, or auto" }
  nplc: { default: 1, min: 0.01, max: 50, about: integration time in mains cycles }
  channel: { default: front, pattern: 'front|[12]\d\d', about: "front, or a channel such as 101" }
unit: $(function.unit)
timeout: 10s
ending: "\r"
identity: "MODEL 270[01],"
local: [":SYST:LOC"]
errors: ":SYST:ERR?"
start:
  - "*RST"
  - "*CLS"
  - ":FUNC '$(function.scpi)'"
  - { send: ":$(function.scpi):RANG $(range)", unless: [$(range), auto] }
  - ":$(function.scpi):NPLC $(nplc)"
  - { send: ":ROUT:CLOS (@$(channel))", unless: [$(channel), front] }
query: ":READ?"
pattern: '^(?<value>[-+]?[0-9.]+E[-+]?\d+)(?<unit>[A-Z][A-Z0-9]*)?(,[-+0-9.]+SECS)?(,[-+0-9]+RDNG#)?$'
replyUnit: $(function.reply)
simulator:
  identity: "KEITHLEY INSTRUMENTS INC.,MODEL 2700,1150720,B09  /A02  "
  line: "{0:+0.00000000E+00;-0.00000000E+00}$(function.reply),+1.000SECS,+00001RDNG#"
