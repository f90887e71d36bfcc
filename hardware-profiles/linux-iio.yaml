# yaml-language-server: $schema=../schemas/profile.schema.json
title: A converter or sensor with a Linux IIO driver, such as the ADS1115, MCP3008 or HX711
protocol: iio
checked: manual
settings:
  inputs: { default: "", pattern: '[\w,. -]*', about: "the inputs to read, as voltage0,voltage1; empty for all" }
  buffered: { default: false, choices: [false, true], about: "read through the kernel's buffer, by the device's clock" }
  rate: { default: "", pattern: '[0-9.]*', about: "the sampling frequency to set, in hertz; empty to leave it" }
  trigger: { default: "", pattern: '[\w.:-]*', about: "the trigger that drives the buffer; empty to leave it" }
inputs: "$(inputs)"
buffered: $(buffered)
rate: "$(rate)"
trigger: "$(trigger)"
