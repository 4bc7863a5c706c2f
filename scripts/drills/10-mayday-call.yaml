version: 1
name: Your own Mayday
description: Use the emergency button and give a LUNAR report
duration: 4m
operator: Engine 2
briefing: |
  You are Engine 2, searching inside. If you get into trouble:

  1. Press the emergency button: e, twice. It gets you the floor even when someone is talking.
  2. Say Mayday three times.
  3. When Command answers give LUNAR: location, unit, name, assignment and air, resources.
groups:
  - name: Fireground
    members: [{name: Command, priority: 7}, Engine 2, Truck 1, Medic 5]
vary:
  trouble: [The ceiling has come down on you, The floor has given way, You are lost and low on air]
  door: [front, rear, side]
pass_mark: 80
objectives:
  - {check: emergency-button, weight: 4, required: yes}
  - {check: answers, weight: 3}
  - {check: wait-for-tone, weight: 2}
  - hold-to-the-end
  - questions
script:
  - {at: 2s, who: Command, say: "Engine 2, Command. Give me a progress report."}
  - {who: Engine 2, say: "Command, Engine 2. Nobody found on the first floor. Moving up to the second."}
  - {who: Command, say: "Received."}
  - {after: [2s, 4s], who: Medic 5, meanwhile: yes, hold: 14s}
  - after: [2s, 3s]
    who: Engine 2
    do: alert
    say: "Mayday, Mayday, Mayday. Engine 2."
    prompt: "{trouble}! Press e twice, then call: “Mayday, Mayday, Mayday. Engine 2.”"
  - {who: Command, say: "All units, Command. Emergency traffic only. Engine 2, Command. Go ahead with your Mayday."}
  - {who: Engine 2, say: "Command, Engine 2. Second floor, searching. Half my air is left. I need a rescue team."}
  - {who: Command, say: "Engine 2, Command. Help is coming. They will use the {door} door. Turn on your alarm."}
  - {who: Engine 2, say: "Command, Engine 2. My alarm is on."}
  - {who: Truck 1, say: "Command, Truck 1. We have found them."}
  - {who: Command, say: "Truck 1, Command. Received. Medic 5, Command. Stand by."}
  - {ask: "By which door is help coming?", choices: [front, rear, side], answer: "{door}"}
  - {do: end}
