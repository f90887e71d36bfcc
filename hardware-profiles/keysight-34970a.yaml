# yaml-language-server: $schema=../schemas/profile.schema.json
title: HP, Agilent or Keysight 34970A scanner
protocol: scpi-buffered
checked: manual
# Needs a null-modem cable.
serial: { baud: 57600, format: 8N1, flow: xonxoff }
timeout: 10s
settings:
  function:
    default: dcv
    about: what to measure on every channel
    choices:
      dcv: { scpi: "VOLT:DC", unit: V, reply: VDC }
      ohms: { scpi: RES, unit: Ω, reply: OHM }
      ohms4: { scpi: FRES, unit: Ω, reply: OHM }
  range:
    default: 10
    about: in volts or ohms
    choices: [auto, 0.1, 1, 10, 100, 300, 1000, 10000, 100000, 1000000, 10000000, 100000000]
  nplc: { default: 1, choices: [0.02, 0.2, 1, 2, 10, 20, 100, 200], about: integration time in mains cycles }
  scan: { default: "101:103", pattern: "[0-9:,]+", about: "the channels; 101 is slot 1, input 1" }
  interval: { default: 1, min: 0.001, max: 359999, about: seconds from sweep to sweep }
interval: $(interval)
unit: $(function.unit)
clear: true
identity: "3497[02]A"
local: [SYST:LOC]
errors: SYST:ERR?
start:
  - ABOR
  - "*RST"
  - "*CLS"
  - CONF:$(function.scpi) $(range),(@$(scan))
  - { send: "$(function.scpi):NPLC $(nplc),(@$(scan))", unless: [$(nplc), 1] }
  - ROUT:SCAN (@$(scan))
  # CONF switches these fields off, so they come after it.
  - FORM:READ:UNIT ON
  - FORM:READ:CHAN ON
  - FORM:READ:TIME ON
  - FORM:READ:TIME:TYPE REL
  - TRIG:SOUR TIM
  - TRIG:TIM $(interval)
  - TRIG:COUN INF
  - INIT
stop: [ABOR]
query: R? 200
scan: "$(scan)"
replyUnit: $(function.reply)
status: STAT:QUES:COND?
overflowBit: 12
shape: "+9.99999999E+99"
simulator: { model: keysight-34970a }
