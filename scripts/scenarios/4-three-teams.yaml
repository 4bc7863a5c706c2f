# After the example mcptt-operational-modes-static of NIST's ns-3 MCPTT model (SIMULTECH 2021).
version: 1
name: Three teams
description: NIST's comparison of the three links
seed: 1
duration: 1000s
network:
  core_round_trip: 60ms
  sidelink: {period: 40ms}
timers: {T4: 1000h}   # ns-3 never ends an idle call
groups:
  - name: On-network
    link: on-network
    members: [Engine 1, Engine 2, Engine 3, Engine 4]
    pushers: &pushers
      mode: automatic
      gap: {mean: 10s, stddev: 2.236s}
      hold: {mean: 1s, stddev: 1s}
  - name: Relay
    link: relay
    members: [Truck 1, Truck 2, Truck 3, Truck 4]
    pushers: *pushers
  - name: ProSe
    link: prose
    members: [Rescue 1, Rescue 2, Rescue 3, Rescue 4]
    pushers: *pushers
