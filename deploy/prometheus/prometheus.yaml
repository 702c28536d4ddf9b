# For deploy/compose.yaml. Dashboards and alerts need the labels `network`, `peer` and `component`.
global:
  scrape_interval: 5s
  evaluation_interval: 15s

rule_files: [alerts.yaml]

scrape_configs:
  - job_name: iroha-ts
    static_configs:
      - targets: ['peer0:8080', 'peer1:8080', 'peer2:8080', 'peer3:8080']
        labels: { network: compose, component: torii }
      - targets: ['peer0:9101', 'peer1:9101', 'peer2:9101', 'peer3:9101']
        labels: { network: compose, component: kura }
      - targets: ['peer0:9102', 'peer1:9102', 'peer2:9102', 'peer3:9102']
        labels: { network: compose, component: executor }
      - targets: ['peer0:9103', 'peer1:9103', 'peer2:9103', 'peer3:9103']
        labels: { network: compose, component: sumeragi }
      - targets: ['peer0:9104', 'peer1:9104', 'peer2:9104', 'peer3:9104']
        labels: { network: compose, component: sorafs }
      - targets: ['peer0:9105', 'peer1:9105', 'peer2:9105', 'peer3:9105']
        labels: { network: compose, component: da }
      - targets: ['peer0:9106', 'peer1:9106', 'peer2:9106', 'peer3:9106']
        labels: { network: compose, component: soradns }
      - targets: ['peer0:9107', 'peer1:9107', 'peer2:9107', 'peer3:9107']
        labels: { network: compose, component: soracloud }
    relabel_configs:
      - { source_labels: [__address__], regex: '(.+):\d+', target_label: peer }
    # A peer is one process here, whose own series are on all of its ports. One copy is kept.
    metric_relabel_configs:
      - source_labels: [__name__, component]
        regex: '(process_|nodejs_|postgres_quer).*;(torii|kura|executor|sorafs|da|soradns|soracloud)'
        action: drop
      - source_labels: [__name__]
        regex: '(process_|nodejs_|postgres_quer).*'
        target_label: component
        replacement: irohad
