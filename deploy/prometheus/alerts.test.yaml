# promtool test rules deploy/prometheus/alerts.test.yaml
# Series have a sample a minute. Each expectation lists every alert that fires at that time.
rule_files: [../../helm/files/alerts.yaml]
evaluation_interval: 1m

tests:
  - name: an idle chain is not stalled, nor is a busy one
    interval: 1m
    input_series:
      - series: sumeragi_block_wanted{network="ledger/demo", peer="peer0", component="sumeragi"}
        values: '0x9 1x20'
      - series: sumeragi_height{network="ledger/demo", peer="peer0", component="sumeragi"}
        values: '7x9 8+50x20'
    promql_expr_test:
      - expr: &firing group by (alertname, peer) (ALERTS{alertstate="firing"})
        eval_time: 9m
        exp_samples: []
      - { expr: *firing, eval_time: 10m, exp_samples: [] }
      - { expr: *firing, eval_time: 11m, exp_samples: [] }
      - { expr: *firing, eval_time: 25m, exp_samples: [] }

  - name: a chain is stalled while work waits and no peer commits
    interval: 1m
    input_series:
      - series: sumeragi_block_wanted{network="ledger/demo", peer="peer0", component="sumeragi"}
        values: '0x4 1x4 0x5'
      - series: sumeragi_height{network="ledger/demo", peer="peer0", component="sumeragi"}
        values: '7x9 8x5'
      - series: sumeragi_block_wanted{network="ledger/demo", peer="peer1", component="sumeragi"}
        values: '0x15'
      - series: sumeragi_height{network="ledger/demo", peer="peer1", component="sumeragi"}
        values: '7x9 8x5'
    promql_expr_test:
      - { expr: *firing, eval_time: 5m, exp_samples: [] }
      - expr: *firing
        eval_time: 6m
        exp_samples: [{ labels: '{alertname="IrohaChainStalled"}', value: 1 }]
      - { expr: *firing, eval_time: 10m, exp_samples: [] }

  - name: four validators lose one, then a second, and both return
    interval: 1m
    input_series:
      - series: sumeragi_fault_budget{network="ledger/demo", peer="peer0", component="sumeragi"}
        values: '1x30'
      - series: sumeragi_quorum_margin{network="ledger/demo", peer="peer0", component="sumeragi"}
        values: '1x1 0x7 -1x4 1x10'
    promql_expr_test:
      - { expr: *firing, eval_time: 6m, exp_samples: [] }
      - expr: *firing
        eval_time: 7m
        exp_samples: [{ labels: '{alertname="IrohaQuorumMarginLost"}', value: 1 }]
      - expr: *firing
        eval_time: 12m
        exp_samples: [{ labels: '{alertname="IrohaQuorumLost"}', value: 1 }]
      - { expr: *firing, eval_time: 15m, exp_samples: [] }

  - name: one peer that is cut off from seven does not speak for the network
    interval: 1m
    input_series:
      - series: sumeragi_fault_budget{network="ledger/demo", peer="peer0", component="sumeragi"}
        values: '2x20'
      - series: sumeragi_quorum_margin{network="ledger/demo", peer="peer0", component="sumeragi"}
        values: '-1x20'
      - series: sumeragi_quorum_margin{network="ledger/demo", peer="peer1", component="sumeragi"}
        values: '1x20'
    promql_expr_test:
      - { expr: *firing, eval_time: 15m, exp_samples: [] }

  - name: a single validator has no margin to lose
    interval: 1m
    input_series:
      - series: sumeragi_fault_budget{network="ledger/demo", peer="peer0", component="sumeragi"}
        values: '0x20'
      - series: sumeragi_quorum_margin{network="ledger/demo", peer="peer0", component="sumeragi"}
        values: '0x20'
    promql_expr_test:
      - { expr: *firing, eval_time: 15m, exp_samples: [] }

  - name: a linked validator that abstains uses up the margin
    interval: 1m
    input_series:
      - series: sumeragi_fault_budget{network="ledger/demo", peer="peer0", component="sumeragi"}
        values: '1x20'
      - series: sumeragi_quorum_margin{network="ledger/demo", peer="peer0", component="sumeragi"}
        values: '1x20'
      - series: sumeragi_abstaining{network="ledger/demo", peer="peer0", component="sumeragi"}
        values: '1x9 0x10'
    promql_expr_test:
      - { expr: *firing, eval_time: 4m, exp_samples: [] }
      - expr: *firing
        eval_time: 5m
        exp_samples: [{ labels: '{alertname="IrohaQuorumMarginLost"}', value: 1 }]
      - { expr: *firing, eval_time: 10m, exp_samples: [] }

  - name: a peer that stops following lags, and one that is a few blocks behind does not
    interval: 1m
    input_series:
      - series: sumeragi_network_height{network="ledger/demo", peer="peer0", component="sumeragi"}
        values: '100+600x20'
      - series: executor_stored_height{network="ledger/demo", peer="peer0", component="executor"}
        values: '80+600x20'
      - series: executor_stored_height{network="ledger/demo", peer="peer1", component="executor"}
        values: '100x9 6100+600x10'
    promql_expr_test:
      - { expr: *firing, eval_time: 3m, exp_samples: [] }
      - expr: *firing
        eval_time: 4m
        exp_samples: [{ labels: '{alertname="IrohaPeerLagging", peer="peer1"}', value: 1 }]
      - { expr: *firing, eval_time: 10m, exp_samples: [] }

  - name: a peer has diverged if Sumeragi or the executor halts
    interval: 1m
    input_series:
      - series: sumeragi_halted{network="ledger/demo", peer="peer0", component="sumeragi"}
        values: '0 1x2 0x5'
      - series: executor_halted{network="ledger/demo", peer="peer1", component="executor", reason="state_corrupt"}
        values: '_x2 1x2 stale'
    promql_expr_test:
      - { expr: *firing, eval_time: 0m, exp_samples: [] }
      - expr: *firing
        eval_time: 1m
        exp_samples: [{ labels: '{alertname="IrohaPeerDiverged", peer="peer0"}', value: 1 }]
      - expr: *firing
        eval_time: 4m
        exp_samples: [{ labels: '{alertname="IrohaPeerDiverged", peer="peer1"}', value: 1 }]
      - { expr: *firing, eval_time: 5m, exp_samples: [] }

  - name: one double signature is reported for a quarter of an hour
    interval: 1m
    input_series:
      - series: sumeragi_evidence_total{network="ledger/demo", peer="peer0", component="sumeragi"}
        values: '0x4 1x30'
    promql_expr_test:
      - { expr: *firing, eval_time: 4m, exp_samples: [] }
      - expr: *firing
        eval_time: 5m
        exp_samples: [{ labels: '{alertname="IrohaDoubleSigning"}', value: 1 }]
      - { expr: *firing, eval_time: 21m, exp_samples: [] }

  - name: a view change a minute is no storm, and ten are
    interval: 1m
    input_series:
      - series: sumeragi_view_change_install_total{network="ledger/demo", peer="peer0", component="sumeragi"}
        values: '0+1x14 24+10x9 114x10'
    promql_expr_test:
      - { expr: *firing, eval_time: 14m, exp_samples: [] }
      - expr: *firing
        eval_time: 22m
        exp_samples: [{ labels: '{alertname="IrohaViewChangeStorm"}', value: 1 }]
      - { expr: *firing, eval_time: 30m, exp_samples: [] }

  - name: a queue saturates by count or by bytes, and a short burst is let pass
    interval: 1m
    input_series:
      - series: sumeragi_tx_queue_capacity{network="ledger/demo", peer="peer0", component="sumeragi"}
        values: '1000x20'
      - series: sumeragi_tx_queue_depth{network="ledger/demo", peer="peer0", component="sumeragi"}
        values: '1000 10 900x2 10x15'
      - series: sumeragi_tx_queue_capacity_bytes{network="ledger/demo", peer="peer0", component="sumeragi"}
        values: '5000x20'
      - series: sumeragi_tx_queue_bytes{network="ledger/demo", peer="peer0", component="sumeragi"}
        values: '50x7 4500x3 50x8'
    promql_expr_test:
      - { expr: *firing, eval_time: 1m, exp_samples: [] }
      - expr: *firing
        eval_time: 4m
        exp_samples: [{ labels: '{alertname="IrohaQueueSaturated", peer="peer0"}', value: 1 }]
      - { expr: *firing, eval_time: 5m, exp_samples: [] }
      - expr: *firing
        eval_time: 10m
        exp_samples: [{ labels: '{alertname="IrohaQueueSaturated", peer="peer0"}', value: 1 }]
      - { expr: *firing, eval_time: 12m, exp_samples: [] }

  - name: a queue that keeps turning clients away is saturated, however far it is from its capacity
    interval: 1m
    input_series:
      - series: sumeragi_tx_queue_saturated{network="ledger/demo", peer="peer0", component="sumeragi"}
        values: '0 1x3 0x5'
    promql_expr_test:
      - { expr: *firing, eval_time: 1m, exp_samples: [] }
      - expr: *firing
        eval_time: 4m
        exp_samples: [{ labels: '{alertname="IrohaQueueSaturated", peer="peer0"}', value: 1 }]
      - { expr: *firing, eval_time: 7m, exp_samples: [] }

  - name: a volume that is nearly full is enlarged, and another program's is not ours
    interval: 1m
    input_series:
      - series: kubelet_volume_stats_available_bytes{namespace="ledger", persistentvolumeclaim="data-demo-peer0-nats-0"}
        values: '10x14 110x10'
      - series: kubelet_volume_stats_capacity_bytes{namespace="ledger", persistentvolumeclaim="data-demo-peer0-nats-0"}
        values: '100x14 200x10'
      - series: kubelet_volume_stats_available_bytes{namespace="ledger", persistentvolumeclaim="other"}
        values: '1x25'
      - series: kubelet_volume_stats_capacity_bytes{namespace="ledger", persistentvolumeclaim="other"}
        values: '100x25'
    promql_expr_test:
      - { expr: *firing, eval_time: 9m, exp_samples: [] }
      - expr: *firing
        eval_time: 10m
        exp_samples: [{ labels: '{alertname="IrohaDiskFilling"}', value: 1 }]
      - { expr: *firing, eval_time: 15m, exp_samples: [] }

  - name: a volume with room is reported if it fills fast
    interval: 1m
    input_series:
      - series: kubelet_volume_stats_available_bytes{namespace="ledger", persistentvolumeclaim="data-demo-peer0-postgres-0"}
        values: '3900-1x19 13880-1x10'
      - series: kubelet_volume_stats_capacity_bytes{namespace="ledger", persistentvolumeclaim="data-demo-peer0-postgres-0"}
        values: '10000x19 20000x10'
    promql_expr_test:
      - { expr: *firing, eval_time: 5m, exp_samples: [] }
      - expr: *firing
        eval_time: 12m
        exp_samples: [{ labels: '{alertname="IrohaDiskFilling"}', value: 1 }]
      - { expr: *firing, eval_time: 20m, exp_samples: [] }

  - name: Postgres refuses writes for lack of room
    interval: 1m
    input_series:
      - series: postgres_queries_total{network="ledger/demo", peer="peer0", component="kura", outcome="disk_full"}
        values: '0x2 5 9x15'
    promql_expr_test:
      - { expr: *firing, eval_time: 2m, exp_samples: [] }
      - expr: *firing
        eval_time: 3m
        exp_samples: [{ labels: '{alertname="IrohaDiskFull", peer="peer0"}', value: 1 }]
      - { expr: *firing, eval_time: 10m, exp_samples: [] }

  - name: Postgres, the journal or NATS fails for minutes
    interval: 1m
    input_series:
      - series: postgres_queries_total{network="ledger/demo", peer="peer0", component="kura", outcome="outage"}
        values: '0+20x5 100x30'
      - series: sumeragi_journal_writes_total{network="ledger/demo", peer="peer1", component="sumeragi", outcome="error"}
        values: '0x9 3+3x4 15x20'
      - series: nats_connected{network="ledger/demo", peer="peer2", component="torii"}
        values: '1 0 1x17 0x4 1x5'
    promql_expr_test:
      - { expr: *firing, eval_time: 3m, exp_samples: [] }
      - expr: *firing
        eval_time: 4m
        exp_samples: [{ labels: '{alertname="IrohaStoreFailing", peer="peer0"}', value: 1 }]
      - expr: *firing
        eval_time: 14m
        exp_samples: [{ labels: '{alertname="IrohaStoreFailing", peer="peer1"}', value: 1 }]
      - expr: *firing
        eval_time: 23m
        exp_samples: [{ labels: '{alertname="IrohaStoreFailing", peer="peer2"}', value: 1 }]
      - { expr: *firing, eval_time: 25m, exp_samples: [] }

  - name: a service is down if it fails or vanishes, but not while a replica answers
    interval: 1m
    input_series:
      - series: up{network="ledger/demo", peer="peer0", component="kura"}
        values: '1 0x4 1x20'
      - series: up{network="ledger/demo", peer="peer1", component="executor"}
        values: '1x9 stale _x4 1x10'
      - series: up{network="ledger/demo", peer="peer2", component="torii", instance="a"}
        values: '0x25'
      - series: up{network="ledger/demo", peer="peer2", component="torii", instance="b"}
        values: '1x25'
    promql_expr_test:
      - { expr: *firing, eval_time: 3m, exp_samples: [] }
      - expr: *firing
        eval_time: 4m
        exp_samples: [{ labels: '{alertname="IrohaServiceDown", peer="peer0"}', value: 1 }]
      - { expr: *firing, eval_time: 6m, exp_samples: [] }
      - expr: *firing
        eval_time: 13m
        exp_samples: [{ labels: '{alertname="IrohaServiceDown", peer="peer1"}', value: 1 }]
      - { expr: *firing, eval_time: 15m, exp_samples: [] }

  - name: a provider fails one challenge among those that it passes
    interval: 1m
    input_series:
      - series: sorafs_challenges_total{network="ledger/demo", peer="peer0", component="sorafs", result="proved"}
        values: '0+1x25'
      - series: sorafs_challenges_total{network="ledger/demo", peer="peer0", component="sorafs", result="failed"}
        values: '0x2 1x22'
    promql_expr_test:
      - { expr: *firing, eval_time: 2m, exp_samples: [] }
      - expr: *firing
        eval_time: 3m
        exp_samples: [{ labels: '{alertname="IrohaChallengeFailed", peer="peer0"}', value: 1 }]
      - { expr: *firing, eval_time: 20m, exp_samples: [] }

  - name: pins stay short of replicas for longer than replication takes
    interval: 1m
    input_series:
      - series: sorafs_short_pins{network="ledger/demo", peer="peer0", component="sorafs"}
        values: '1x3 0 2x35 0x5'
      - series: sorafs_short_pins{network="ledger/demo", peer="peer1", component="sorafs"}
        values: '1x3 0 2x35 0x5'
    promql_expr_test:
      - { expr: *firing, eval_time: 34m, exp_samples: [] }
      - expr: *firing
        eval_time: 35m
        exp_samples: [{ labels: '{alertname="IrohaPinsShortOfReplicas"}', value: 1 }]
      - { expr: *firing, eval_time: 42m, exp_samples: [] }

  - name: a peer cannot restore its share of a blob
    interval: 1m
    input_series:
      - series: da_blobs{network="ledger/demo", peer="peer0", component="da", state="whole"}
        values: '9x20'
      - series: da_blobs{network="ledger/demo", peer="peer0", component="da", state="damaged"}
        values: '0 1x12 0x5'
    promql_expr_test:
      - { expr: *firing, eval_time: 10m, exp_samples: [] }
      - expr: *firing
        eval_time: 11m
        exp_samples: [{ labels: '{alertname="IrohaBlobsShortOfShards", peer="peer0"}', value: 1 }]
      - { expr: *firing, eval_time: 15m, exp_samples: [] }

  - name: a store nears its limit, or a provider its capacity, but not one that offers none
    interval: 1m
    input_series:
      - series: plane_stored_bytes{network="ledger/demo", peer="peer0", component="da"}
        values: '50 95x12 50x20'
      - series: plane_store_limit_bytes{network="ledger/demo", peer="peer0", component="da"}
        values: '100x35'
      - series: sorafs_used_bytes{network="ledger/demo", peer="peer1", component="sorafs"}
        values: '50x14 95x12 50x5'
      - series: sorafs_capacity_bytes{network="ledger/demo", peer="peer1", component="sorafs"}
        values: '100x35'
      - series: sorafs_used_bytes{network="ledger/demo", peer="peer2", component="sorafs"}
        values: '5x35'
      - series: sorafs_capacity_bytes{network="ledger/demo", peer="peer2", component="sorafs"}
        values: '0x35'
    promql_expr_test:
      - { expr: *firing, eval_time: 10m, exp_samples: [] }
      - expr: *firing
        eval_time: 11m
        exp_samples: [{ labels: '{alertname="IrohaPlaneStoreFull", peer="peer0"}', value: 1 }]
      - expr: *firing
        eval_time: 25m
        exp_samples: [{ labels: '{alertname="IrohaPlaneStoreFull", peer="peer1"}', value: 1 }]
      - { expr: *firing, eval_time: 30m, exp_samples: [] }

  - name: an attestation nears its end, and is renewed
    interval: 1m
    input_series:
      - series: soradns_attestation_remaining_seconds{network="ledger/demo", peer="peer0", component="soradns"}
        values: '259260-60x20 2592000x5'
    promql_expr_test:
      - { expr: *firing, eval_time: 16m, exp_samples: [] }
      - expr: *firing
        eval_time: 17m
        exp_samples:
          [{ labels: '{alertname="IrohaResolverAttestationStale", peer="peer0"}', value: 1 }]
      - { expr: *firing, eval_time: 22m, exp_samples: [] }

  - name: a host cannot use its driver for longer than a start takes
    interval: 1m
    input_series:
      - series: soracloud_hosting{network="ledger/demo", peer="peer0", component="soracloud"}
        values: '0x2 1 0x12 1x3'
    promql_expr_test:
      - { expr: *firing, eval_time: 13m, exp_samples: [] }
      - expr: *firing
        eval_time: 14m
        exp_samples: [{ labels: '{alertname="IrohaHostingUnavailable", peer="peer0"}', value: 1 }]
      - { expr: *firing, eval_time: 18m, exp_samples: [] }

  - name: a replica waits or keeps failing to start, but not one that failed once or that crashes
    interval: 1m
    input_series:
      - series: soracloud_replicas{network="ledger/demo", peer="peer0", component="soracloud", state="waiting"}
        values: '1x16 0x23'
      - series: soracloud_replica_exits_total{network="ledger/demo", peer="peer1", component="soracloud", reason="start_failed"}
        values: '0x4 1+1x20 21x14'
      - series: soracloud_replica_exits_total{network="ledger/demo", peer="peer2", component="soracloud", reason="start_failed"}
        values: '0 1x39'
      - series: soracloud_replica_exits_total{network="ledger/demo", peer="peer2", component="soracloud", reason="exited"}
        values: '0+1x40'
    promql_expr_test:
      - { expr: *firing, eval_time: 14m, exp_samples: [] }
      - expr: *firing
        eval_time: 16m
        exp_samples: [{ labels: '{alertname="IrohaReplicasCannotStart", peer="peer0"}', value: 1 }]
      - expr: *firing
        eval_time: 20m
        exp_samples: [{ labels: '{alertname="IrohaReplicasCannotStart", peer="peer1"}', value: 1 }]
      - { expr: *firing, eval_time: 38m, exp_samples: [] }

  - name: half of a peer's hosted requests fail, but a trickle of failures is no alert
    interval: 1m
    input_series:
      - series: soracloud_requests_total{network="ledger/demo", peer="peer0", component="soracloud", outcome="local"}
        values: '0+100x25'
      - series: soracloud_requests_total{network="ledger/demo", peer="peer0", component="soracloud", outcome="failed"}
        values: '0+100x14 1400x10'
      - series: soracloud_requests_total{network="ledger/demo", peer="peer1", component="soracloud", outcome="refused"}
        values: '0+1x25'
    promql_expr_test:
      - { expr: *firing, eval_time: 10m, exp_samples: [] }
      - expr: *firing
        eval_time: 12m
        exp_samples:
          [{ labels: '{alertname="IrohaHostedRequestsFailing", peer="peer0"}', value: 1 }]
      - { expr: *firing, eval_time: 22m, exp_samples: [] }
