# yaml-language-server: $schema=../schemas/profile.schema.json
title: HP 3478A multimeter behind a Prologix GPIB adapter
protocol: scpi
checked: driver
usb: ["0403:6001"]
serial: { baud: 115200, format: 8N1 }
address: 23
settings:
  function:
    default: dcv
    about: what to measure
    choices:
      dcv: { code: F1, unit: V }
      acv: { code: F2, unit: V }
      ohms: { code: F3, unit: Ω }
      ohms4: { code: F4, unit: Ω }
      dci: { code: F5, unit: A }
  range:
    default: auto
    about: in volts, amperes or ohms
    choices:
      auto: { code: RA }
      0.03: { code: R-2 }
      0.3: { code: R-1 }
      3: { code: R0 }
      30: { code: R1 }
      300: { code: R2 }
      3000: { code: R3 }
      30000: { code: R4 }
      300000: { code: R5 }
      3000000: { code: R6 }
      30000000: { code: R7 }
  digits:
    default: 5
    about: besides the leading half digit
    choices: { 3: { time: 20ms }, 4: { time: 60ms }, 5: { time: 500ms } }
unit: $(function.unit)
# The meter is older than *IDN?, and sends a reading whenever it is addressed.
identify: ""
start: ["$(function.code)$(range.code)N$(digits)T1"]
query: ""
paced: true
conversion: $(digits.time)
overload: 9.998e9
shape: "+9.99999E+9"
simulator: { model: hp-3478a }
