version: 1
name: Major incident
description: A dispatcher's console over 111 members in 12 groups
duration: 15m
operator: Dispatch
briefing: |
  A train has derailed in a tunnel mouth. You are Dispatch.

  You scan the three command groups; Tab selects any other. Press a for the menu of actions: patches, announcements, priority and the rest.
network:
  cell: {load: 0.6, bearers: 8}
groups:
  - name: Fire Command
    queueing: yes
    pushers: {voice_activity: 0.25}
    members:
      - {name: Dispatch, role: dispatcher, scan: [Fire Command, Triage, Perimeter]}
      - {name: Battalion 1, role: supervisor, agency: fire}
      - {name: Battalion 2, agency: fire}
      - {name: Safety, agency: fire}
      - {name: Staging, agency: fire}
  - name: Fire North
    parent: Fire Command
    queueing: yes
    pushers: {voice_activity: 0.3}
    members:
      - Dispatch
      - {name: Engine 1, role: supervisor, agency: fire}
      - {name: Engine 2, agency: fire}
      - {name: Engine 3, agency: fire, location: Tunnel mouth}
      - {name: Engine 4, agency: fire}
      - {name: Engine 5, agency: fire}
      - {name: Engine 6, agency: fire}
      - {name: Engine 7, agency: fire}
      - {name: Engine 8, agency: fire}
      - {name: Truck 1, agency: fire}
      - {name: Truck 2, agency: fire}
  - name: Fire South
    parent: Fire Command
    queueing: yes
    pushers: {voice_activity: 0.3}
    members:
      - Dispatch
      - {name: Engine 9, role: supervisor, agency: fire}
      - {name: Engine 10, agency: fire}
      - {name: Engine 11, agency: fire}
      - {name: Engine 12, agency: fire}
      - {name: Engine 13, agency: fire}
      - {name: Engine 14, agency: fire}
      - {name: Engine 15, agency: fire}
      - {name: Engine 16, agency: fire}
      - {name: Truck 3, agency: fire}
      - {name: Truck 4, agency: fire}
  - name: Rescue
    parent: Fire Command
    queueing: yes
    pushers: {voice_activity: 0.2}
    members:
      - Dispatch
      - {name: Rescue 1, role: supervisor, agency: fire}
      - {name: Rescue 2, agency: fire}
      - {name: Rescue 3, agency: fire}
      - {name: Rescue 4, agency: fire}
      - {name: Rescue 5, agency: fire}
      - {name: Rescue 6, agency: fire}
      - {name: Rescue 7, agency: fire}
      - {name: Rescue 8, agency: fire}
  - name: Hazmat
    parent: Fire Command
    queueing: yes
    pushers: {voice_activity: 0.15}
    members:
      - Dispatch
      - {name: Hazmat 1, role: supervisor, agency: fire}
      - {name: Hazmat 2, agency: fire}
      - {name: Hazmat 3, agency: fire}
      - {name: Hazmat 4, agency: fire}
      - {name: Hazmat 5, agency: fire}
      - {name: Hazmat 6, agency: fire}
  - name: Triage
    queueing: yes
    pushers: {voice_activity: 0.3}
    members:
      - Dispatch
      - {name: Medic 1, role: supervisor, agency: ems}
      - {name: Medic 2, agency: ems}
      - {name: Medic 3, agency: ems}
      - {name: Medic 4, agency: ems, location: Platform 2, max_priority: 4}
      - {name: Medic 5, agency: ems}
      - {name: Medic 6, agency: ems}
      - {name: Medic 7, agency: ems}
      - {name: Medic 8, agency: ems}
      - {name: Medic 9, agency: ems}
      - {name: Medic 10, agency: ems}
      - {name: Medic 11, agency: ems}
      - {name: Medic 12, agency: ems}
  - name: Transport
    parent: Triage
    queueing: yes
    pushers: {voice_activity: 0.2}
    members:
      - Dispatch
      - {name: Ambulance 1, role: supervisor, agency: ems}
      - {name: Ambulance 2, agency: ems}
      - {name: Ambulance 3, agency: ems}
      - {name: Ambulance 4, agency: ems}
      - {name: Ambulance 5, agency: ems}
      - {name: Ambulance 6, agency: ems}
      - {name: Ambulance 7, agency: ems}
      - {name: Ambulance 8, agency: ems}
      - {name: Ambulance 9, agency: ems}
      - {name: Ambulance 10, agency: ems}
      - {name: Ambulance 11, agency: ems}
      - {name: Ambulance 12, agency: ems}
  - name: Perimeter
    queueing: yes
    pushers: {voice_activity: 0.25}
    members:
      - Dispatch
      - {name: Unit 1, role: supervisor, agency: police}
      - {name: Unit 2, agency: police}
      - {name: Unit 3, agency: police}
      - {name: Unit 4, agency: police}
      - {name: Unit 5, agency: police}
      - {name: Unit 6, agency: police}
      - {name: Unit 7, agency: police}
      - {name: Unit 8, agency: police}
      - {name: Unit 9, agency: police}
      - {name: Unit 10, agency: police}
      - {name: Unit 11, agency: police}
      - {name: Unit 12, agency: police}
      - {name: Unit 13, agency: police}
      - {name: Unit 14, agency: police}
  - name: Traffic
    parent: Perimeter
    queueing: yes
    pushers: {voice_activity: 0.2}
    members:
      - Dispatch
      - {name: Unit 15, role: supervisor, agency: police}
      - {name: Unit 16, agency: police}
      - {name: Unit 17, agency: police}
      - {name: Unit 18, agency: police}
      - {name: Unit 19, agency: police}
      - {name: Unit 20, agency: police}
      - {name: Unit 21, agency: police}
      - {name: Unit 22, agency: police}
      - {name: Unit 23, agency: police}
      - {name: Unit 24, agency: police}
      - {name: Unit 25, agency: police}
      - {name: Unit 26, agency: police}
  - name: Public Works
    queueing: yes
    pushers: {voice_activity: 0.1}
    members:
      - Dispatch
      - {name: Works 1, role: supervisor, agency: works}
      - {name: Works 2, agency: works}
      - {name: Works 3, agency: works}
      - {name: Works 4, agency: works}
      - {name: Works 5, agency: works}
      - {name: Works 6, agency: works}
      - {name: Works 7, agency: works}
      - {name: Works 8, agency: works}
  - name: Tunnel
    link: prose
    pushers: {voice_activity: 0.25}
    members:
      - Search 1
      - Search 2
      - Search 3
      - Search 4
      - Search 5
      - Search 6
      - Search 7
      - Search 8
  - name: Mutual Aid
    queueing: yes
    pushers: {voice_activity: 0.15}
    members:
      - Dispatch
      - {name: County 1, gateway: p25-phase-2}
      - {name: County 2, gateway: p25-phase-2}
      - {name: County 3, gateway: p25-phase-2}
      - {name: County 4, gateway: p25-phase-2}
      - {name: County 5, gateway: analogue}
      - {name: County 6, gateway: analogue}
script:
  - {at: 20s, who: Medic 4, do: request-priority}
  - {at: 45s, who: Unit 3, do: call-back, to: Dispatch}
  - {at: 1m, who: Rescue 2, do: coverage, to: relay}
  - {at: 90s, who: Engine 3, do: alert}
  - {at: 150s, who: Engine 3, do: cancel-alert}
  - {at: 3m, do: cell-load, to: 1.5}
  - {at: 6m, do: cell-load, to: 0.6}
