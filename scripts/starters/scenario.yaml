# A scenario. Try it with "ptt-tui run FILE", or flat out with "ptt-tui sim FILE".
version: 1
name: My scenario
seed: 1
duration: 5m
operator: Engine 2              # the member whom you play

network:
  core_round_trip: 60ms         # base station to server and back
  extra_delay: 0ms              # added to mouth-to-ear only
  sidelink: {period: 40ms}      # for relay and prose

groups:
  - name: Fireground
    link: on-network            # or relay (the first member is the relay), or prose
    queueing: true
    members:
      - {name: Command, priority: 7}    # a higher priority pre-empts
      - Engine 2
      - Truck 1
    # Unscripted traffic. Without this nobody talks unless the script says so.
    pushers: {mode: orchestrated, voice_activity: 0.6, session_activity: 0.3, contention: 0.1}

script:
  - {at: 2s, who: Command, say: "Engine 2, Command. Give me a progress report."}
  - {at: 20s, who: Truck 1, hold: 3s}   # presses for 3 s, whatever the floor does
  # - {at: 30s, who: Truck 1, audio: reply.wav}
