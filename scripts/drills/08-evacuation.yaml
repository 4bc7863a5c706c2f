version: 1
name: Evacuation
description: Stay off the air, and answer the roll
duration: 4m
operator: Engine 2
briefing: |
  You are Engine 2, inside with three people. The building may have to be given up.

  When Command orders an evacuation, get out and keep the channel clear until you are called.
groups:
  - name: Fireground
    members: [{name: Command, priority: 7}, Engine 2, Truck 1, Medic 5]
vary:
  place: [north lot, east gate, front street]
pass_mark: 80
objectives:
  - {check: silence, weight: 3}
  - {check: answers, weight: 3}
  - {check: reply-time, weight: 2}
  - {check: questions, weight: 2}
  - wait-for-tone
script:
  - {at: 2s, who: Command, say: "Engine 2, Command. Give me a progress report."}
  - {who: Engine 2, say: "Command, Engine 2. We are checking the ceiling for hidden fire."}
  - {who: Command, say: "Engine 2, Command. Received. Report any change in conditions."}
  - {after: [3s, 5s], who: Truck 1, do: imminent-peril, say: "Command, Truck 1. Urgent. The roof is sagging."}
  - {who: Command, silence: yes, say: "All units, Command. Evacuate the building. Evacuate the building. Meet at the {place}."}
  - {prompt: "Get out. Stay off the air until you are called."}
  - {after: [6s, 9s], who: Command, say: "Truck 1, Command. Give me a PAR."}
  - {who: Truck 1, say: "Command, Truck 1. All three accounted for."}
  - {who: Command, say: "Engine 2, Command. Give me a PAR."}
  - {who: Engine 2, say: "Command, Engine 2. All three accounted for."}
  - {who: Command, do: downgrade, silence: no, say: "All units, Command. PAR complete."}
  - {ask: "Where were you told to meet?", choices: [north lot, east gate, front street], answer: "{place}"}
  - {do: end}
