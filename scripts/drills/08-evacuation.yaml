version: 1
name: Evacuation
description: Stay off the air, and answer the roll
duration: 5m
operator: Engine 2
briefing: |
  You are Engine 2, a crew of {count}, checking the ceiling for hidden fire. The building may have to be given up.

  When the evacuation tone sounds, get out and keep the channel clear until you are called.
  Then give your head count, and where you are.
groups:
  - name: Fireground
    members: [{name: Command, priority: 7, role: supervisor}, Engine 2, Truck 1, Medic 5]
vary:
  place: [north lot, east gate, front street]
  count: [three, four]
pass_mark: 80
objectives:
  - {check: content, weight: 6, required: yes}
  - {check: silence, weight: 5}
  - {check: answers, weight: 3}
  - {check: reply-time, weight: 2}
  - {check: questions, weight: 2, required: yes}
  - wait-for-tone
script:
  - {at: 2s, who: Command, say: "Engine 2, Command. Give me a progress report."}
  - who: Engine 2
    say: "Command, Engine 2. We are checking the ceiling for hidden fire."
    situation: You are checking the ceiling for hidden fire. Report it.
    expect: {action: [ceiling, hidden fire, extension, overhaul]}
  - {who: Command, say: "Engine 2, Command. Received. Report any change in conditions."}
  - {after: [3s, 5s], who: Truck 1, do: imminent-peril, say: "Command, Truck 1. Urgent. The roof is sagging."}
  - {who: Command, do: tone, to: evacuation, silence: yes}
  - {after: 5s, who: Command, say: "All units, Command. Evacuate the building. Evacuate the building. Meet at the {place}."}
  - {prompt: "You get out with your whole crew."}
  - {after: [6s, 9s], who: Command, say: "Truck 1, Command. Give me a PAR."}
  - {who: Truck 1, say: "Command, Truck 1. We are out. All three accounted for."}
  - {who: Command, say: "Engine 2, Command. Give me a PAR."}
  - who: Engine 2
    say: "Command, Engine 2. We are out. PAR of {count}. We are at the {place}."
    situation: "All {count} of you are at the meeting place. Give your PAR, and name the place."
    expect: {unit: Engine 2, head count: "{count}", location: "{place}"}
  - {who: Command, do: downgrade, silence: no, say: "All units, Command. PAR complete."}
  - {ask: "Where were you told to meet?", choices: [north lot, east gate, front street, south lawn], answer: "{place}"}
  - {do: end}
