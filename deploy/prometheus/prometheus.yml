global:
  scrape_interval: 10s
  evaluation_interval: 10s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: instrument
    # A stand on another machine needs its token:
    # authorization: { credentials_file: /etc/prometheus/instrument.token }
    static_configs:
      - targets: ["127.0.0.1:5180"]
