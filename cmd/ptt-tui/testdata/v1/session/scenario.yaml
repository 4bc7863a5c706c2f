name: Stored drill
duration: 20s
operator: Engine 2
audio: {codec: g711, playout: fixed, playout_buffer: auto, mask: false}
groups:
  - name: Fireground
    members: [{name: Command}, {name: Engine 2}]
    link: on-network
    queueing: false
    queue_limit: 0
    keep_place: false
    dual_floor: false
    cut_in: false
    acknowledgements: false
    answer: automatic
objectives: [{check: answers, weight: 1}]
script:
  - {at: 0s, who: Command, say: Go ahead.}
  - {who: Engine 2, say: Received., within: 12s, retries: 1}
  - {do: end}
version: 1
seed: 1
network:
  core_round_trip: 60ms
  extra_delay: 0s
  access_delay: 0s
  loss: 0
  sidelink: {period: 40ms, error_rates: [0.1, 0.1, 0.1, 0], half_duplex: full}
  cell:
    load: 0
    priority: true
    scheduler: proportional-fair
    downlink_mbps: 32.4
    uplink_mbps: 22.5
    bearers: 0
    hang_time: 3s
    queue_time: 10s
  switch: {cell: 50ms, relay: 700ms, prose: 500ms, on_network: 1s}
timers:
  SIP_T1: 500ms
  SIP_T2: 4s
  T1: 4s
  T100: 1s
  T101: 1s
  T103: 4s
  T104: 1s
  T11: 4s
  T12: 30s
  T132: 2s
  T2: 30s
  T20: 1s
  T201: 40ms
  T203: 4s
  T204: 80ms
  T205: 80ms
  T206: 27s
  T207: 3s
  T230: 10m
  T233: 3s
  T3: 3s
  T4: 30s
  T7: 1s
  T8: 1s
  T9: 5s
  TFB1: 5m
  TFB2: 3s
  TFB3: 30s
  TFE1: 30s
  TFE2: 5s
  TFG1: 150ms
  TFG11: 1s
  TFG12: 1s
  TFG13: 4m15s
  TFG14: 4m15s
  TFG2: 10s
  TFG3: 40ms
  TFG4: 30s
  TFG5: 30s
  TFG6: 18h12m15s
  TFP1: 40ms
  TFP2: 30s
  TFP3: 40ms
  TFP4: 40ms
  TFP5: 4m15s
  TFP6: 40ms
  TFP7: 1s
  TFP8: 3m
  C100: 3
  C101: 3
  C104: 3
  C20: 3
  C201: 3
  C204: 3
  C205: 4
  C7: 10
  CFG11: 5
  CFG12: 5
  CFP1: 3
  CFP3: 3
  CFP4: 3
  CFP6: 3
pass_mark: 70
