version: 1
name: Free practice by relay
description: Inside a building, with Command as the relay
seed: 1
duration: 30m
operator: Engine 2
replies: standard
timers: {T4: 30m}   # keep the call up, so that every press measures floor control alone
groups:
  - name: Fireground
    link: relay
    queueing: true
    members:
      - {name: Command, priority: 7}
      - Engine 2
      - Truck 1
      - Medic 5
      - {name: Dispatch, priority: 5}
    pushers: {mode: orchestrated, voice_activity: 0.6, session_activity: 0.4, contention: 0.1}
script:
  - {at: 0s, who: Command, do: join}
  - {at: 1s, who: Command, say: "Engine 2, Command. Give me a progress report."}
