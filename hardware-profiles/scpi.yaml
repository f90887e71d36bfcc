# yaml-language-server: $schema=../schemas/profile.schema.json
title: Any SCPI meter, as its front panel is set
protocol: scpi
checked: manual
serial: { baud: 9600, format: 8N1 }
timeout: 10s
settings:
  query: { default: "READ?", pattern: '[ -~]+', about: the query that gives one line of readings }
  unit: { default: "", pattern: '\S*', about: the unit of the readings }
  start: { default: "", pattern: '[ -~]*', about: "a command to send first, such as SYST:REM" }
unit: "$(unit)"
start: ["$(start)"]
query: "$(query)"
simulator: { identity: "Simulated,Meter,0,1.0" }
