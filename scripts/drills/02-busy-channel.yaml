version: 1
name: Busy channel
description: Get your message in without talking over anyone
duration: 4m
operator: Engine 2
briefing: |
  You are Engine 2, on a crowded channel with no queue.

  You will have messages for Command while others are talking. Listen, and press only when they have finished.
groups:
  - name: Fireground
    members: [{name: Command, priority: 7}, Engine 2, Truck 1, Medic 5]
vary:
  side: [Bravo, Charlie, Delta]
pass_mark: 80
objectives:
  - {check: clear-channel, weight: 4}
  - {check: answers, weight: 3}
  - {check: wait-for-tone, weight: 2}
  - {check: length, limit: 10s}
  - questions
script:
  - {at: 2s, who: Medic 5, say: "Command, Medic 5. We are with the patient. Adult male, conscious and breathing. He has pain in his chest.", meanwhile: yes}
  - {after: 2s, who: Engine 2, say: "Command, Engine 2. We have a hydrant. Supply line is charged."}
  - {who: Command, say: "Engine 2, Command. Received."}
  - {who: Command, say: "Truck 1, Command. Give me a progress report."}
  - {who: Truck 1, say: "Command, Truck 1. Ladder is up on the {side} side. The roof feels solid. Ready to open it on your order.", meanwhile: yes}
  - {after: [1s, 3s], who: Engine 2, say: "Command, Engine 2. Water on the fire. Conditions are improving."}
  - {who: Command, say: "Engine 2, Command. Message received."}
  - {who: Command, say: "All units, Command. Ten minutes on the clock. Check your air. Report any change in conditions.", meanwhile: yes}
  - {after: [1s, 3s], who: Engine 2, say: "Command, Engine 2. We are low on air. We will need a relief crew."}
  - {who: Command, say: "Engine 2, Command. A second crew is on its way to you."}
  - {ask: "On which side is the ladder of Truck 1?", choices: [Bravo, Charlie, Delta], answer: "{side}"}
  - {do: end}
