groups:
  - name: instrument
    rules:
      - alert: StandDown
        expr: up{job="instrument"} == 0
        for: 1m
        labels: { severity: critical }
        annotations: { summary: "The stand {{ $labels.instance }} does not answer." }
      - alert: DeviceDown
        expr: instrument_device_up == 0
        for: 1m
        labels: { severity: critical }
        annotations: { summary: "{{ $labels.device }} on {{ $labels.instance }} gives no readings." }
      # The stand's own alarms have their hysteresis already, so these do not wait.
      - alert: ChannelAlarm
        expr: instrument_alarm == 1
        labels: { severity: critical }
        annotations: { summary: "{{ $labels.channel }} on {{ $labels.instance }} has a {{ $labels.kind }} alarm." }
      - alert: StandAlarm
        expr: instrument_stand_alarm == 1
        labels: { severity: critical }
        annotations: { summary: "{{ $labels.instance }} has a {{ $labels.kind }} alarm; its /healthz says more." }
      - alert: ReadingsLost
        expr: rate(instrument_readings_lost_total[10m]) > 0.01 * rate(instrument_readings_received_total[10m])
        for: 10m
        labels: { severity: warning }
        annotations: { summary: "{{ $labels.channel }} on {{ $labels.instance }} loses more than 1 % of its readings." }
      - alert: ReadingsNotRecorded
        expr: increase(instrument_recording_lost_readings_total[10m]) > 0
        labels: { severity: critical }
        annotations: { summary: "{{ $labels.instance }} measured readings that it could not record." }
      - alert: ResultsBehind
        expr: instrument_behind == 1
        for: 10m
        labels: { severity: warning }
        annotations: { summary: "{{ $labels.instance }} cannot give results as often as asked." }
