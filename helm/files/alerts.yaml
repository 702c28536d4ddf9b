# Prometheus can load this file as it is. The chart narrows `network=~".+"` and the selector of the
# volumes to its own release. deploy/prometheus/alerts.test.yaml shows each alert firing and clearing.
groups:
  - name: iroha-ts
    rules:
      # An idle chain makes no blocks, so a still height alone means nothing.
      - alert: IrohaChainStalled
        expr: |
          max by (network) (sumeragi_block_wanted{network=~".+"}) == 1
          and max by (network) (changes(sumeragi_height{network=~".+"}[2m])) == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: '{{ $labels.network }} has work waiting, and has made no block for three minutes'
          runbook_url: docs/monitoring.md#irohachainstalled

      - alert: IrohaQuorumLost
        expr: max by (network) (sumeragi_quorum_margin{network=~".+"}) < 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: 'No peer of {{ $labels.network }} is linked to a quorum of validators'
          runbook_url: docs/monitoring.md#irohaquorumlost

      # Other peers cannot see that a linked validator abstains or has halted, so ours are counted.
      # A set that tolerates no fault has no margin to lose.
      - alert: IrohaQuorumMarginLost
        expr: |
          (
            max by (network) (sumeragi_quorum_margin{network=~".+"}) == 0
            or sum by (network) (sumeragi_abstaining{network=~".+"} == 1 or sumeragi_halted{network=~".+"} == 1)
              >= max by (network) (sumeragi_fault_budget{network=~".+"})
          )
          and max by (network) (sumeragi_fault_budget{network=~".+"}) > 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.network }} stops if one more validator fails'
          runbook_url: docs/monitoring.md#irohaquorummarginlost

      # Measured in time, since a number of blocks means nothing without their rate.
      - alert: IrohaPeerLagging
        expr: |
          max by (network, peer) (executor_stored_height{network=~".+", component="executor"})
          < on (network) group_left ()
          max by (network) (sumeragi_network_height{network=~".+"} offset 1m)
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.peer }} of {{ $labels.network }} is over a minute behind the chain'
          runbook_url: docs/monitoring.md#irohapeerlagging

      - alert: IrohaPeerDiverged
        expr: |
          max by (network, peer) (sumeragi_halted{network=~".+"} or executor_halted{network=~".+"}) == 1
        labels: { severity: critical }
        annotations:
          summary: '{{ $labels.peer }} of {{ $labels.network }} disagrees with the certified chain, and has halted'
          runbook_url: docs/monitoring.md#irohapeerdiverged

      - alert: IrohaDoubleSigning
        expr: max by (network) (increase(sumeragi_evidence_total{network=~".+"}[15m])) > 0
        labels: { severity: critical }
        annotations:
          summary: 'A validator of {{ $labels.network }} has signed two conflicting messages'
          runbook_url: docs/monitoring.md#irohadoublesigning

      - alert: IrohaViewChangeStorm
        expr: |
          max by (network) (increase(sumeragi_view_change_install_total{network=~".+"}[5m])) > 15
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.network }} changed its view {{ $value | printf "%.0f" }} times in five minutes'
          runbook_url: docs/monitoring.md#irohaviewchangestorm

      - alert: IrohaQueueSaturated
        expr: |
          max by (network, peer) (
            sumeragi_tx_queue_depth{network=~".+", component="sumeragi"} / sumeragi_tx_queue_capacity{network=~".+"} > 0.8
            or sumeragi_tx_queue_bytes{network=~".+"} / sumeragi_tx_queue_capacity_bytes{network=~".+"} > 0.8
            or max_over_time(sumeragi_tx_queue_saturated{network=~".+", component="sumeragi"}[1m]) > 0
          )
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: 'The queue of {{ $labels.peer }} of {{ $labels.network }} is {{ $value | humanizePercentage }} full'
          runbook_url: docs/monitoring.md#irohaqueuesaturated

      # The kubelet reports these. Under 15% is free, or under 40% and the trend ends it in four days.
      - alert: IrohaDiskFilling
        expr: |
          min by (namespace, persistentvolumeclaim) (
            kubelet_volume_stats_available_bytes{persistentvolumeclaim=~"data-.+-(postgres|nats|sorafs|da|soracloud)-0"}
              / kubelet_volume_stats_capacity_bytes < 0.15
            or kubelet_volume_stats_available_bytes / kubelet_volume_stats_capacity_bytes < 0.4
              and predict_linear(kubelet_volume_stats_available_bytes{persistentvolumeclaim=~"data-.+-(postgres|nats|sorafs|da|soracloud)-0"}[6h], 4 * 86400) < 0
          )
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.persistentvolumeclaim }} is running out, with {{ $value | humanizePercentage }} free'
          runbook_url: docs/monitoring.md#irohadiskfilling

      - alert: IrohaDiskFull
        expr: |
          sum by (network, peer) (increase(postgres_queries_total{network=~".+", outcome="disk_full"}[5m])) > 0
        labels: { severity: critical }
        annotations:
          summary: 'The Postgres of {{ $labels.peer }} of {{ $labels.network }} has no room to write'
          runbook_url: docs/monitoring.md#irohadiskfull

      - alert: IrohaStoreFailing
        expr: |
          sum by (network, peer) (
            increase(postgres_queries_total{network=~".+", outcome="outage"}[2m]) > 0
            or increase(sumeragi_journal_writes_total{network=~".+", outcome="error"}[2m]) > 0
            or nats_connected{network=~".+"} == 0
          )
        for: 3m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.peer }} of {{ $labels.network }} cannot use its Postgres or its NATS'
          runbook_url: docs/monitoring.md#irohastorefailing

      # A pod without an address has no `up` at all, so what was there in the last hour is expected.
      - alert: IrohaServiceDown
        expr: |
          group by (network, peer, component) (last_over_time(up{network=~".+", peer=~".+"}[1h]))
          unless max by (network, peer, component) (up{network=~".+"}) == 1
        for: 3m
        labels: { severity: warning }
        annotations:
          summary: 'No {{ $labels.component }} of {{ $labels.peer }} of {{ $labels.network }} answers'
          runbook_url: docs/monitoring.md#irohaservicedown

      - alert: IrohaChallengeFailed
        expr: |
          sum by (network, peer) (increase(sorafs_challenges_total{network=~".+", result="failed"}[15m])) > 0
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.peer }} of {{ $labels.network }} could not prove that it holds an archive'
          runbook_url: docs/monitoring.md#irohachallengefailed

      # Every provider repeats the ledger's count.
      - alert: IrohaPinsShortOfReplicas
        expr: |
          max by (network) (sorafs_short_pins{network=~".+"}) > 0
        for: 30m
        labels: { severity: warning }
        annotations:
          summary: '{{ $value }} pins of {{ $labels.network }} have fewer replicas than they ask for'
          runbook_url: docs/monitoring.md#irohapinsshortofreplicas

      - alert: IrohaBlobsShortOfShards
        expr: |
          max by (network, peer) (da_blobs{network=~".+", state="damaged"}) > 0
        for: 10m
        labels: { severity: critical }
        annotations:
          summary: '{{ $labels.peer }} of {{ $labels.network }} cannot restore its share of {{ $value }} DA blobs'
          runbook_url: docs/monitoring.md#irohablobsshortofshards

      - alert: IrohaPlaneStoreFull
        expr: |
          max by (network, peer, component) (
            plane_stored_bytes{network=~".+"} / plane_store_limit_bytes{network=~".+"} > 0.9
            or sorafs_used_bytes{network=~".+"} / (sorafs_capacity_bytes{network=~".+"} > 0) > 0.9
          )
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: 'The {{ $labels.component }} store of {{ $labels.peer }} of {{ $labels.network }} is {{ $value | humanizePercentage }} full'
          runbook_url: docs/monitoring.md#irohaplanestorefull

      # A resolver whose attestation has expired, or was never accepted, reports zero.
      - alert: IrohaResolverAttestationStale
        expr: |
          min by (network, peer) (soradns_attestation_remaining_seconds{network=~".+"}) < 3 * 86400
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: 'The resolver of {{ $labels.peer }} of {{ $labels.network }} is attested for {{ $value | humanizeDuration }} more'
          runbook_url: docs/monitoring.md#iroharesolverattestationstale

      # The series is absent where hosting is off.
      - alert: IrohaHostingUnavailable
        expr: max by (network, peer) (soracloud_hosting{network=~".+"}) == 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.peer }} of {{ $labels.network }} should host services, but cannot isolate them'
          runbook_url: docs/monitoring.md#irohahostingunavailable

      # A service that crashes is its owner's affair. These never got to run.
      - alert: IrohaReplicasCannotStart
        expr: |
          max by (network, peer) (
            soracloud_replicas{network=~".+", state="waiting"} > 0
            or increase(soracloud_replica_exits_total{network=~".+", reason="start_failed"}[10m]) > 0
          )
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.peer }} of {{ $labels.network }} cannot start a replica that it was given'
          runbook_url: docs/monitoring.md#irohareplicascannotstart

      - alert: IrohaHostedRequestsFailing
        expr: |
          sum by (network, peer) (rate(soracloud_requests_total{network=~".+", outcome=~"refused|failed"}[5m]))
          / sum by (network, peer) (rate(soracloud_requests_total{network=~".+"}[5m])) > 0.2
          and sum by (network, peer) (increase(soracloud_requests_total{network=~".+"}[5m])) > 20
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: '{{ $value | humanizePercentage }} of the requests for hosted services fail at {{ $labels.peer }} of {{ $labels.network }}'
          runbook_url: docs/monitoring.md#irohahostedrequestsfailing
