# yaml-language-server: $schema=../schemas/profile.schema.json
title: A sensor with a Linux hwmon driver, such as the LM75, INA219 or DS18B20
protocol: hwmon
checked: manual
settings:
  inputs: { default: "", pattern: '[\w,. +-]*', about: "the inputs to read, as temp1,in0; empty for all" }
inputs: "$(inputs)"
fastest: 100ms
